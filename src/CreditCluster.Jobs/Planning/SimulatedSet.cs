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
    private const int MovedMembersPerPass = 512;

    private const int MaxScenariosPerPass = 64;

    private readonly ExposureSetup setup;

    /// <summary>Divides the set's work. No variant is made yet.</summary>
    public SimulatedSet(FittedMarket market, NettingSet set)
    {
        var job = market.Job;
        setup = new ExposureSetup(
            set,
            member => job.Issuers[member].Id,
            member => market.Issuers[member].Modelled,
            job.IntensityCorrelation,
            job.Simulation with { IsAntithetic = false, Sampler = default, UsesControls = false });

        // The leaves decide the last bits, so those of the first pass must not depend on the risk that is asked for.
        var memberCount = set.Members.Length;
        var first = new SetPass(
            () => ExposureVariants.OfCs01(market, set),
            HasProfiles: true,
            setup.EstimatePathCost(ExposureVariants.HasCs01(market) ? memberCount : 0),
            LeafBlocksFor(setup.EstimatePathCost(movedMembers: 0)));
        SetPass OfScenarios(int[] scenarios)
        {
            var cost = setup.EstimatePathCost((long)scenarios.Length * memberCount);
            ExposureVariants CreateVariants() => ExposureVariants.OfScenarios(market, set, scenarios);
            return new SetPass(CreateVariants, HasProfiles: false, cost, LeafBlocksFor(cost));
        }

        var scenariosPerPass = Math.Clamp(MovedMembersPerPass / memberCount, 1, MaxScenariosPerPass);
        Passes = [first, .. Enumerable.Range(0, job.Scenarios.Length).Chunk(scenariosPerPass).Select(OfScenarios)];
    }

    public NettingSet Set => setup.Set;

    public SetPass[] Passes { get; }

    /// <summary>The number of blocks in the first round.</summary>
    public long FirstBlockCount => SimulationRounds.FirstBlockCount(setup.Settings);

    /// <inheritdoc cref="ExposureSetup.CountSteps"/>
    public long CountSteps() => setup.CountSteps();

    public ExposureSimulation Prepare(SetPass pass, CancellationToken cancellation) => new(
        setup with { Variants = [.. pass.CreateVariants().Variants], HasProfiles = pass.HasProfiles }, cancellation);

    /// <summary>The number of blocks that the set should have after the next round.</summary>
    /// <param name="statistics">Those of the first pass so far.</param>
    public long NextBlockCount(long done, byte[] statistics) => SimulationRounds.NextBlockCount(
        setup.Settings, done, [ExposureMeasures.CvaOf(ExposureStatistics.FromBytes(statistics))]);

    /// <summary>The set's measures and warnings, and the changes of its CVA.</summary>
    /// <param name="statistics">Those of each pass.</param>
    public Valuation Report(byte[][] statistics)
    {
        var valuation = ExposureMeasures.Of(setup, ExposureStatistics.FromBytes(statistics[0]));
        List<Sensitivity> changes = [];
        List<Warning> warnings = [.. valuation.Warnings];
        List<ScenarioFailure> failures = [];
        foreach (var (pass, encoded) in Passes.Zip(statistics))
        {
            var made = pass.CreateVariants();
            var bumps = made.Variants.Select(variant => variant.Bump);
            changes.AddRange(ExposureMeasures.ChangesOf(bumps, ExposureStatistics.FromBytes(encoded)));
            warnings.AddRange(made.Warnings);
            failures.AddRange(made.Failures);
        }

        valuation = valuation with { Risk = changes, Warnings = warnings, FailedScenarios = failures };
        return SimulationRounds.WarnIfTargetMissed(setup.Settings, valuation);
    }

    private long LeafBlocksFor(double pathCost)
    {
        var blockCost = Row.Length * pathCost;
        var leafCost = Math.Clamp(setup.Settings.Blocks * blockCost / TargetLeaves, MinLeafCost, MaxLeafCost);
        return Math.Max((long)(leafCost / blockCost), 1);
    }
}

/// <summary>One simulation of a netting set, which is a series in each round.</summary>
/// <param name="PathCost">The approximate cost of one path, in time steps.</param>
/// <param name="LeafBlocks">The number of blocks of paths in a leaf. It follows from the job alone.</param>
internal sealed record SetPass(
    Func<ExposureVariants> CreateVariants, bool HasProfiles, double PathCost, long LeafBlocks);
