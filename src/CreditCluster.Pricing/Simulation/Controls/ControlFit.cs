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
/// <remarks>A <see cref="ControlTrial"/> on a second set of pilot paths decides how much of them is used.</remarks>
/// <param name="recorded">The values on the pilot paths; null to simulate them.</param>
internal sealed class ControlFit(
    IPreparedGroup prepared, SimulationSettings settings, RecordedPilot? recorded, CancellationToken cancellation)
    : IKernel<TradeControls[]>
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

    private long ValuationSamples => SimulationRounds.FewestPaths(settings) * settings.SamplesPerBlock / Row.Length;

    private int PilotBlocks => BlocksPerSet(settings);

    /// <summary>The number of blocks in each of the two sets of pilot paths.</summary>
    public static int BlocksPerSet(SimulationSettings settings) =>
        (int)Math.Clamp(settings.Blocks / 8, MinBlocks, MaxBlocks);

    /// <summary>Fits the coefficients of each trade, and tries them.</summary>
    public TradeControls[] Run<T>()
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
        ControlTrial[][] trials = [.. prepared.Shapes.Select((shape, trade) => Regress(fitMoments, trade, shape))];
        var fitted = rows.Rent();

        void Try(int trade)
        {
            var controls = values.AsSpan(prepared.Shapes[trade].Claims);
            foreach (var (claim, trial) in trials[trade].Index())
                trial.Add<T>(values[claim], controls, settings.SamplesPerBlock, fitted);
        }

        TradeControls Conclude(ControlTrial[] ofTrade) =>
            TradeControls.Of(Array.ConvertAll(ofTrade, trial => trial.Conclude(ValuationSamples)));

        SimulatePilot(FirstBlock + PilotBlocks, observedRows: _ => 0, Try);
        return Array.ConvertAll(trials, Conclude);
    }

    /// <summary>The least-squares fit of each of a trade's claims to the trade's control variates.</summary>
    private static ControlTrial[] Regress(MomentTable moments, int trade, TradeShape shape)
    {
        if (shape.Controls == 0)
            return [];

        double ControlCovariance(int i, int j) =>
            moments.Covariance(trade, shape.Claims + i, shape.Claims + j) * (i == j ? 1 + Ridge : 1);

        var controls = Enumerable.Range(shape.Claims, shape.Controls);
        var cholesky = new Cholesky(shape.Controls, ControlCovariance);

        ControlTrial Fit(int claim)
        {
            double[] covariances = [.. controls.Select(control => moments.Covariance(trade, claim, control))];
            var coefficients = cholesky.Solve(covariances);
            var adjustment = controls
                .Zip(coefficients, (control, coefficient) => coefficient * moments.Mean(trade, control))
                .Sum();
            var explained = coefficients.Zip(covariances, (coefficient, covariance) => coefficient * covariance).Sum();
            return new ControlTrial(coefficients, moments.Mean(trade, claim) - adjustment, explained);
        }

        return [.. Enumerable.Range(0, shape.Claims).Select(Fit)];
    }
}
