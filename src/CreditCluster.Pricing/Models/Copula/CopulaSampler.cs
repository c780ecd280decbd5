using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>
/// Draws default times in the Gaussian copula, one issuer after another. On most paths the issuer survives, which one
/// random byte is enough to show. Only the candidates of its <see cref="DefaultScreen"/> get a whole latent variable.
/// </summary>
/// <remarks>
/// An issuer's latent variable on a path depends on no curve. The curves only decide which of them are computed.
/// </remarks>
internal sealed class CopulaSampler<T>(Marginal[] marginals, SamplerSetup setup, RowPool rows) : IDefaultSampler
    where T : unmanaged, ILanes<T>
{
    private readonly NormalGenerator.Source<T> commonNormals = new(setup.Normals, motion: 0, isHalved: false, rows);
    private readonly StagedNormals<T> ownNormals = new(setup.IsAntithetic);
    private readonly DefaultScreen[] screens = ScreensOf(marginals, setup.Horizon);
    private readonly byte[] cells = new byte[Row.Length];
    private readonly int[] paths = new int[Row.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(StreamAddress block, DefaultLog defaults, CancellationToken cancellation)
    {
        // The rows are borrowed, since each scenario has a sampler of its own.
        using var factor = new BorrowedRow();
        using var normals = new BorrowedRow();
        using var scratch = new BorrowedRow();
        commonNormals.Restart(block with { Purpose = StreamPurpose.Diffusion });
        ownNormals.Restart(block with { Purpose = StreamPurpose.Thresholds });
        commonNormals.Fill(factor.Row);
        DefaultScreen.FindCells(factor.Row.Values, cells);
        for (int kind = 0, issuer = 0; kind < marginals.Length; kind++)
        {
            var marginal = marginals[kind];
            var hazard = marginal.Curve.Hazard;
            var hazardToHorizon = hazard.Integral(setup.Horizon);
            for (var copy = 0; copy < marginal.Count; copy++, issuer++)
            {
                cancellation.ThrowIfCancellationRequested();
                var candidates = screens[kind].FindCandidates(cells, ownNormals.NextRow(), paths);
                var levels = ownNormals.Complete(candidates, normals.Row);
                ToLatentVariables(marginal, factor.Row.Values, candidates, levels);
                LatentHazardTable.Shared.ToHazards(normals.Row.Values[..SpanMath.WholeVectors(levels.Length)]);
                var count = KeepBelow(hazardToHorizon, candidates, levels);
                var wideLevels = normals.Row.As<T>()[..((count + T.Count - 1) / T.Count)];
                ToTimes(hazard, hazardToHorizon, wideLevels, scratch.Row);
                defaults.Add(candidates[..count], issuer, levels[..count]);
            }
        }
    }

    private static DefaultScreen[] ScreensOf(Marginal[] marginals, double horizon)
    {
        var screens = new DefaultScreen[marginals.Length];
        for (var kind = 0; kind < screens.Length; kind++)
            screens[kind] = new DefaultScreen(marginals[kind], horizon);

        return screens;
    }

    /// <summary>Replaces each candidate's own normal by its latent variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToLatentVariables(
        Marginal marginal, ReadOnlySpan<double> factors, ReadOnlySpan<int> candidates, Span<double> values)
    {
        var (_, loading, ownLoading, _) = marginal;
        values = values[..candidates.Length];
        for (var i = 0; i < candidates.Length; i++)
            values[i] = Math.FusedMultiplyAdd(loading, factors[candidates[i]], ownLoading * values[i]);
    }

    /// <summary>Moves the candidates whose levels are below a limit to the front, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepBelow(double limit, Span<int> candidates, Span<double> levels)
    {
        var count = 0;
        levels = levels[..candidates.Length];
        for (var i = 0; i < candidates.Length; i++)
        {
            // One that is not kept is overwritten by the next, so that the loop needs no branch.
            var level = levels[i];
            candidates[count] = candidates[i];
            levels[count] = level;
            count += level < limit ? 1 : 0;
        }

        return count;
    }

    /// <summary>Replaces each cumulative hazard below a limit by the time at which the curve reaches it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToTimes(PiecewiseConstant hazard, double limit, Span<T> levels, Row scratch)
    {
        var times = scratch.As<T>()[..levels.Length];
        foreach (ref readonly var piece in hazard.IntegratedPieces)
        {
            if (piece.Integral >= limit)
                break;

            T start = piece.From;
            T integral = piece.Integral;
            T yearsPerHazard = 1 / double.MaxNative(piece.Value, 1e-300);
            for (var i = 0; i < levels.Length; i++)
            {
                var time = T.Fma(levels[i] - integral, yearsPerHazard, start);
                times[i] = T.Select(levels[i] < integral, times[i], time);
            }
        }

        times.CopyTo(levels);
    }
}
