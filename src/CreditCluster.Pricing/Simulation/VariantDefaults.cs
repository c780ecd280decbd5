using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation;

/// <summary>One block's defaults in each variant of a basket, for use on one thread.</summary>
/// <remarks>
/// A variant that moves one issuer is not drawn. Each of its paths is made from the base variant's defaults by
/// changing that issuer's, so memory does not grow with the number of such variants.
/// </remarks>
internal sealed class VariantDefaults
{
    private readonly BasketSimulationGroup group;

    /// <summary>By variant, whether its defaults are valid only until the next variant is drawn.</summary>
    private readonly bool[] isTransient;

    /// <summary>For each variant that is drawn, its sampler and its defaults; null for the others.</summary>
    private readonly (IDefaultSampler Sampler, BlockDefaults Defaults)?[] drawn;

    /// <summary>The sampler with every issuer's quotes bumped; null if no move needs it.</summary>
    private readonly IDefaultSampler? bumpedSampler;

    private readonly DefaultLog baseLog = new();
    private readonly DefaultLog bumpedLog = new();
    private readonly DefaultLog scratchLog = new();

    /// <summary>Creates the samplers.</summary>
    /// <param name="samplerOf">Creates the sampler of a basket, with half the time step or not.</param>
    public VariantDefaults(
        BasketSimulationGroup group, Func<Basket, bool, IDefaultSampler> samplerOf, bool[] isTransient)
    {
        var shared = new DefaultColumns();
        BlockDefaults DefaultsOf(Basket basket, int variant) =>
            new(basket.Constituents, isTransient[variant] ? shared : null);

        (IDefaultSampler, BlockDefaults)? Drawn(Basket basket, int variant) => group.MoveIn(variant) is null
            ? (samplerOf(basket, group.IsHalfStep(variant)), DefaultsOf(basket, variant))
            : null;

        this.group = group;
        this.isTransient = isTransient;
        drawn = [.. group.Baskets.Select(Drawn)];
        bumpedSampler = group.IssuerMoves.BumpsQuotes ? samplerOf(group.IssuerMoves.BumpedQuotes, false) : null;
        Moved = group.IssuerMoves.Moves.Length > 0 ? new MovedDefaults(group.Baskets[0]) : null;
    }

    /// <summary>The defaults after the moves of one issuer; null if there are no moves.</summary>
    public MovedDefaults? Moved { get; }

    /// <summary>Draws a block's defaults for the given number of variants, from the base variant on.</summary>
    /// <param name="useTransient">Is called with each transient variant, while its defaults are valid.</param>
    public void Generate(long block, int variants, Action<int> useTransient, CancellationToken cancellation)
    {
        var streams = group.Streams with { Block = block };
        for (var variant = 0; variant < variants; variant++)
        {
            if (drawn[variant] is not var (sampler, defaults))
                continue;

            var log = variant == 0 ? baseLog : scratchLog;
            log.Fill(sampler, streams, cancellation, isLeftOut: group.BumpedIn(variant)?.DefaultsNow);
            defaults.Fill(log, streams, group.Priors[variant]);
            if (isTransient[variant])
                useTransient(variant);
        }

        if (variants == 1 || Moved is null)
            return;

        if (bumpedSampler is not null)
            bumpedLog.Fill(bumpedSampler, streams, cancellation);

        Moved.Fill(baseLog, In(variant: 0), bumpedSampler is null ? null : bumpedLog, streams);
    }

    /// <summary>The defaults in a variant that is drawn.</summary>
    public BlockDefaults In(int variant) => drawn[variant]!.Value.Defaults;
}
