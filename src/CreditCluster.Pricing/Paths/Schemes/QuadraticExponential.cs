using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Pricing.Paths.Schemes;

/// <summary>
/// Andersen's quadratic-exponential scheme (2008), which matches the mean m and variance s² of the exact transition. It
/// draws a squared normal while s²/m² ≤ 1.5, and nearer to zero a point mass at zero with an exponential tail.
/// </summary>
internal sealed class QuadraticExponential<T> : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(AggressiveOptimization)]
    public override void Advance(in DiffusionStep step, Row from, Row normals, Row to)
    {
        if (step.Diffusion.Variance == 0)
        {
            from.CopyTo(to);
            to.Rescale<T>(step.Decay, step.Diffusion.Inflow * step.DecayedLength);
            return;
        }

        var starts = from.As<T>();
        var z = normals.As<T>();
        var ends = to.As<T>();
        FillCentres(step, starts, ends);

        var transition = new TransitionMoments<T>(step);
        for (var i = 0; i < ends.Length; i++)
            ends[i] = Quadratic(transition, starts[i], ends[i], z[i]);

        if (NeedsExponentialBranch(step))
            ExponentialBranch(step, from, normals, to);
    }

    /// <summary>Where the quadratic branch is enough, the trapezoid is added while its loop waits for roots.</summary>
    [MethodImpl(AggressiveOptimization)]
    public override void AdvanceAndIntegrate(in DiffusionStep step, Row from, Row normals, Row to, Row integral)
    {
        if (step.Diffusion.Variance == 0 || NeedsExponentialBranch(step))
        {
            base.AdvanceAndIntegrate(step, from, normals, to, integral);
            return;
        }

        var starts = from.As<T>();
        var z = normals.As<T>();
        var ends = to.As<T>();
        var sums = integral.As<T>();
        FillCentres(step, starts, ends);

        var transition = new TransitionMoments<T>(step);
        T half = step.Length / 2;
        for (var i = 0; i < ends.Length; i++)
        {
            var start = starts[i];
            var end = Quadratic(transition, start, ends[i], z[i]);
            ends[i] = end;
            sums[i] = T.Fma(half, start + end, sums[i]);
        }
    }

    /// <summary>s²/m² is greatest at a level of zero, where it is ν²/(2κμ). Most models stay below 1.5.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool NeedsExponentialBranch(in DiffusionStep step) =>
        step.Diffusion.Variance > 3 * step.Diffusion.Inflow;

    /// <summary>
    /// Finds each path's centre c = √(m² − s²/2), which is its end for z = 0. The centre has no meaning on the paths of
    /// the exponential branch.
    /// </summary>
    /// <remarks>
    /// Square roots bound the speed of a step. So half the paths take theirs by multiplications, and the second root of
    /// the step is in another loop, where it does not wait for the first.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    private static void FillCentres(in DiffusionStep step, Span<T> starts, Span<T> centres)
    {
        var transition = new TransitionMoments<T>(step);
        var half = Row.Length / 2 / T.Count;
        var laterStarts = starts.Slice(half, half);
        var laterCentres = centres.Slice(half, half);
        for (var i = 0; i < half; i++)
        {
            centres[i] = T.Sqrt(transition.SquaredCentre(starts[i]));
            laterCentres[i] = IteratedRoot.Sqrt(transition.SquaredCentre(laterStarts[i]));
        }
    }

    /// <summary>
    /// Andersen's a(b + z)², multiplied out with ab² = c, a = m − c and 2ab = √(s² − 2a²). This form needs no division,
    /// and has the mean m and the variance s² however c was rounded.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static T Quadratic(in TransitionMoments<T> transition, T start, T c, T z)
    {
        // The absolute values only undo rounding, where a difference should be zero.
        var a = transition.Mean(start) - c;
        var slope = T.Sqrt(T.Abs(T.Fma(-2 * a, a, transition.Variance(start))));
        return T.Abs(T.Fma(slope, z, T.Fma(a * z, z, c)));
    }

    /// <summary>
    /// Overwrites the step of the paths with s²/m² > 1.5. Those that may end above zero are packed into full vectors.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void ExponentialBranch(in DiffusionStep step, Row from, Row normals, Row to)
    {
        using var packedLevels = new BorrowedRow();
        using var packedNormals = new BorrowedRow();
        var paths = ZeroAndListDoubtful(step, from, normals, to, stackalloc int[Row.Length]);
        MaskedPaths.Gather(paths, from, packedLevels.Row);
        MaskedPaths.Gather(paths, normals, packedNormals.Row);

        // The surplus lanes of the last vector are computed from whatever the rows held, and are not used.
        var vectors = (paths.Length + T.Count - 1) / T.Count;
        StepNearZero(step, packedLevels.Row.As<T>()[..vectors], packedNormals.Row.As<T>()[..vectors]);
        MaskedPaths.Scatter(paths, packedLevels.Row, to);
    }

    /// <summary>Ends the exponential branch's paths at zero, and lists those for which that may be wrong.</summary>
    /// <remarks>
    /// A path ends above zero if N(−z) is below 2m²/(m² + s²), which is below 0.8. Up to that value N(−z) is at least
    /// ½ − 0.4z for a positive z, and ½ − 0.3z for a negative one.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    private static Span<int> ZeroAndListDoubtful(in DiffusionStep step, Row from, Row normals, Row to, Span<int> buffer)
    {
        using var masks = new BorrowedRow();
        var transition = new TransitionMoments<T>(step);
        var starts = from.As<T>();
        var z = normals.As<T>();
        var ends = to.As<T>();
        var isInDoubt = masks.Row.As<T>();
        for (var i = 0; i < starts.Length; i++)
        {
            var m = transition.Mean(starts[i]);
            var m2 = m * m;
            var variance = transition.Variance(starts[i]);
            var isNearZero = variance > 1.5 * m2;
            var leastTail = T.Fma(T.Abs(z[i]), -0.05, T.Fma(z[i], -0.35, 0.5));
            ends[i] = T.Select(isNearZero, 0, ends[i]);
            isInDoubt[i] = isNearZero & (leastTail * (m2 + variance) < m2 + m2);
        }

        return MaskedPaths.List<T>(masks.Row, buffer);
    }

    /// <summary>
    /// Replaces levels by their ends under the exponential branch, and overwrites the normals. The uniform is N(z) for
    /// the normal z of the quadratic branch, so that a path moves in the same direction in either branch.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void StepNearZero(in DiffusionStep step, Span<T> levels, Span<T> normals)
    {
        var tails = normals;
        for (var i = 0; i < tails.Length; i++)
            tails[i] = Gaussian.Cdf(-normals[i]);

        var transition = new TransitionMoments<T>(step);
        for (var i = 0; i < levels.Length; i++)
        {
            var m = transition.Mean(levels[i]);
            var meanIfPositive = 0.5 * T.Fma(m, m, transition.Variance(levels[i])) / m;
            var probabilityRatio = m / (meanIfPositive * tails[i]);
            levels[i] = T.Select(probabilityRatio > 1, meanIfPositive * Elementary.Log(probabilityRatio), 0);
        }
    }
}
