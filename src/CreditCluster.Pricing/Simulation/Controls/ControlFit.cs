using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>
/// Regresses each claim on its control variates, on pilot paths that are used for nothing else. The coefficients are
/// then constants: they add no bias, the standard error stays that of independent samples, and every node finds the
/// same ones.
/// </summary>
/// <remarks>
/// The coefficients are tested on a second set of pilot paths. They are dropped where they reduce no variance, or where
/// the standard error that they leave cannot be estimated reliably.
/// </remarks>
/// <param name="recorded">The values on the pilot paths; null to simulate them.</param>
internal sealed class ControlFit(
    IPreparedGroup prepared, SimulationSettings settings, RecordedPilot? recorded, CancellationToken cancellation)
    : IKernel<double[][][]>
{
    /// <summary>The first pilot block: far below the blocks that <see cref="LongstaffSchwartz"/> uses.</summary>
    public const long FirstBlock = -1 << 20;

    private const int MinBlocks = 2;
    private const int MaxBlocks = 16;

    /// <summary>
    /// The share of each control variate's variance that is added to it. This keeps nearly collinear control variates
    /// from taking large coefficients that cancel.
    /// </summary>
    private const double Ridge = 1e-8;

    /// <summary>
    /// The least share of a claim's variance that the control variates may leave. Less is left only where the pilot
    /// paths have missed the events on which the claim differs from its control variates.
    /// </summary>
    private const double MinResidualShare = 1e-9;

    /// <summary>
    /// The number of samples that the valuation needs for each unit of the residual's kurtosis. A variance is estimated
    /// with a relative error of about √(kurtosis / samples), and the residual has heavier tails than the claim.
    /// </summary>
    private const double SamplesPerKurtosis = 40;

    /// <summary>
    /// The most standard errors by which the control variates may adjust a claim's mean. They should remove only
    /// sampling error. A larger adjustment shows that their own means rest on paths that were never drawn, as when
    /// hardly any path survives.
    /// </summary>
    private const double MaxStandardErrors = 5;

    /// <summary>The fewest samples of the valuation: with a target error, it may end after its first round.</summary>
    private long ValuationSamples =>
        Math.Min(settings.Paths, SimulationRounds.FirstBlockCount(settings) * Row.Length)
        * settings.SamplesPerBlock / Row.Length;

    private int PilotBlocks => BlocksPerSet(settings);

    /// <summary>The number of blocks in each of the two sets of pilot paths.</summary>
    public static int BlocksPerSet(SimulationSettings settings) =>
        (int)Math.Clamp(settings.Blocks / 8, MinBlocks, MaxBlocks);

    /// <summary>Fits the coefficients and tests them.</summary>
    /// <returns>The coefficients by trade, claim and control variate. An uncontrolled claim has none.</returns>
    public double[][][] Run<T>()
        where T : unmanaged, ILanes<T>
    {
        using var rows = new RowPool();
        var valuer = recorded ?? prepared.CreateValuer<T>(rows);

        // One trade's claims on a block, followed by its control variates.
        var values = rows.Rent(prepared.Shapes.Max(shape => shape.Rows));

        // Simulates one set of pilot paths, and returns the moments of the leading rows of each trade's values.
        MomentTable SimulatePilot(long firstBlock, Func<TradeShape, int> observedRows, Action<int>? afterTrade)
        {
            var moments = new MomentStack(() => new MomentTable(prepared.Shapes.Select(observedRows)), PilotBlocks);
            for (var block = firstBlock; block < firstBlock + PilotBlocks; block++)
            {
                valuer.Generate(block, variants: 1, cancellation);
                foreach (var (trade, shape) in prepared.Shapes.Index().Where(each => each.Item.Controls > 0))
                {
                    cancellation.ThrowIfCancellationRequested();
                    valuer.Evaluate(trade, variant: 0, values);
                    valuer.EvaluateControls(trade, variant: 0, values.AsSpan(shape.Claims));
                    if (settings.IsAntithetic)
                    {
                        for (var i = 0; i < shape.Rows; i++)
                            values[i].AveragePairs<T>();
                    }

                    afterTrade?.Invoke(trade);
                    moments.Next.Observe<T>(trade, values, settings.SamplesPerBlock);
                }

                moments.Push();
            }

            return (MomentTable)moments.Total();
        }

        var fitMoments = SimulatePilot(FirstBlock, shape => shape.Controls > 0 ? shape.Rows : 0, afterTrade: null);
        ClaimFit[][] fits = [.. prepared.Shapes.Select((shape, trade) => Regress(fitMoments, trade, shape))];
        var residuals = rows.Rent();

        void TestFits(int trade)
        {
            foreach (var fit in fits[trade])
                fit.Test<T>(values, residuals, settings);
        }

        double[] AcceptedCoefficients(ClaimFit fit) => fit.IsAccepted(ValuationSamples) ? fit.Coefficients : [];

        SimulatePilot(FirstBlock + PilotBlocks, observedRows: _ => 0, TestFits);
        return Array.ConvertAll(fits, tradeFits => Array.ConvertAll(tradeFits, AcceptedCoefficients));
    }

    /// <summary>The least-squares fit of each of a trade's claims to the trade's control variates.</summary>
    private static ClaimFit[] Regress(MomentTable moments, int trade, TradeShape shape)
    {
        if (shape.Controls == 0)
            return [];

        double ControlCovariance(int i, int j) =>
            moments.Covariance(trade, shape.Claims + i, shape.Claims + j) * (i == j ? 1 + Ridge : 1);

        var controls = Enumerable.Range(shape.Claims, shape.Controls);
        var cholesky = new Cholesky(shape.Controls, ControlCovariance);

        ClaimFit Fit(int claim)
        {
            double[] covariances = [.. controls.Select(control => moments.Covariance(trade, claim, control))];
            var coefficients = cholesky.Solve(covariances);
            var adjustment = controls
                .Zip(coefficients, (control, coefficient) => coefficient * moments.Mean(trade, control))
                .Sum();
            return new ClaimFit(claim, shape.Claims, coefficients, moments.Mean(trade, claim), adjustment);
        }

        return [.. Enumerable.Range(0, shape.Claims).Select(Fit)];
    }

    /// <summary>One claim's coefficients, and their out-of-sample test on the second set of pilot paths.</summary>
    /// <param name="adjustment">
    /// What the control variates subtract from the claim's <paramref name="mean"/> on the paths of the fit.
    /// </param>
    private sealed class ClaimFit(int claim, int firstControl, double[] coefficients, double mean, double adjustment)
    {
        private double count;

        /// <summary>The sum of the claim's squared deviations, without control variates.</summary>
        private double rawSquares;

        /// <summary>The sum of the claim's squared deviations, with control variates.</summary>
        private double residualSquares;

        private double residualFourthPowers;

        public double[] Coefficients => coefficients;

        /// <summary>Adds one block of paths to the test.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Test<T>(Row[] values, Row residuals, SimulationSettings settings)
            where T : unmanaged, ILanes<T>
        {
            values[claim].CopyTo(residuals);
            for (var control = 0; control < coefficients.Length; control++)
                residuals.AddScaled<T>(-coefficients[control], values[firstControl + control]);

            var uncontrolled = values[claim].Values[..settings.SamplesPerBlock];
            var controlled = residuals.Values;
            for (var i = 0; i < uncontrolled.Length; i++)
            {
                var raw = uncontrolled[i] - mean;
                var residual = controlled[i] - (mean - adjustment);
                rawSquares += raw * raw;
                residualSquares += residual * residual;
                residualFourthPowers += residual * residual * residual * residual;
            }

            count += uncontrolled.Length;
        }

        /// <summary>Whether the test supports using the coefficients in a valuation with this many samples.</summary>
        public bool IsAccepted(long samples)
        {
            var reducesVariance = residualSquares < rawSquares;
            var leavesSomeVariance = residualSquares > MinResidualShare * rawSquares;
            var adjustsWithinError = Math.Abs(adjustment) * count < MaxStandardErrors * Math.Sqrt(rawSquares);
            var hasReliableError =
                SamplesPerKurtosis * count * residualFourthPowers < samples * residualSquares * residualSquares;
            return reducesVariance && leavesSomeVariance && adjustsWithinError && hasReliableError;
        }
    }
}
