using CreditCluster.Jobs.Results;
using CreditCluster.Jobs.Work;
using CreditCluster.Numerics;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Risk;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The stage that values the trades. Its first series is the trades in closed form, one to a leaf. Each of the others is the
/// blocks of paths of one simulated issuer.
/// </summary>
internal sealed class Valuing
{
    public const int ClosedFormSeries = 0;

    private const int ClosedFormLevel = 10;

    /// <summary>Costs are in path steps, of which a core does some hundreds of millions a second.</summary>
    private const double ClosedFormCost = 5_000;

    /// <summary>A unit should take long enough to hide its messages, and be short enough to share and to cancel.</summary>
    private const double LeastUnitCost = 1 << 21, MostUnitCost = 1 << 25;

    private const int FewestUnits = 64;

    /// <summary>Units are dealt issuer by issuer, so only the last few issuers' simulations are worth keeping.</summary>
    private const int KeptSimulations = 32;

    private readonly Job job;
    private readonly Trade[] closedForm;
    private readonly SimulatedIssuer[] simulated;
    private readonly Queue<SimulatedIssuer> recent = [];

    public Valuing(Job job, ReadyIssuer[] issuers, ReadyRate? rate, long? batchPaths)
    {
        this.job = job;
        Issuers = issuers;
        var failedRate = rate is { Error: not null } ? job.Rate!.Expected : null;
        var byMethod = job.Trades.Where(trade => issuers[trade.Issuer].Fit.Error is null && failedRate?.Affects(trade.Contract) != true)
            .ToLookup(trade => trade.Method);
        closedForm = [.. byMethod[PricingMethod.Analytic]];
        simulated =
        [
            .. byMethod[PricingMethod.MonteCarlo].GroupBy(trade => trade.Issuer).Select(trades =>
                new SimulatedIssuer(job.Issuers[trades.Key].Id, issuers[trades.Key].Modelled, [.. trades], job.Simulation)),
        ];

        var unitCost = Math.Clamp(simulated.Sum(issuer => issuer.Blocks * issuer.BlockCost) / FewestUnits, LeastUnitCost, MostUnitCost);
        Series SeriesOf(SimulatedIssuer issuer)
        {
            var blocks = batchPaths / Row.Length ?? (long)(unitCost / issuer.BlockCost);
            return new Series(issuer.Blocks, (int)long.Log2(Math.Max(blocks, 1)), issuer.BlockCost, Row.Length);
        }

        Stage = new Stage([new Series(closedForm.Length, ClosedFormLevel, ClosedFormCost), .. simulated.Select(SeriesOf)], DoneAfter: 1);
    }

    public Stage Stage { get; }

    public ReadyIssuer[] Issuers { get; }

    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        var leaves = Stage.Series[unit.Series].LeavesUnder(unit.First, unit.Level);
        if (unit.Series != ClosedFormSeries)
            return Use(simulated[unit.Series - 1]).Simulate(unit.First, leaves, cancellation);

        var slice = new ValuedTrades();
        foreach (var trade in closedForm.AsSpan((int)unit.First, (int)leaves))
        {
            cancellation.ThrowIfCancellationRequested();
            slice.Trades.Add(ValueInClosedForm(trade));
        }

        return slice.ToByteArray();
    }

    /// <returns>By id, every trade whose issuer and short rate were fitted.</returns>
    public Dictionary<string, ValuedTrade> Finish(Blob output)
    {
        var series = StageOutput.Unpack(output);
        return closedForm.Zip(ValuedTrades.Parser.ParseFrom(series[ClosedFormSeries]).Trades)
            .Concat(simulated.SelectMany((issuer, i) => issuer.Report(series[i + 1].ToByteArray())))
            .ToDictionary(pair => pair.Item1.Id, pair => pair.Item2);
    }

    /// <param name="seconds">How long this stage took.</param>
    public RunFacts Facts(RunReport report, double seconds)
    {
        var paths = simulated.Length > 0 ? job.Simulation.Paths : 0;
        var pathSteps = paths * simulated.Sum(issuer => (decimal)issuer.Steps);
        return new RunFacts(report.Seconds, paths > 0 ? seconds : 0, paths, pathSteps, report.VectorBits, report.UnitsByNode);
    }

    private ValuedTrade ValueInClosedForm(Trade trade)
    {
        var issuer = Issuers[trade.Issuer];
        var jumps = job.Risk.Contains(RiskMeasure.JumpToDefault);
        return Remarks.Attempt(
            () => ClosedForm.Value(trade.Contract, issuer.Modelled),
            value => Sensitivities.Of(trade.Contract, issuer.Modelled, value, issuer.Scenarios, jumps).Select(Remarks.Of));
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
