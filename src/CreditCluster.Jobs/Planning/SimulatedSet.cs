using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// A netting set whose members were all fitted. Its first simulation gives its profiles and its <c>cs01</c>. Each later
/// one draws the same paths again for a few of the scenarios, so that memory does not grow with their number.
/// </summary>
internal sealed class SimulatedSet
{
    /// <summary>In path steps. A leaf should take long enough to hide the cost of its statistics.</summary>
    private const double MinLeafCost = 1 << 23;

    /// <summary>In path steps. A leaf should be short enough for work to be shared out.</summary>
    private const double MaxLeafCost = 1 << 26;

    private const int TargetLeaves = 32;

    /// <summary>One simulation takes as many scenarios as move this many members in all.</summary>
    private const int MovedMembersPerPart = 512;

    private const int MaxScenariosPerPart = 64;

    private readonly ExposureTask task;

    /// <summary>Divides the set's work. No variant is made yet.</summary>
    public SimulatedSet(FittedMarket market, NettingSet set)
    {
        var job = market.Job;
        task = new ExposureTask(
            set,
            member => job.Issuers[member].Id,
            member => market.Issuers[member].Modelled,
            job.IntensityCorrelation,
            job.Simulation with { IsAntithetic = false, Sampler = default, UsesControls = false });

        // The leaves decide the last bits, so those of the first part must not depend on the risk that is asked for.
        var memberCount = set.Members.Length;
        var first = new SetPart(
            () => ExposureVariants.OfCs01(market, set),
            HasProfiles: true,
            task.EstimatePathCost(ExposureVariants.HasCs01(market) ? memberCount : 0),
            LeafBlocksFor(task.EstimatePathCost(movedMembers: 0)));
        SetPart OfScenarios(int[] scenarios)
        {
            var cost = task.EstimatePathCost((long)scenarios.Length * memberCount);
            return new(() => ExposureVariants.OfScenarios(market, set, scenarios), false, cost, LeafBlocksFor(cost));
        }

        var scenariosPerPart = Math.Clamp(MovedMembersPerPart / memberCount, 1, MaxScenariosPerPart);
        Parts = [first, .. Enumerable.Range(0, job.Scenarios.Length).Chunk(scenariosPerPart).Select(OfScenarios)];
    }

    public NettingSet Set => task.Set;

    public SetPart[] Parts { get; }

    /// <inheritdoc cref="ExposureTask.CountSteps"/>
    public long CountSteps() => task.CountSteps();

    public ExposureSimulation Prepare(SetPart part, CancellationToken cancellation) => new(
        task with { Variants = [.. part.CreateVariants().Variants], HasProfiles = part.HasProfiles }, cancellation);

    /// <summary>The number of blocks that the set should have after the next round.</summary>
    /// <param name="statistics">Those of the first part so far.</param>
    public long NextBlockCount(long done, byte[] statistics) => SimulationRounds.NextBlockCount(
        task.Settings, done, [ExposureMeasures.CvaOf(ExposureStatistics.FromBytes(statistics))]);

    /// <summary>The set's measures and warnings, and the changes of its CVA.</summary>
    /// <param name="statistics">Those of each part.</param>
    public Valuation Report(byte[][] statistics)
    {
        var valuation = ExposureMeasures.Of(task, ExposureStatistics.FromBytes(statistics[0]));
        List<Sensitivity> changes = [];
        List<Warning> warnings = [.. valuation.Warnings];
        List<ScenarioFailure> failures = [];
        foreach (var (part, encoded) in Parts.Zip(statistics))
        {
            var made = part.CreateVariants();
            var bumps = made.Variants.Select(variant => variant.Bump);
            changes.AddRange(ExposureMeasures.ChangesOf(bumps, ExposureStatistics.FromBytes(encoded)));
            warnings.AddRange(made.Warnings);
            failures.AddRange(made.Failures);
        }

        valuation = valuation with { Risk = changes, Warnings = warnings, FailedScenarios = failures };
        return SimulationRounds.WarnIfTargetMissed(task.Settings, valuation);
    }

    private long LeafBlocksFor(double pathCost)
    {
        var blockCost = Row.Length * pathCost;
        var leafCost = Math.Clamp(task.Settings.Blocks * blockCost / TargetLeaves, MinLeafCost, MaxLeafCost);
        return Math.Max((long)(leafCost / blockCost), 1);
    }
}

/// <summary>One simulation of a netting set, which is a series in each round.</summary>
/// <param name="PathCost">The approximate cost of one path, in time steps.</param>
/// <param name="LeafBlocks">The number of blocks of paths in a leaf. It follows from the job alone.</param>
internal sealed record SetPart(
    Func<ExposureVariants> CreateVariants, bool HasProfiles, double PathCost, long LeafBlocks);
