namespace CreditCluster.Pricing.Contracts;

/// <summary>A trade's terms, on one issuer or on several.</summary>
public abstract record Instrument
{
    /// <summary>The times that paths must visit, rising. They stop at the last.</summary>
    public abstract IEnumerable<double> Dates { get; }

    public abstract double Maturity { get; }

    /// <summary>Whether its first measure is a present value, so that it has risk.</summary>
    public virtual bool HasPv => true;

    internal virtual Payout Payout => Payout.Linear;
}

/// <summary>What a trade's value depends on. It decides which methods can serve.</summary>
internal enum Payout
{
    /// <summary>The law of default times alone.</summary>
    Probability,

    /// <summary>That, and discounting.</summary>
    Linear,

    /// <summary>The model's state on one date.</summary>
    European,

    /// <summary>Its states on several dates.</summary>
    PathDependent,

    /// <summary>Whole paths, followed forwards.</summary>
    Sampled,
}
