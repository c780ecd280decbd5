using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Pricing.Calibration;

/// <summary>Fits a short-rate model to the prices of caps, by their relative errors.</summary>
public sealed class CapCalibrator : Calibrator
{
    private const double PoorRelativeError = 0.02;

    /// <summary>
    /// A typical short rate, which scales the search. Today's rate may be zero or negative, and the shift makes up the
    /// difference.
    /// </summary>
    private const double TypicalRate = 0.03;

    /// <summary>
    /// A bond price is to the short rate as survival is to an intensity. Bonds are valued as survival probabilities,
    /// which must not be discounted again.
    /// </summary>
    private static readonly DiscountCurve Undiscounted = DiscountCurve.Flat(0);

    private readonly CapQuote[] caps;
    private readonly HazardCurve curve;

    /// <summary>The distinct caplets, in sorted order. Caps at one strike share their caplets.</summary>
    private readonly (double Start, double End, double Strike)[] caplets;

    /// <summary>For each cap, the indices of its caplets.</summary>
    private readonly int[][] capletsOfCap;

    /// <summary>Sets up the search, with the given model as the first guess.</summary>
    /// <exception cref="PricingException">The quotes cannot determine the parameters.</exception>
    public CapCalibrator(ShortRate guess, DiscountCurve discount, CapQuote[] caps, CalibrationSettings settings)
        : base(
            new SearchSpace(guess.Model, guess.Model.SearchRanges(TypicalRate), settings.Fixed),
            guess.Model.Constraints(settings, TypicalRate),
            settings)
    {
        RequireQuotes(caps.Length, "\"capQuotes\"", Space.Unknowns);
        this.caps = caps;
        curve = new HazardCurve(discount.ForwardRates);
        caplets = [.. caps.SelectMany(cap => cap.Caplets).Distinct().Order()];
        capletsOfCap = Array.ConvertAll(
            caps, cap => cap.Caplets.Select(caplet => Array.BinarySearch(caplets, caplet)).ToArray());
        Goals = Array.ConvertAll(caps, _ => new Goal(FunctionRole.Small));
    }

    private protected override Goal[] Goals { get; }

    private protected override double Horizon => caps.Max(cap => cap.Maturity);

    /// <summary>Reports how well a short-rate model reprices the caps.</summary>
    public FitReport Assess(ShortRate rate)
    {
        var prices = Prices(rate.Model);
        double[] errors = [.. prices.Zip(caps, (price, cap) => price / cap.Price - 1)];
        var worst = errors.Index().MaxBy(error => Math.Abs(error.Item));
        var maxError = Math.Abs(worst.Item);
        var table = new Table(
            "capQuotes", ["maturity", "strike", "marketPrice", "modelPrice"], [.. caps.Zip(prices, Row)]);
        var message = Invariant($"the cap of maturity {caps[worst.Index].Maturity:G4} is missed by {maxError:0.#%}");
        return new FitReport(
            [("sumSquaredRelativeError", errors.Sum(error => error * error)), ("maxRelativeError", maxError)],
            [table],
            maxError > PoorRelativeError ? [new Warning(FitReport.PoorFit, message)] : []);
    }

    internal override double ScoreOf(FitErrors errors) => errors.Prices;

    private protected override void Evaluate(CreditModel model, Span<double> values)
    {
        var prices = Prices((IntensityModel)model);
        for (var i = 0; i < caps.Length; i++)
            values[i] = prices[i] / caps[i].Price - 1;
    }

    private static double[] Row(CapQuote cap, double price) => [cap.Maturity, cap.Strike, cap.Price, price];

    /// <summary>
    /// The model's price of each cap. At the start of its period, a caplet is the right to receive 1 in exchange for 1
    /// + Kτ at the period's end.
    /// </summary>
    private double[] Prices(IntensityModel model)
    {
        static Leg Bond(double maturity, double amount) => new([new Payment(maturity, PaymentTime: 0, amount)], []);
        static EuropeanOption Caplet(double start, double end, double strike) =>
            new(start, Bond(start, 1), Bond(end, 1 + strike * (end - start)));

        var dynamics = model.FitTo(curve);
        var values = Array.ConvertAll(
            caplets, caplet => dynamics.Value(Caplet(caplet.Start, caplet.End, caplet.Strike), Undiscounted));
        return Array.ConvertAll(capletsOfCap, cap => cap.Sum(caplet => values[caplet]));
    }
}
