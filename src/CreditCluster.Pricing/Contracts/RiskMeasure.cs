namespace CreditCluster.Pricing.Contracts;

/// <summary>The kinds of sensitivity. Each is the change in present value under one move of the market.</summary>
public enum RiskMeasure
{
    /// <summary>Every CDS quote rises by one basis point.</summary>
    Cs01,

    /// <summary>One CDS quote at a time rises by one basis point.</summary>
    BucketedCs01,

    /// <summary>Every zero rate rises by one basis point.</summary>
    Ir01,

    /// <summary>The recovery rate rises by 0.01.</summary>
    Recovery01,

    /// <summary>The model's volatility rises, by a step that the model defines.</summary>
    Vega,

    /// <summary>The issuer defaults now.</summary>
    JumpToDefault,

    /// <summary>Every par rate of the discount curve rises by one basis point.</summary>
    ParIr01,

    /// <summary>Every CDS quote of one issuer at a time rises by one basis point.</summary>
    IssuerCs01,

    /// <summary>One issuer at a time defaults now.</summary>
    IssuerJumpToDefault,

    /// <summary>Every base correlation of an index rises by 0.01.</summary>
    Correlation01,

    /// <summary>The market moves as in a scenario. A job asks for it by its scenarios, and not as a risk.</summary>
    Pnl,
}
