using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>The trades that share one issuer's paths.</summary>
internal sealed class SimulatedIssuer
{
    /// <summary>About what a payoff costs on one path, in steps.</summary>
    private const double PayoffCost = 8;

    private readonly string id;
    private readonly ModelledIssuer issuer;
    private readonly Trade[] trades;
    private readonly Contract[] contracts;
    private readonly ExerciseRule?[] rules;
    private readonly SimulationSettings settings;
    private Once<MonteCarlo> simulation;

    public SimulatedIssuer(
        string id, ModelledIssuer issuer, Trade[] trades, Dictionary<string, ExerciseRule> rules, SimulationSettings settings)
    {
        (this.id, this.issuer, this.trades, this.settings) = (id, issuer, trades, settings);
        contracts = Array.ConvertAll(trades, trade => trade.Contract);
        this.rules = Array.ConvertAll(trades, trade => rules.GetValueOrDefault(trade.Id));
        Steps = MonteCarlo.StepsFor(issuer, contracts, settings);
        simulation = Unprepared();
    }

    public int Steps { get; }

    public long Blocks => MonteCarlo.BlocksFor(settings.Paths);

    public double BlockCost => Row.Length * (Steps + PayoffCost * trades.Length);

    public static byte[] Merge(byte[] left, byte[] right)
    {
        var moments = MomentTable.FromBytes(left);
        moments.Append(MomentTable.FromBytes(right));
        return moments.ToBytes();
    }

    public byte[] Simulate(long firstBlock, long blocks, CancellationToken cancellation) =>
        simulation.Value.Simulate(firstBlock, blocks, Kernels.Widest, cancellation).ToBytes();

    /// <summary>Frees the prepared payoffs. A later unit prepares them again.</summary>
    public void Release() => simulation = Unprepared();

    /// <param name="merged">The moments of all blocks.</param>
    public IEnumerable<(Trade, ValuedTrade)> Report(byte[] merged)
    {
        var moments = MomentTable.FromBytes(merged);
        return trades.Select((trade, i) =>
            (trade, Remarks.Attempt(() => Remarks.Of(MonteCarlo.Report(trade.Contract, issuer, moments, i), []))));
    }

    private Once<MonteCarlo> Unprepared() => new(() => new MonteCarlo(id, issuer, contracts, settings, rules));
}
