using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Copula;
using CreditCluster.Pricing.Models.HullWhite;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation;
using CsCheck;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

/// <summary>Many trades on one issuer take bounded memory, and give the bits that they would give together.</summary>
public sealed class SubgroupTests
{
    private static readonly DateOnly Today = new(2024, 3, 14);

    /// <summary>Legs of several lengths and dates. Some swaps have equal schedules, as one object or as two.</summary>
    private static readonly Contract[] Linear =
    [
        new Cds(new TextbookCdsSchedule(0, 1.5), 0.01),
        new Cds(new TextbookCdsSchedule(0, 1.5), Coupon: null, Side.Seller, 3),
        new Cds(new TextbookCdsSchedule(0, 1.5, PremiumFrequency.Annual), 0.05),
        new Cds(new TextbookCdsSchedule(0.37, 2.1), 0.02),
        new Cds(new IsdaCdsSchedule(Today, 0, new DateOnly(2025, 6, 20)), 0.01, Notional: 7),
        new Bond(0.9, 0.04),
        new Survival(2.45),
    ];

    private static readonly Contract[] OnTheState =
    [
        new CdsOption(new TextbookCdsSchedule(0.55, 2), Strike: 0.02),
        new SpreadPaths(0.5, [1], QuantileLevels: [0.5], Samples: 2),

        // This swap steps in on a coupon date, so its first fixing is some hours after its start.
        new ConstantMaturityCds(new IsdaCdsSchedule(Today, 96.7 / 365, new DateOnly(2024, 12, 20)), Tenor: 1),
    ];

    [Fact]
    public void Subgroups_give_the_statistics_of_the_whole_group_to_the_bit() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 15], Gen.Int).ForAll(24, drawn =>
        {
            var (kind, techniques, random) = (drawn.Item1, drawn.Item2, new Random(drawn.Item3));
            CreditModel model = kind switch { 0 => LehmanModel, 1 => new HullWhiteModel(0.3, 0.004), _ => new GaussianCopulaModel(0.3) };
            Contract[] contracts = [.. Linear, .. Linear, .. kind < 2 ? OnTheState : []];
            random.Shuffle(contracts);
            var settings = new SimulationSettings(1_300, StepsPerYear: 12)
            {
                UsesControls = (techniques & 1) > 0,
                HalvesStep = (techniques & 2) > 0,
                IsAntithetic = (techniques & 12) == 4,
                Sampler = (techniques & 12) == 8 ? Sampler.Sobol : default,
            };
            var inputs = Quoted(LehmanQuotes);
            var bumped = inputs.Bumped(model, RiskMeasure.Cs01, RiskMeasure.Ir01);
            var group = new IssuerSimulationGroup(
                "X", inputs.Under(model), contracts, settings, bumpedIssuers: bumped, jumpToDefault: true);
            var order = Enumerable.Range(0, contracts.Length).ToArray();
            random.Shuffle(order);
            var withPv = Array.FindAll(order, trade => contracts[trade].HasPv);
            var sets = new TradeSets(group, [withPv, withPv[..4], withPv[4..5]], order);

            var whole = new GroupDivider().Divide(group, () => sets);
            var subgroups = new GroupDivider(SubgroupBytes: random.Next(1, 30_000), WholeBytes: 0).Divide(group, () => sets);

            Assert.Single(whole);
            Assert.True(subgroups.Length > 2);
            Assert.Equal(Simulate(whole), Simulate(subgroups));
        });

    [Fact]
    public void A_swap_that_shares_its_schedule_has_the_measures_that_it_has_alone()
    {
        var settings = new SimulationSettings(1_300) { UsesControls = true };
        Contract[] swaps = [Linear[0], Linear[1], new Cds(new TextbookCdsSchedule(0, 1.5, PremiumFrequency.Semiannual), 0.01)];
        static IEnumerable<(double, double?)> Numbers(Valuation valuation) =>
            valuation.Measures.Select(measure => (measure.Estimate.Value, measure.Estimate.StdError));

        // A weekly grid holds every quarter's end, so the paths are the same with and without the other swaps.
        var together = Model4.On().Simulate(settings, swaps);

        Assert.Equal([0, 2], Model4.On().Group(settings, swaps).Representatives);
        Assert.All(swaps.Zip(together), pair => Assert.Equal(Numbers(Model4.On().Simulate(settings, pair.First)[0]), Numbers(pair.Second)));
    }

    [Fact]
    public void The_statistics_of_swaps_of_one_schedule_do_not_grow_with_their_number()
    {
        int SizeOf(int swaps) =>
            Simulate(Subgroups(Enumerable.Range(1, swaps).Select(i => new Cds(new TextbookCdsSchedule(0, 5), i * 1e-6)))).Length;

        Assert.Equal(SizeOf(1), SizeOf(30_000));
    }

    [Fact]
    public void A_subgroup_of_different_swaps_holds_a_bounded_number_of_them()
    {
        var subgroups =
            Subgroups(Enumerable.Range(1, 5_000).Select(i => new Cds(new TextbookCdsSchedule(i % 100 / 100.0, 5 + i / 100 / 100.0))));

        // The payoffs of such a swap take about 10 KB, and a subgroup is full at 4 MB.
        Assert.InRange(subgroups.Length, 10, 16);
    }

    [Fact]
    public void A_subgroup_observes_a_bounded_number_of_dates()
    {
        // The payoffs take 3 MB. But each swap has 21 dates of its own, and 8 MB of paths are 2,048 dates, or 100 swaps.
        var swaps = Enumerable.Range(1, 290).Select(i => new Cds(new TextbookCdsSchedule(0, 5 + i / 2048.0)));

        Assert.Equal(3, Subgroups(swaps).Length);
    }

    private static Subgroup[] Subgroups(IEnumerable<Contract> contracts) =>
        new GroupDivider().Divide(Model4.On().Group(new SimulationSettings(1_300), [.. contracts]), sets: null);

    private static byte[] Simulate(Subgroup[] subgroups) =>
        SampleStatistics.Join([.. subgroups.Select(subgroup => subgroup.Prepare(default).Simulate(0, 3, Kernels.Widest))]).ToBytes();
}
