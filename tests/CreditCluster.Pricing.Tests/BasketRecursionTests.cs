using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.AffinePortfolio;
using CreditCluster.Pricing.Models.Bessel;
using CreditCluster.Pricing.Models.Copula;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation;
using MathNet.Numerics.Distributions;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

/// <summary>The recursion where defaults change places abruptly, and where a basket is large.</summary>
public sealed class BasketRecursionTests
{
    private const double Rate = 0.03;

    private static readonly TextbookCdsSchedule Five = new(0, 5, PremiumFrequency.Continuous);

    /// <summary>Hazard rates before and after one year, with which each two curves cross.</summary>
    private static readonly Name[] Crossing = [new(0.02, 0.2, 0.1), new(0.11, 0.04, 0.75), new(0.06, 0.08, 0.4)];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void At_a_correlation_of_1_the_nth_default_has_the_nth_time_of_one_common_threshold(int n)
    {
        var swap = new NthToDefault(Five, n) { IssuerCount = 3 };
        var expected = ComonotonicSpreadBp(order => [(order[n - 1].Time, 1, 1 - order[n - 1].Recovery)]);

        Near.Relative(expected, SpreadBp(CopulaBasket(correlation: 1), swap), 1e-5);
    }

    [Theory]
    [InlineData(0.123456789, 1e-5, true)]
    [InlineData(0.123456789, 0.03, false)]
    [InlineData(0.2, 1e-5, false)]
    public void A_thin_tranche_warns_only_if_losses_are_split_between_points(double otherRecovery, double width, bool warns)
    {
        static ModelledIssuer Issuer(double recovery) => new GaussianCopulaModel(0.3).Against(Discount, new HazardCurve(0.02), recovery);
        var basket = new Basket([(Issuer(0.4), 1), (Issuer(otherRecovery), 1)]);

        var valuation = new RecursiveLossPricer(basket, maturity: 5).Value(new Tranche(Five, 0.3, 0.3 + width) { IssuerCount = 2 });

        Assert.Equal(warns, valuation.Warnings.Any(warning => warning.Code == "coarseGrid"));
    }

    [Fact]
    public void At_a_correlation_of_1_a_tranche_is_written_down_in_the_order_of_one_common_threshold()
    {
        static IEnumerable<(double, double, double)> WriteDowns((double Time, double Recovery)[] order) => order.Select((each, i) =>
        {
            double Taken(int count) => Math.Clamp((order[..count].Sum(name => (1 - name.Recovery) / 3) - 0.1) / 0.2, 0, 1);
            return (each.Time, Taken(i + 1) - Taken(i), 1.0);
        });

        var tranche = new Tranche(Five, 0.1, 0.3) { IssuerCount = 3 };

        Near.Relative(ComonotonicSpreadBp(WriteDowns), SpreadBp(CopulaBasket(correlation: 1), tranche), 1e-5);
    }

