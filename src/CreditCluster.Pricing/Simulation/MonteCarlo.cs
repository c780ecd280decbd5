using System.Diagnostics;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Simulation.Payoffs;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Values all of one issuer's contracts on shared paths. It is immutable: any thread may simulate any blocks.</summary>
public sealed class MonteCarlo
{
    private readonly SimulationSettings settings;
    private readonly ModelledIssuer issuer;
    private readonly StreamAddress streams;
    private readonly Timeline timeline;
    private readonly PathModel model;

    /// <summary>For each contract, its claims' payoffs and where their dates are among the observations.</summary>
    private readonly (IPayoff Payoff, int[] Places)[][] payoffs;

    /// <param name="name">Picks the random streams, so that issuers are independent and each one's paths ignore the others.</param>
    /// <param name="rules">For each contract, what a <see cref="Pilot"/> has learnt, if it has early exercise.</param>
    public MonteCarlo(
        string name, ModelledIssuer issuer, IReadOnlyList<Contract> contracts, SimulationSettings settings, ExerciseRule?[]? rules = null)
    {
        (this.settings, this.issuer) = (settings, issuer);
        streams = new StreamAddress(settings.Seed, StreamAddress.SubjectOf(name));
        var prepared = contracts.Select((contract, i) => PayoffsOf(contract, rules?[i])).ToArray();
        var dates = prepared.SelectMany(claims => claims).SelectMany(payoff => payoff.Dates);
        timeline = new Timeline(settings.StepsPerYear, dates.Concat(DatesOf(contracts)).ToHashSet(), issuer.Knots);
        model = new PathModel(issuer, timeline, settings.Scheme);
        payoffs = Array.ConvertAll(prepared, claims => Array.ConvertAll(
            claims, payoff => (payoff, Array.ConvertAll(payoff.Dates, timeline.ObservationAt))));
    }

    public static long BlocksFor(long paths) => (paths + Row.Length - 1) / Row.Length;

    /// <summary>The steps in each path, without preparing to simulate them.</summary>
    public static int StepsFor(ModelledIssuer issuer, IReadOnlyList<Contract> contracts, SimulationSettings settings) =>
        new Timeline(settings.StepsPerYear, DatesOf(contracts).ToHashSet(), issuer.Knots).Times.Length - 1;

    public static IEnumerable<Warning> Warnings(ModelledIssuer issuer, SimulationSettings settings) =>
        issuer.Dynamics.StepWarnings(1.0 / settings.StepsPerYear).Concat(
            from warning in issuer.Rate?.Dynamics.StepWarnings(1.0 / settings.StepsPerYear) ?? []
            select warning with { Message = $"the short rate's {warning.Message}" });

    /// <summary>A contract's measures, from the moments of all paths.</summary>
    /// <param name="index">The contract's place in the list that was simulated.</param>
    public static Valuation Report(Contract contract, ModelledIssuer issuer, MomentTable moments, int index) =>
        contract.Report(issuer.Market, moments.Estimates(index));

    /// <summary>The moments of a run of blocks, merged along the binary tree over their index.</summary>
    public MomentTable Simulate(long firstBlock, long blocks, LaneWidth width, CancellationToken cancellation = default) =>
        new Batch(this, firstBlock, blocks, cancellation).Run(width);

    private static IEnumerable<double> DatesOf(IEnumerable<Contract> contracts) => contracts.SelectMany(contract => contract.Dates);

    private IPayoff[] PayoffsOf(Contract contract, ExerciseRule? rule)
    {
        double[] dates = [.. Timeline.LegDates(settings.StepsPerYear, contract.Dates.Last()).Union(contract.Dates).Order()];
        IPayoff PayoffOf(Claim claim) => claim switch
        {
            Leg leg when issuer.Rate is null => new LegPayoff(leg, issuer.Market, dates),
            Leg leg => new DiscountedLegPayoff(leg, issuer.Market, dates),
            FractionalLoss loss => new FractionalLossPayoff(loss, issuer.Market),
            Option option => new OptionPayoff(option, issuer),
            ExerciseRight right => new ExercisePayoff(right, issuer, rule),
            FloatingLeg leg => new FloatingLegPayoff(leg, issuer, PayoffOf),
            _ => throw new UnreachableException(),
        };

        return Array.ConvertAll(contract.Claims(issuer.Market), PayoffOf);
    }

    private Observation[] RentObservations(RowPool rows)
    {
        var stateDates = payoffs.SelectMany(claims => claims).SelectMany(claim => claim.Payoff.StateDates);
        var stateful = stateDates.Select(timeline.ObservationAt).ToHashSet();
        return [.. timeline.Observed.Select((_, place) => Observation.For(issuer, stateful.Contains(place), rows.Rent))];
    }

    private sealed class Batch(MonteCarlo simulation, long firstBlock, long blocks, CancellationToken cancellation) : IKernel<MomentTable>
    {
        public MomentTable Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var rows = new RowPool();
            var payoffs = simulation.payoffs;
            var generator = new PathModel.Generator<T>(simulation.model, rows);
            var observations = simulation.RentObservations(rows);
            var values = rows.Rent(payoffs.Max(claims => claims.Length));
            var scratch = rows.Rent(IPayoff.ScratchRows);
            var moments = new MomentStack(Array.ConvertAll(payoffs, claims => claims.Length), blocks);

            // Nothing is allocated from here on. The last block is simulated whole, and its spare paths are not counted.
            for (var block = firstBlock; block < firstBlock + blocks; block++)
            {
                generator.Generate(simulation.streams with { Block = block }, observations, cancellation);
                var paths = (int)Math.Min(Row.Length, simulation.settings.Paths - block * Row.Length);
                for (var contract = 0; contract < payoffs.Length; contract++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    var claims = payoffs[contract];
                    for (var i = 0; i < claims.Length; i++)
                        claims[i].Payoff.Evaluate<T>(observations, claims[i].Places, values[i], scratch);

                    moments.Next.Observe<T>(contract, values, paths);
                }

                moments.Push();
            }

            return moments.Total();
        }
    }
}
