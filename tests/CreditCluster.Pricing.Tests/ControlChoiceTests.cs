using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Models.JumpSquareRoot;
using CreditCluster.Pricing.Paths;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

/// <summary>When control variates are used, and what is said when they are not.</summary>
public sealed class ControlChoiceTests
{
    private static readonly CdsOption Payer = new(new TextbookCdsSchedule(1, 5), Strike.Moneyness(1));

    private static readonly SimulationSettings Controlled = new(10_000, StepsPerYear: 6) { UsesControls = true };

    [Fact]
    public void No_seed_loses_its_controls()
    {
        Contract[] contracts = [Payer, Payer with { Strike = Strike.Moneyness(0.7) }, new Survival(1)];
        var issuer = Lehman;

        var runs = Enumerable.Range(0, 200).Select(seed => issuer.Simulate(Controlled with { Seed = (ulong)seed }, contracts)).ToList();

        Assert.DoesNotContain(runs.SelectMany(run => run), valuation => Reason(valuation) is not null);
        for (var trade = 0; trade < contracts.Length; trade++)
        {
            double[] errors = [.. runs.Select(run => run[trade].Measures[0].Estimate.StdError.Value).Order()];
            Assert.InRange(errors[^1] / errors[100], 1, 2.5);
        }
    }

    [Fact]
    public void An_intensity_that_can_turn_negative_takes_the_controls_that_its_drift_gives()
    {
        var issuer = Quoted([Quote(1, 400), Quote(3, 200), Quote(5, 160)]).Under(new JumpSquareRootModel(0.5, 0.05, 1, 0.004));
        Assert.False(issuer.Dynamics.PathsMatchClosedForms(3));
        Contract[] contracts = [new Survival(3), new CdsOption(new TextbookCdsSchedule(3, 5), Strike.Moneyness(1))];
        var settings = Controlled with { Paths = 1 << 17, StepsPerYear = 24 };

        var plain = issuer.Simulate(settings with { UsesControls = false, Sampler = Sampler.Sobol }, contracts);
        var pseudo = issuer.Simulate(settings with { UsesControls = false }, contracts);
        var controlled = issuer.Simulate(settings, contracts);

        foreach (var (trade, gain) in new[] { 20, 2 }.Index())
        {
            var estimate = controlled[trade].Measures[0].Estimate;
            plain[trade].Measures[0].Estimate.AssertEstimates(estimate.Value, bias: 3 * estimate.StdError.Value);
            Assert.InRange(pseudo[trade].Measures[0].Estimate.StdError.Value / estimate.StdError.Value, gain, 1000);
        }
    }

    [Fact]
    public void An_option_that_seldom_pays_says_that_it_has_too_few_paths()
    {
        var far = Payer with { Strike = Strike.Moneyness(1.7) };
        var few = Enumerable.Range(0, 10).Select(seed => Controlled with { Paths = 2_000, Seed = (ulong)seed });

        Assert.Contains(few, settings => Reason(Lehman.Simulate(settings, far)[0])?.Contains("too few paths") == true);
        Assert.Null(Reason(Lehman.Simulate(Controlled with { Paths = 400_000 }, far)[0]));
    }

    [Fact]
    public void Jumps_that_the_sample_may_lack_are_warned_of_and_take_no_controls()
    {
        var issuer = (LehmanModel with { JumpRate = 0.002, JumpMean = 0.3 }).On(LehmanCurve);

        var few = issuer.Simulate(Controlled with { Paths = 5_000 }, Payer)[0];
        var many = issuer.Simulate(Controlled with { Paths = 200_000 }, Payer)[0];

        Assert.Equal(["fewJumps", "noControls"], few.Warnings.Select(warning => warning.Code).Where(code => code != "seldomExercised"));
        Assert.Empty(many.Warnings);
        many.Get("pv").AssertEstimates(issuer.Exactly(Payer, "pv"));
    }

    [Fact]
    public void Paths_that_miss_the_known_means_say_so()
    {
        var coarse = Controlled with { Scheme = Scheme.Euler, StepsPerYear = 1 };

        Assert.Contains("miss their known means", Reason(new JcirModel(0.2, 1, 0.02, 0.05).On().Simulate(coarse, new Survival(2))[0]));
    }

    [Fact]
    public void Nothing_is_said_of_a_certain_value_or_where_no_controls_were_asked_for()
    {
        var far = Payer with { Strike = Strike.Moneyness(1.9) };

        Assert.Null(Reason(new DeterministicModel().On(LehmanCurve).Simulate(Controlled, new Survival(2))[0]));
        Assert.Null(Reason(Lehman.Simulate(new SimulationSettings(2_000), far)[0]));
    }

    private static string Reason(Valuation valuation) => valuation.Warnings.SingleOrDefault(each => each.Code == "noControls")?.Message;
}
