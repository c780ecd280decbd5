using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Values a basket's trades after moves of one issuer at a time, on one thread.</summary>
/// <remarks>
/// On most paths the moved issuer never defaults, and a trade's values there depend only on the move's prior defaults.
/// They are kept for the next move, so it is fastest to value each trade's moves one after another.
/// </remarks>
/// <param name="unmovedClaims">Scratch rows for the kept values, as many as any trade has claims.</param>
internal sealed class IssuerMoveValuer(BasketSimulationGroup group, MovedDefaults defaults, Row[] unmovedClaims)
{
    /// <summary>By claim and candidate default, what a write-down of the whole layer adds to the claim.</summary>
    private readonly List<double> effects = [];

    /// <summary>By path, whether <c>unmovedClaims</c> holds its values.</summary>
    private readonly bool[] isKept = new bool[Row.Length];

    private readonly double[] shares = new double[group.Baskets[0].Size];

    /// <summary>The trade to which the effects and the kept values belong.</summary>
    private LayerPayoff[] payoffs = [];

    /// <summary>The prior defaults to which the kept values belong.</summary>
    private PriorDefaults prior = group.Priors[0];

    /// <summary>Forgets the previous block.</summary>
    public void Reset() => payoffs = [];

    /// <summary>Fills in a trade's claims in a variant that moves an issuer.</summary>
    /// <param name="issuer">The moved issuer's number among those that have not defaulted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(LayerPayoff[] trade, int variant, int issuer, ReadOnlySpan<Row> claims)
    {
        if (trade != payoffs || !HasPrior(group.Priors[variant]))
            Array.Clear(isKept);

        if (trade != payoffs)
            FindEffects(trade);

        prior = group.Priors[variant];
        var defaultsNow = group.MoveIn(variant)!.IsDefault;
        for (var path = 0; path < Row.Length; path++)
        {
            if (defaults.CanDefault(issuer, path))
            {
                EvaluateOnPath(path, issuer, defaultsNow, claims);
                continue;
            }

            if (!isKept[path])
                EvaluateOnPath(path, issuer, defaultsNow, unmovedClaims);

            isKept[path] = true;
            for (var claim = 0; claim < claims.Length; claim++)
                claims[claim].Values[path] = unmovedClaims[claim].Values[path];
        }
    }

    private bool HasPrior(PriorDefaults other) =>
        other.Loss == prior.Loss && other.LossesGivenDefault.AsSpan().SequenceEqual(prior.LossesGivenDefault);

    /// <summary>Adds the same terms in the same order as <see cref="LayerPayoff.Evaluate"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateOnPath(int path, int issuer, bool defaultsNow, ReadOnlySpan<Row> claims)
    {
        var onPath = defaults.OnPath(path, issuer, defaultsNow, prior, out var candidates);
        var claim = 0;
        foreach (var payoff in payoffs)
        {
            var outstanding = payoff.Layer.OutstandingAfter(prior);
            var writeDowns = shares.AsSpan(0, outstanding == 0 ? 0 : onPath.Length);
            payoff.Layer.FillWriteDowns(onPath[..writeDowns.Length], writeDowns);
            for (var leg = 0; leg < payoff.Rows; leg++, claim++)
            {
                var onClaim = EffectsOn(claim);
                var value = outstanding * payoff.WithoutDefault(leg);
                for (var i = 0; i < writeDowns.Length; i++)
                {
                    if (writeDowns[i] > 0)
                        value += writeDowns[i] * onClaim[candidates[i]];
                }

                claims[claim].Values[path] = value;
            }
        }
    }

    private void FindEffects(LayerPayoff[] trade)
    {
        payoffs = trade;
        CollectionsMarshal.SetCount(effects, unmovedClaims.Length * defaults.Times.Length);
        var claim = 0;
        foreach (var payoff in payoffs)
        {
            for (var leg = 0; leg < payoff.Rows; leg++, claim++)
                payoff.FillEffects(leg, defaults.Times, EffectsOn(claim));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> EffectsOn(int claim) =>
        CollectionsMarshal.AsSpan(effects).Slice(claim * defaults.Times.Length, defaults.Times.Length);
}
