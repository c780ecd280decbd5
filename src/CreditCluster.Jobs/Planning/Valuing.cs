using CreditCluster.Jobs.Results;
using CreditCluster.Jobs.Work;
using CreditCluster.Numerics;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The stage that values the trades. Its first series are those in closed form and those by the pricing equation. Each of the others
/// is the blocks of paths of one simulated issuer.
/// </summary>
internal sealed class Valuing
{
    public const int FirstSimulatedSeries = 2;

    /// <summary>A unit should take long enough to hide its messages, and be short enough to share and to cancel.</summary>
    private const double LeastUnitCost = 1 << 21, MostUnitCost = 1 << 25;

    private const int FewestUnits = 64;

    /// <summary>Units are dealt issuer by issuer, so only the last few issuers' simulations are worth keeping.</summary>
    private const int KeptSimulations = 32;

    private readonly Job job;
    private readonly UnsampledTrades[] unsampled;
    private readonly SimulatedIssuer[] simulated;
    private readonly Queue<SimulatedIssuer> recent = [];

    /// <param name="rules">By trade id.</param>
    public Valuing(Job job, ReadyIssuer[] issuers, Trade[] trades, Dictionary<string, ExerciseRule> rules, long? batchPaths)
    {
        (this.job, Issuers) = (job, issuers);
        var byMethod = trades.ToLookup(trade => trade.Method);
        unsampled =
            Array.ConvertAll([PricingMethod.Analytic, PricingMethod.Pde], by => new UnsampledTrades(job, issuers, by, [.. byMethod[by]]));
        simulated =
        [
            .. byMethod[PricingMethod.MonteCarlo].GroupBy(trade => trade.Issuer).Select(own =>
                new SimulatedIssuer(job.Issuers[own.Key].Id, issuers[own.Key].Modelled, [.. own], rules, job.Simulation)),
        ];

        var unitCost = Math.Clamp(simulated.Sum(issuer => issuer.Blocks * issuer.BlockCost) / FewestUnits, LeastUnitCost, MostUnitCost);
        Series SeriesOf(SimulatedIssuer issuer)
        {
            var blocks = batchPaths / Row.Length ?? (long)(unitCost / issuer.BlockCost);
            return new Series(issuer.Blocks, (int)long.Log2(Math.Max(blocks, 1)), issuer.BlockCost, Row.Length);
        }

        Stage = new Stage([.. unsampled.Select(each => each.Series), .. simulated.Select(SeriesOf)], DoneAfter: 1);
    }

    public Stage Stage { get; }

    public ReadyIssuer[] Issuers { get; }

    public byte[] Run(Unit unit, CancellationToken cancellation) => unit.Series < FirstSimulatedSeries
        ? unsampled[unit.Series].Run(unit, cancellation)
        : Use(simulated[unit.Series - FirstSimulatedSeries])
            .Simulate(unit.First, Stage.Series[unit.Series].LeavesUnder(unit.First, unit.Level), cancellation);

    /// <returns>By id, every trade whose issuer and short rate were fitted.</returns>
    public Dictionary<string, ValuedTrade> Finish(Blob output)
    {
        var series = StageOutput.Unpack(output);
        return unsampled.SelectMany((trades, i) => trades.Report(series[i]))
            .Concat(simulated.SelectMany((issuer, i) => issuer.Report(series[FirstSimulatedSeries + i].ToByteArray())))
            .ToDictionary(pair => pair.Item1.Id, pair => pair.Item2);
    }

    /// <param name="seconds">How long this stage took.</param>
    public RunFacts Facts(RunReport report, double seconds)
    {
        var paths = simulated.Length > 0 ? job.Simulation.Paths : 0;
        var pathSteps = paths * simulated.Sum(issuer => (decimal)issuer.Steps);
        return new RunFacts(report.Seconds, paths > 0 ? seconds : 0, paths, pathSteps, report.VectorBits, report.UnitsByNode);
    }

    private SimulatedIssuer Use(SimulatedIssuer issuer)
    {
        lock (recent)
        {
            if (!recent.Contains(issuer))
                recent.Enqueue(issuer);

            if (recent.Count > KeptSimulations)
                recent.Dequeue().Release();
        }

        return issuer;
    }
}
