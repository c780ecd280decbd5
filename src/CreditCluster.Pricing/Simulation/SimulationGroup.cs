using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Trades that share their Monte Carlo paths. Each trade is valued in several variants on common random numbers: the
/// base variant (number 0), then one variant for each bump, and last, if asked for, one with half the time step.
/// </summary>
/// <remarks>
/// The <see cref="SampleStatistics"/> have one group of moments for each trade and variant. The group of any variant
/// but the base holds the claims' base values and then their changes in the variant, so that a small change keeps its
/// digits and gets its own standard error. Trades with equal claims share the moments of the first of them, their
/// <em>representative</em>.
/// </remarks>
public abstract class SimulationGroup
{
    private readonly Instrument[] trades;

    /// <summary>The index of each trade's first group of moments.</summary>
    private readonly int[] firstMomentGroups;

    private readonly int[] representativeOfTrades;
    private readonly int[] allVariants;
    private readonly int[] unbumpedVariants;

    /// <summary>Groups trades for simulation.</summary>
    /// <param name="name">
    /// Selects the random streams, so that simulation groups are independent and none affects another's paths.
    /// </param>
    /// <param name="needsGrid">Whether the paths take time steps whose length affects the result.</param>
    private protected SimulationGroup(
        string name, IEnumerable<Instrument> trades, SimulationSettings settings, Bump[] bumps, bool needsGrid)
    {
        this.trades = [.. trades];
        Settings = settings with { HalvesStep = settings.HalvesStep && needsGrid };
        Name = name;
        Bumps = bumps;
        Streams = new StreamAddress(settings.Seed, StreamAddress.SubjectOf(name));
        allVariants = [.. Enumerable.Range(0, VariantCount)];
        unbumpedVariants = Array.FindAll(allVariants, variant => variant == 0 || IsHalfStep(variant));
        representativeOfTrades = SharedClaims.Representatives(this.trades);
        Representatives = [.. Enumerable.Range(0, TradeCount).Where(trade => RepresentativeOf(trade) == trade)];
        firstMomentGroups = new int[TradeCount];
        foreach (var trade in Representatives)
        {
            firstMomentGroups[trade] = MomentGroupCount;
            MomentGroupCount += VariantsOf(trade).Length;
        }

        for (var trade = 0; trade < TradeCount; trade++)
            firstMomentGroups[trade] = firstMomentGroups[RepresentativeOf(trade)];
    }

    /// <summary>The name that selects the random streams.</summary>
    public string Name { get; }

    public SimulationSettings Settings { get; }

    /// <summary>What a basket's <see cref="BasketPilot"/> gave; empty if each node simulates the pilot.</summary>
    public ReadOnlyMemory<byte> PilotValues { get; init; }

    /// <summary>The number of time steps in one path.</summary>
    public abstract long Steps { get; }

    /// <summary>The approximate cost of generating one path in all the variants, in time steps.</summary>
    internal abstract double GenerationCost { get; }

    /// <summary>Whether some of the trades can be prepared and simulated without the others.</summary>
    internal abstract bool CanBeDivided { get; }

    /// <summary>The least size of a block's paths on one observed date, in all the variants.</summary>
    internal virtual double ObservationBytes => 0;

    /// <summary>The trades whose claims no earlier trade has, in increasing order.</summary>
    internal int[] Representatives { get; }

    /// <summary>The address of the group's random streams, before a block and a purpose are chosen.</summary>
    internal StreamAddress Streams { get; }

    /// <summary>The bumps of variants 1, 2 and so on.</summary>
    internal Bump[] Bumps { get; }

    /// <summary>The number of variants.</summary>
    internal int VariantCount => 1 + Bumps.Length + (Settings.HalvesStep ? 1 : 0);

    internal int TradeCount => trades.Length;

    /// <summary>The number of the trades' groups of moments.</summary>
    internal int MomentGroupCount { get; }

    /// <summary>Whether a term of a trade, such as a basket's par coupon, may follow from the sample.</summary>
    internal bool FixesTermsFromSample => trades is [BasketContract, ..];

    /// <summary>What turns the statistics of this group's paths into results.</summary>
    internal GroupResults Results => field ??= new(this);

    /// <inheritdoc cref="GroupResults.Report"/>
    public Valuation Report(int trade, SampleStatistics statistics) => Results.Report(trade, statistics);

    /// <inheritdoc cref="GroupResults.ConvergenceTable"/>
    public Table ConvergenceTable(string name, SampleStatistics statistics) =>
        Results.ConvergenceTable(name, statistics);

    /// <summary>The index of a trade's first group of moments, that of the base variant.</summary>
    internal int FirstMomentGroupOf(int trade) => firstMomentGroups[trade];

    /// <summary>Whether a variant is the one with half the time step.</summary>
    internal bool IsHalfStep(int variant) => variant > Bumps.Length;

    /// <summary>
    /// The variants in which a trade is valued, increasing from 0. A trade with no present value is not bumped.
    /// </summary>
    internal int[] VariantsOf(int trade) => trades[trade].HasPv ? allVariants : unbumpedVariants;

    /// <summary>The first trade whose claims equal a trade's.</summary>
    internal int RepresentativeOf(int trade) => representativeOfTrades[trade];

    /// <summary>An empty table of moments, of the kind that the sampler needs.</summary>
    internal Moments NewMoments(IEnumerable<int> sizes) =>
        Settings.Sampler == Sampler.Sobol ? new ReplicateTable(sizes) : new MomentTable(sizes);

    /// <summary>Whether a trade's sample statistics are so large that few should be sent between nodes.</summary>
    internal virtual bool HasLargeStatistics(int trade) => false;

    /// <summary>Whether so few of these many paths jump in a trade's time that its error is unreliable.</summary>
    internal virtual bool ExpectsFewJumps(int trade, long paths) => false;

    /// <summary>The number of claims of a trade that has a present value.</summary>
    internal abstract int ClaimCountOf(int trade);

    /// <summary>What a trade's payoffs take in all its variants.</summary>
    internal abstract PayoffSize PayoffSizeOf(int trade);

    /// <summary>The dates on which a trade observes the paths, beside those of the regular grid.</summary>
    internal virtual IEnumerable<double> DatesOf(int trade) => [];

    /// <summary>Precomputes everything that the blocks of paths share.</summary>
    /// <param name="representatives">
    /// The trades to prepare, which the result numbers from 0. They are all unless <see cref="CanBeDivided"/>.
    /// </param>
    internal abstract IPreparedGroup Prepare(int[] representatives, CancellationToken cancellation);

    /// <summary>Turns the estimates of a trade's claims in one variant into the trade's measures.</summary>
    /// <param name="baseClaims">The estimates of the claims in the base variant.</param>
    internal abstract Valuation Value(int trade, int variant, Estimate[] claims, Estimate[] baseClaims);

    /// <summary>Adds the results that only the base variant has, such as tables and warnings.</summary>
    internal abstract Valuation AddBaseResults(int trade, Valuation valuation, SampleStatistics statistics);
}
