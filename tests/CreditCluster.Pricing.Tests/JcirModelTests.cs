using CsCheck;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

public sealed class JcirModelTests
{
    [Fact]
    public void The_shift_makes_the_model_reprice_the_quotes() => Assert.All(
        LehmanQuotes, quote => Near.Relative(quote.Spread * 1e4, Lehman.Exactly(new Cds(quote.Terms), "parSpreadBp"), 1e-11));

    [Fact]
    public void Survival_by_way_of_the_state_at_any_date_is_the_curve()
    {
        // Q(T) = E[exp(−∫λ to t) exp(A − B y(t))], where the shift's part up to t is fixed by Q(t).
        var (model, curve) = (Stepped with { Shift = Shift.Curve }, LehmanCurve);
        var (dynamics, transform) = (model.On(curve).Dynamics, new JcirTransform(model));
        Gen.Select(Gen.Double[0, 6], Gen.Double[0, 10]).ForAll(200, drawn =>
        {
            var (date, horizon) = (drawn.Item1, drawn.Item1 + drawn.Item2);
            var (a, b) = dynamics.ConditionalSurvival(date, horizon);
            var tilt = transform.Between(0, date, u: b).LogAt(model.Initial) - transform.Between(0, date).LogAt(model.Initial);

            Near.Relative(curve.Probability(horizon), curve.Probability(date) * Math.Exp(a + tilt), 1e-12);
        });
    }

    [Fact]
    public void Without_a_shift_the_curve_is_ignored() =>
        Assert.Equal(Model4.On().Exactly(new Survival(5), "probability"), Model4.On(LehmanCurve).Exactly(new Survival(5), "probability"));

    [Fact]
    public void A_sound_model_gives_no_warning() => Assert.Empty(Lehman.Warnings(5));

    [Fact]
    public void A_process_that_can_reach_zero_gives_a_warning() =>
        Assert.Equal("feller", Assert.Single(FellerViolated.On().Warnings(5)).Code);

    [Fact]
    public void Parameters_that_meet_Feller_exactly_give_no_warning() => Assert.Empty(new JcirModel(0.01, 0.5, 0.01, 0.1).On().Warnings(5));

    [Fact]
    public void Feller_is_checked_on_each_step_up_to_the_horizon()
    {
        var issuer = new JcirModel(0.02, 0.5, 0.02, new Steps([(2, 0.1), (9, 0.3)])).On();

        Assert.Empty(issuer.Warnings(2));
        Assert.Contains("from year 2", Assert.Single(issuer.Warnings(3)).Message);
    }

    [Fact]
    public void A_model_above_the_curve_warns_of_its_negative_shift()
    {
        var curve = HazardBootstrap.Fit([Quote(1, 16), Quote(3, 29), Quote(5, 45), Quote(7, 50), Quote(10, 58)], Discount, Recovered);
        Assert.Equal("negativeShift", Assert.Single(LehmanModel.On(curve).Warnings(5)).Code);
    }

    [Fact]
    public void A_short_dip_in_the_curve_is_found_beyond_the_last_trade()
    {
        // y stays at 2%, so the shift in the dip is 0.5% − 2%.
        var curve = new HazardCurve(new Steps([(4.01, 0.03), (4.02, 0.005), (9, 0.03)]));
        var warning = Assert.Single(new JcirModel(0.02, 1, 0.02, 0, Shift: Shift.Curve).On(curve).Warnings(1));

        Assert.Contains("falls to -0.015 near year 4.0", warning.Message);
    }

    [Fact]
    public void A_shift_of_zero_is_not_negative() =>
        Assert.Empty(new JcirModel(0.02, 1, 0.02, 0, Shift: Shift.Curve).On(new HazardCurve(0.02)).Warnings(30));

    [Fact]
    public void Only_options_lack_a_closed_form()
    {
        Assert.True(Model4.HasClosedForm(new Cds(new TextbookTerms(1, 5))));
        Assert.False(Model4.HasClosedForm(new CdsOption(new TextbookTerms(1, 5), 0.02)));
    }
}
