using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Analytic;

/// <summary>The density of a default at one time, and that density times the default's expected loss.</summary>
internal readonly record struct LossDensity(double Density, double Loss)
{
    public static LossDensity operator +(LossDensity left, LossDensity right) =>
        new(left.Density + right.Density, left.Loss + right.Loss);

    public static LossDensity operator *(double scale, LossDensity value) =>
        new(scale * value.Density, scale * value.Loss);
}

/// <summary>
/// Integrates discounted loss densities over one period of a protection leg, by Simpson's rule. The ratio of the two
/// integrals is the mean loss of a default in the period.
/// </summary>
/// <remarks>
/// The expected loss jumps where another issuer becomes the likely one to default, such as at a knot of its curve or,
/// under a high correlation, where two curves cross. So a panel is halved while the trapezoid rule gives another mean.
/// </remarks>
internal sealed class MeanLossQuadrature
{
    /// <summary>The difference in the whole leg's mean loss above which a period is halved.</summary>
    private const double PeriodTolerance = 2e-5;

    /// <summary>The same for its parts. It is lower because at a jump Simpson's rule is no better.</summary>
    private const double PanelTolerance = 1e-6;

    /// <summary>A density below this may be the rounding error of a model's quadrature.</summary>
    private const double MinDensity = 1e-6;

    private const int MaxHalvings = 20;

    /// <summary>The share of a period left out at each end, since a density may jump there.</summary>
    private const double Inset = 1e-5;

    private readonly Func<double, LossDensity[]> densitiesAt;
    private readonly LossDensity[] integrals;

    /// <summary>For each integrand, its mean loss, and what turns an error into one of the whole leg's mean.</summary>
    private readonly (double MeanLoss, double Scale)[] estimates;

    private MeanLossQuadrature(Func<double, LossDensity[]> densitiesAt, double from, double to, double maturity)
    {
        (double, double) Estimate(LossDensity integral)
        {
            var shareOfLeg = Math.Max((to - from) / maturity, Math.Min(integral.Density, 1));
            var meanLoss = integral.Density > 0 ? Math.Clamp(integral.Loss / integral.Density, 0, 1) : 0;
            return (meanLoss, shareOfLeg / Math.Max(integral.Density, MinDensity * (to - from)));
        }

        this.densitiesAt = densitiesAt;
        var period = PanelOf(from, to, densitiesAt(from), densitiesAt(to));
        integrals = new LossDensity[period.Middle.Length];
        estimates = [.. Enumerable.Range(0, integrals.Length).Select(period.Simpson).Select(Estimate)];
        Add(period, halvings: 0);
    }

    /// <summary>The integrals of several loss densities, all on the same panels.</summary>
    /// <param name="period">The part of a protection leg between two times.</param>
    public static LossDensity[] Integrate(
        Func<double, LossDensity[]> densitiesAt, Accrual period, DiscountCurve discount, double maturity)
    {
        LossDensity[] Discounted(double time)
        {
            var discountFactor = discount.DiscountFactor(time);
            return Array.ConvertAll(densitiesAt(time), density => discountFactor * density);
        }

        var inset = Inset * (period.To - period.From);
        return new MeanLossQuadrature(Discounted, period.From + inset, period.To - inset, maturity).integrals;
    }

    private Panel PanelOf(double from, double to, LossDensity[] left, LossDensity[] right) =>
        new(from, to, left, densitiesAt((from + to) / 2), right);

    private void Add(Panel panel, int halvings)
    {
        if (halvings < MaxHalvings && ErrorOf(panel) > (halvings == 0 ? PeriodTolerance : PanelTolerance))
        {
            var middle = (panel.From + panel.To) / 2;
            Add(PanelOf(panel.From, middle, panel.Left, panel.Middle), halvings + 1);
            Add(PanelOf(middle, panel.To, panel.Middle, panel.Right), halvings + 1);
            return;
        }

        for (var i = 0; i < integrals.Length; i++)
            integrals[i] += panel.Simpson(i);
    }

    private double ErrorOf(Panel panel)
    {
        var greatest = 0.0;
        for (var i = 0; i < estimates.Length; i++)
        {
            var (density, loss) = panel.Simpson(i) + -1 * panel.Trapezoid(i);
            greatest = Math.Max(greatest, Math.Abs(loss - estimates[i].MeanLoss * density) * estimates[i].Scale);
        }

        return greatest;
    }

    /// <summary>An interval of time, with the integrands at its ends and in its middle.</summary>
    private sealed record Panel(double From, double To, LossDensity[] Left, LossDensity[] Middle, LossDensity[] Right)
    {
        public LossDensity Simpson(int i) => (To - From) / 6 * (Left[i] + 4 * Middle[i] + Right[i]);

        public LossDensity Trapezoid(int i) => (To - From) / 2 * (Left[i] + Right[i]);
    }
}
