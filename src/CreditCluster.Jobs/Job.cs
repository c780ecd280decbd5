using CreditCluster.Jobs.Work;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Pde;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs;

/// <summary>A job that has passed every check that needs no valuation.</summary>
public sealed class Job
{
    internal Job(Blob blob, Issuer[] issuers, Trade[] trades, SimulationSettings simulation)
    {
        (Blob, Issuers, Trades, Simulation) = (blob, issuers, trades, simulation);
    }

    /// <summary>The job as compact JSON, with the files that it names written out, which is how it travels and is stored.</summary>
    public Blob Blob { get; }

    public string? Name { get; internal init; }

    /// <summary>What was left out of the files that it names, or assumed about them. The user should see these.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The paths of the files that it names.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    internal RiskMeasure[] Risk { get; init; } = [];

    internal GridSize Grid { get; init; } = new();

    /// <summary>Null unless the issuers' models are to be calibrated.</summary>
    internal CalibrationSettings? Calibration { get; init; }

    /// <summary>Null where interest rates are certain.</summary>
    internal RateInputs? Rate { get; init; }

    internal Issuer[] Issuers { get; }

    internal Trade[] Trades { get; }

    internal SimulationSettings Simulation { get; }

    /// <summary>What running it would do, in a few lines for a person.</summary>
    public IEnumerable<string> Describe()
    {
        yield return $"{Count(Issuers.Length, "issuer")}, {Issuers.Count(issuer => issuer.IsQuoted):N0} bootstrapped from quotes";
        if (Rate is { Caps.Length: > 0 })
            yield return $"the short rate calibrated to {Count(Rate.Caps.Length, "cap")}, from {Count(Rate.Settings.Starts, "start")}";

        if (Calibration is not null)
            yield return $"each issuer calibrated from {Count(Calibration.Starts, "start")}";

        var (paths, seed, steps, scheme) = Simulation;
        foreach (var (method, trades) in Trades.CountBy(trade => trade.Method).OrderBy(each => each.Key))
        {
            yield return Count(trades, "trade") + method switch
            {
                PricingMethod.Analytic => " in closed form",
                PricingMethod.Pde =>
                    $" by the pricing equation: {(Grid.IsAdaptive ? "from " : "")}{Grid.States:N0} states, {Grid.Steps:N0} steps",
                _ => $" by Monte Carlo: {(Simulation.TargetStdError is null ? "" : "up to ")}{paths:N0} paths, "
                    + $"{Count(steps, "step")} a year, scheme {Names.Of(scheme)}, seed {seed}",
            };
        }

        if (Risk.Length > 0)
            yield return $"risk: {string.Join(", ", Risk.Select(Names.Of))}";
    }

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}

/// <param name="IsQuoted">Its curve is to come from quotes, though they may all be missing.</param>
/// <param name="Model">Under a calibration, the first guess.</param>
/// <param name="Choices">The model's keys that are words, where a job without a calibration would not choose the same.</param>
internal sealed record Issuer(
    string Id, CurveInputs Inputs, bool IsQuoted, OptionQuote[] Options, CreditModel Model, (string Key, string Word)[] Choices)
{
    /// <summary>Its weight in a portfolio.</summary>
    public double Notional { get; init; } = 1;

    /// <summary>How many places before it is the first of its copies, which is fitted for them all.</summary>
    public int Copy { get; init; }

    /// <summary>The id that stands for all the copies; null for an issuer without <c>copies</c>.</summary>
    internal string? Stem { get; init; }

    /// <summary>Bootstraps its curve.</summary>
    /// <exception cref="PricingException">Its quotes give none.</exception>
    public IssuerQuotes Quotes(Action<Warning>? warn = null) => IsQuoted && Inputs.Quotes.Length == 0
        ? throw new PricingException("noQuotes", "all its quotes are missing")
        : new IssuerQuotes(Inputs, Inputs.Build(warn), Options);
}

/// <param name="Given">With caps, the first guess.</param>
internal sealed record RateInputs(ShortRate Given, DiscountCurve Discount, CapQuote[] Caps, CalibrationSettings Settings)
{
    /// <summary>All that is known of it before the job runs.</summary>
    public ShortRate Expected { get; } = Caps.Length == 0 ? Given : Given with { Model = (IntensityModel)Given.Model.Undetermined() };

    /// <exception cref="PricingException">The caps cannot determine it.</exception>
    public CapCalibrator Calibrator() => new(Given, Discount, Caps, Settings);
}

/// <param name="Issuers">Their places in the job's issuers, rising. Trades on the same ones share the array.</param>
internal sealed record Trade(string Id, int[] Issuers, Instrument Terms, PricingMethod Method)
{
    /// <summary>Trades with the same key share their paths.</summary>
    public (int[] Issuers, bool IsBasket) Book => (Issuers, Terms is BasketContract);
}
