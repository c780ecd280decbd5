using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>Everything that the blocks of a netting set's paths share. Threads share it too.</summary>
internal sealed class PreparedSet
{
    private readonly ExposureSetup setup;
    private readonly int[] numbers;

    public PreparedSet(ExposureSetup setup, CancellationToken cancellation)
    {
        this.setup = setup;
        numbers = Set.Members;
        Grid = setup.CreateGrid();
        Members = Array.ConvertAll(numbers, number => new PathMember(number, StreamsOf(number), Factors: []));

        var swaps = Set.Trades.Index().Where(trade => trade.Item.Swap is not null);
        var trades = swaps.ToLookup(trade => trade.Item.Issuer);
        var positions = AllVariants.Select(_ => new List<ValuedPosition>()).ToList();
        for (var member = 0; member < trades.Count; member++)
        {
            var position = new IssuerPosition(trades[numbers[member]], setup.IssuerOf(numbers[member]).Market);
            foreach (var (variant, valued) in Value(member, position, cancellation))
                positions[variant].Add(valued);
        }

        var counterparties = PartyInEachVariant(numbers.Length - 1);
        var owns = Set.Own is null ? null : PartyInEachVariant(numbers.Length - 2);
        Variants =
        [
            .. positions.Select((moved, variant) =>
                new SetVariant([.. moved], counterparties[variant], owns?[variant], DiscountFactorsIn(variant))),
        ];
        Generator = new JointPathGenerator(Members, setup.Correlation, Grid.Steps, Grid.Depth);
        DefaultCorrelations = Array.ConvertAll(numbers[..trades.Count], Set.DefaultCorrelations.GetValueOrDefault);
    }

    public NettingSet Set => setup.Set;

    /// <inheritdoc cref="ExposureSetup.HasProfiles"/>
    public bool HasProfiles => setup.HasProfiles;

    public SimulationSettings Settings => setup.Settings;

    public ExposureGrid Grid { get; }

    public PathMember[] Members { get; }

    public JointPathGenerator Generator { get; }

    /// <summary>The set today, and then in each of the setup's variants.</summary>
    public SetVariant[] Variants { get; }

    public SetVariant Today => Variants[0];

    /// <summary>For each position, the correlation of its issuer's default trigger with the counterparty's.</summary>
    public double[] DefaultCorrelations { get; }

    private IEnumerable<int> AllVariants => Enumerable.Range(0, 1 + setup.Variants.Length);

    private StreamAddress StreamsOf(int number) => new(Settings.Seed, StreamAddress.SubjectOf(setup.IdOf(number)));

    /// <summary>A member today, which is variant 0, and in each variant that moves it.</summary>
    private List<(int Variant, IssuerVariant Issuer)> VariantsOf(int member) =>
    [
        (0, new IssuerVariant(setup.IssuerOf(numbers[member]))),
        .. from variant in setup.Variants.Index()
           where variant.Item.Moved.ContainsKey(numbers[member])
           select (variant.Index + 1, variant.Item.Moved[numbers[member]]),
    ];

    /// <summary>Places a member on the paths. A variant needs a factor of its own only if its model differs.</summary>
    private SimulatedIssuer Simulate(int member, IssuerVariant variant)
    {
        var issuer = variant.Issuer;
        var factors = Members[member].Factors;
        var hasOwnFactor = factors.Count == 0 || !ReferenceEquals(issuer.Model, setup.IssuerOf(numbers[member]).Model);
        if (hasOwnFactor)
            factors.Add(issuer.Dynamics.PreparePaths(Grid.Steps, Settings.Scheme));

        // A counterparty that defaults now does so in the first period. Our own default comes before any other.
        var isCounterparty = numbers[member] == Set.Counterparty;
        double SurvivalTo(double time) =>
            variant.Defaults && (time > 0 || !isCounterparty) ? 0 : issuer.Market.Survival.Probability(time);

        var survival = Array.ConvertAll(Grid.Times, SurvivalTo);
        var factor = hasOwnFactor ? factors.Count - 1 : 0;
        return new SimulatedIssuer(member, factor, survival, issuer.Market.LossGivenDefault);
    }

    private IEnumerable<(int Variant, ValuedPosition Valued)> Value(
        int member, IssuerPosition position, CancellationToken cancellation)
    {
        var variants = VariantsOf(member);
        var correlation = Set.DefaultCorrelations.GetValueOrDefault(numbers[member]);
        var values = new PositionValues(position, [.. variants.Select(each => each.Issuer)], correlation, HasProfiles);
        List<FutureValue?[]> owed = [];
        List<FutureValue?[]> called = [];
        foreach (var (closeOut, call) in Grid.Dates)
        {
            cancellation.ThrowIfCancellationRequested();
            owed.Add(values.Owed(Grid.Times[call], Grid.Times[closeOut]));
            if (Set.Collateral is not null)
                called.Add(call == closeOut ? owed[^1] : values.Called(Grid.Times[call]));
        }

        foreach (var (index, (variant, issuer)) in variants.Index())
        {
            FutureValue?[] InVariant(List<FutureValue?[]> byDate) => [.. byDate.Select(onDate => onDate[index])];
            yield return (variant, new(position, Simulate(member, issuer), InVariant(owed), InVariant(called)));
        }
    }

    /// <summary>A party in every variant. Those that do not move it have today's object.</summary>
    private SimulatedIssuer[] PartyInEachVariant(int member)
    {
        var simulated = VariantsOf(member).ToDictionary(each => each.Variant, each => Simulate(member, each.Issuer));
        return [.. AllVariants.Select(variant => simulated.GetValueOrDefault(variant, simulated[0]))];
    }

    private double[] DiscountFactorsIn(int variant)
    {
        var moved = variant == 0 ? null : setup.Variants[variant - 1].Moved.GetValueOrDefault(numbers[0]);
        var discount = (moved?.Issuer ?? setup.IssuerOf(numbers[0])).Market.Discount;
        return Array.ConvertAll(Grid.Dates, date => discount.DiscountFactor(Grid.Times[date.CloseOut]));
    }
}