    /// <remarks>Given one issuer's latent variable, the other's is normal, so one integral over time gives the leg.</remarks>
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.99)]
    [InlineData(0.9999)]
    [InlineData(0.999999)]
    public void The_first_of_two_pays_the_integral_of_each_ones_chance_to_come_first(double correlation)
    {
        double Density(Name first, Name other, double time)
        {
            var gap = correlation * first.Threshold(time) - other.Threshold(time);
            var isFirst = Normal.CDF(0, Math.Sqrt(1 - correlation * correlation), gap);
            return (1 - first.Recovery) * (time < 1 ? first.Early : first.Late) * Math.Exp(-first.Hazard(time) - Rate * time) * isFirst;
        }

        var (one, two) = (Crossing[0], Crossing[1]);
        var expected = 5 * Midpoints(50_000).Average(u => Density(one, two, 5 * u) + Density(two, one, 5 * u));
        var swap = new NthToDefault(Five, 1, Coupon: 0) { IssuerCount = 2 };

        Near.Relative(expected, new RecursiveLossPricer(CopulaBasket(correlation, count: 2), 5).Value(swap).Pv.Value, 1e-5);
    }

    [Fact]
    public void Bessel_issuers_that_start_next_to_zero_have_the_simulated_spread()
    {
        (double Initial, double Dimension, double Recovery)[] names = [(1e-4, 1.6, 0.1), (1e-3, 0.6, 0.75), (0.5, 0.2, 0.4)];
        var basket = new Basket(names.Select(each =>
            (new SquaredBesselModel(new(each.Initial, each.Dimension), new(1e-4, 1)).Against(Discount, new(0.01), each.Recovery), 1.0)));
        BasketContract[] swaps = [.. Enumerable.Range(1, 2).Select(n => new NthToDefault(Five, n, Coupon: 1) { IssuerCount = 3 })];

        var simulated = new BasketSimulationGroup("B", basket, swaps, new SimulationSettings(100_000)).Values(2);

        var recursion = new RecursiveLossPricer(basket, 5);
        foreach (var (swap, paths) in swaps.Zip(simulated))
        {
            var exact = recursion.Value(swap);
            paths.Get("pv").AssertEstimates(exact.Pv.Value);
            paths.Get("annuity").AssertEstimates(exact.Get("annuity").Value);
        }
    }

    /// <remarks>The losses of the two kinds have a common period, so their characteristic function has several peaks.</remarks>
    [Theory]
    [InlineData(0.4, 0.4, 900)]
    [InlineData(0.4, 0.1, 900)]
    [InlineData(0.4, 0.25, 400)]
    public void A_large_independent_basket_loses_the_sum_of_two_binomials(double first, double second, int size)
    {
        ModelledIssuer Issuer(double hazard, double recovery) => new GaussianCopulaModel(0).Against(Discount, new(hazard), recovery);
        var (many, few) = (Issuer(0.05, first), Issuer(0.01, second));
        var basket = new Basket([.. Enumerable.Repeat((many, 1.0), size - 12), .. Enumerable.Repeat((few, 1.0), 12)]);
        double[] Chances(double hazard, int count) =>
            [.. Enumerable.Range(0, count + 1).Select(k => Binomial.PMF(1 - Math.Exp(-5 * hazard), count, k))];
        double Share(int j, int k) => Math.Clamp(((j * (1 - first) + k * (1 - second)) / basket.Size - 0.13) / 0.01, 0, 1);
        var ofFew = Chances(0.01, 12);

        var expected = Chances(0.05, basket.Size - 12).Select((p, j) => p * ofFew.Select((q, k) => q * Share(j, k)).Sum()).Sum();

        var tranche = new Tranche(Five, 0.13, 0.14) { IssuerCount = basket.Size };
        Near.Absolute(expected, new RecursiveLossPricer(basket, 5).Value(tranche).Get("expectedLoss").Value, 1e-11);
    }

    [Theory]
    [InlineData(0.6, 0.14, 0.1, 30, 125)]
    [InlineData(0.6, 0.14, 0.1, 5, 2000)]
    [InlineData(0.3, 0, 0, 30, 500)]
    [InlineData(0.1, 0.9, 2, 10, 2000)]
    [InlineData(0.6, 0, 0.1, 0.1, 2000)]
    public void The_affine_factors_rule_gives_its_Laplace_transform(
        double reversion, double volatility, double jump, double time, int issuers)
    {
        var model = new AffinePortfolioModel(reversion, volatility, jump, default, new(0.005, 0.004, 0.04));
        var process = model.ModelOf(model.Common).Process();
        var distribution = new IntegralDistribution(process, time, issuers);
        var weights = distribution.Weights();

        foreach (var v in new[] { 1, 10, issuers / 4, issuers })
        {
            var expected = Math.Exp(process.Transform(0, time, v: v).LogAt(0.005));
            Near.Absolute(expected, weights.Zip(distribution.Nodes, (weight, z) => weight * Math.Exp(-v * z)).Sum(), 1e-7);
        }
    }

    [Fact]
    public void Naming_the_swaps_changes_no_bit()
    {
        BasketSwap[] swaps =
        [
            new Tranche(Five, 0, 0.1) { IssuerCount = 3 },
            new Tranche(Five, 0.1, 1) { IssuerCount = 3 },
            new NthToDefault(Five, 1) { IssuerCount = 3 },
            new NthToDefault(Five, 3) { IssuerCount = 3 },
        ];
        var basket = CopulaBasket(correlation: 0.4);
        var shared = new RecursiveLossPricer(basket, 5) { Swaps = swaps };

        Assert.All(swaps, swap => Assert.Equal(new RecursiveLossPricer(basket, 5).Value(swap).Measures, shared.Value(swap).Measures));
    }

    private static IEnumerable<double> Midpoints(int count) => Enumerable.Range(0, count).Select(i => (i + 0.5) / count);

    private static Basket CopulaBasket(double correlation, int count = 3) => new(Crossing[..count].Select(name =>
    {
        var curve = new HazardCurve(new PiecewiseConstant([(1, name.Early), (9, name.Late)]));
        return (new GaussianCopulaModel(correlation).Against(DiscountCurve.Flat(Rate), curve, name.Recovery), 1.0);
    }));

    private static double SpreadBp(Basket basket, BasketSwap swap) =>
        new RecursiveLossPricer(basket, 5).Value(swap).Get("parSpreadBp").Value;

    /// <summary>The par spread where every issuer defaults at the same cumulative hazard, by an integral over that level.</summary>
    /// <param name="writeDowns">From the defaults in order: when the layer loses which share, and what is paid for each unit.</param>
    private static double ComonotonicSpreadBp(
        Func<(double Time, double Recovery)[], IEnumerable<(double Time, double Share, double Paid)>> writeDowns)
    {
        static double Annuity(double time) => (1 - Math.Exp(-Rate * time)) / Rate;

        // Every level at which curves cross, or reach a knot or the maturity, is a multiple of the step.
        const int Steps = 9_600;
        var (protection, annuity) = (0.0, Annuity(5));
        foreach (var level in Midpoints(Steps))
        {
            var order = Crossing.Select(name => (Time: name.TimeAt(level), name.Recovery)).OrderBy(each => each.Time);
            foreach (var (time, share, paid) in writeDowns([.. order]).Where(each => each.Time < 5))
            {
                protection += Math.Exp(-level) / Steps * share * paid * Math.Exp(-Rate * time);
                annuity -= Math.Exp(-level) / Steps * share * (Annuity(5) - Annuity(time));
            }
        }

        return 1e4 * protection / annuity;
    }

    private sealed record Name(double Early, double Late, double Recovery)
    {
        public double Hazard(double time) => time < 1 ? Early * time : Early + Late * (time - 1);

        public double TimeAt(double level) => level < Early ? level / Early : 1 + (level - Early) / Late;

        public double Threshold(double time) => Normal.InvCDF(0, 1, 1 - Math.Exp(-Hazard(time)));
    }
}
