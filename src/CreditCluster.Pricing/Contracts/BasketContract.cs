using CreditCluster.Numerics;
using CreditCluster.Pricing.Portfolio;

namespace CreditCluster.Pricing.Contracts;

/// <summary>
/// A trade on several issuers. Like a <see cref="Contract"/>, it names claims and turns their values into measures, and knows neither the
/// model nor the method.
/// </summary>
public abstract record BasketContract : Instrument
{
    private static readonly Warning NeverReached = new(
        "neverReached", "no path reached it, so its measures are left out; more \"paths\", or \"analytic\", can tell them");

    /// <summary>How many issuers it holds.</summary>
    public required int Size { get; init; }

    internal abstract LayerLeg[] Claims { get; }

    /// <param name="unmoved">The claims before any bump, from which terms that are at par follow.</param>
    internal abstract Valuation Report(Basket basket, Estimate[] claims, Estimate[] unmoved);

    /// <summary>In place of measures that would all be 0 ± 0.</summary>
    private protected static Valuation? Unreached(Estimate chance) => chance is { Value: 0, StdError: 0 } ? new([], [NeverReached]) : null;
}

/// <summary>
/// A leg that sees a layer of a basket as it would see one issuer: each share that is written down is a share that has defaulted.
/// </summary>
internal sealed record LayerLeg(Layer Layer, Leg Leg)
{
    /// <summary>Worth the mean share that is written down by then.</summary>
    public static LayerLeg Share(Layer layer, double time) => new(layer, Leg.Survival(0) + -1 * Leg.Survival(time));
}

/// <summary>Something of size 1 that a basket's defaults write down.</summary>
internal abstract record Layer
{
    /// <summary>The share that one default writes down.</summary>
    /// <param name="order">How many came before it.</param>
    /// <param name="lossBefore">What they lost, as a share of the basket.</param>
    public abstract double Taken(int order, double lossBefore, in Default current);
}

/// <summary>The basket's losses between two shares of its notional.</summary>
internal sealed record LossLayer(double Attachment, double Detachment) : Layer
{
    public static LossLayer Whole { get; } = new(0, 1);

    public double TakenBy(double loss) => Math.Clamp((loss - Attachment) / (Detachment - Attachment), 0, 1);

    public override double Taken(int order, double lossBefore, in Default current) =>
        lossBefore >= Detachment || lossBefore + current.Loss <= Attachment ? 0 : TakenBy(lossBefore + current.Loss) - TakenBy(lossBefore);
}

/// <summary>The nth default takes all of it or, if it pays the loss, the share that its issuer does not recover.</summary>
internal sealed record DefaultLayer(int N, bool PaysLoss = false) : Layer
{
    public override double Taken(int order, double lossBefore, in Default current) => order + 1 != N ? 0 : PaysLoss ? current.Severity : 1;
}

/// <param name="Severity">The share of its own notional that the issuer loses.</param>
/// <param name="Loss">The same, as a share of the basket's.</param>
/// <param name="Rank">Orders defaults whose times are equal.</param>
internal readonly record struct Default(double Time, double Severity, double Loss, double Rank) : IComparable<Default>
{
    public int CompareTo(Default other) => Time == other.Time ? Rank.CompareTo(other.Rank) : Time.CompareTo(other.Time);
}
