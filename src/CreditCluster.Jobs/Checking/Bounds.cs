using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Checking;

/// <summary>The interval that a number in a job must lie in.</summary>
/// <param name="Min">The lower bound.</param>
/// <param name="Max">The upper bound.</param>
/// <param name="ExcludesMin">True if the lower bound itself is not allowed.</param>
/// <param name="Hint">Added to the message for a number that is too large, which mostly means a wrong unit.</param>
internal sealed record Bounds(double Min, double Max, bool ExcludesMin = false, string? Hint = null)
{
    private const string DecimalHint = "write a decimal: 0.03 for 3%";

    public static readonly Bounds Time = new(0, Limits.Years, Hint: "times are in years");
    public static readonly Bounds FutureTime = Time with { ExcludesMin = true };
    public static readonly Bounds Rate = new(-1, 1, Hint: DecimalHint);
    public static readonly Bounds Coupon = new(0, 1, Hint: DecimalHint);
    public static readonly Bounds Recovery = new(0, 1, Hint: "write a decimal: 0.4 for 40%");
    public static readonly Bounds Intensity = new(0, 100, Hint: DecimalHint);
    public static readonly Bounds Volatility = new(0, 10, Hint: "write a decimal: 0.15 for 15%");
    public static readonly Bounds Correlation = new(0, 1, Hint: "write a decimal: 0.3 for 30%");
    public static readonly Bounds SignedCorrelation = new(-1, 1, Hint: "write a decimal: 0.5 for 50%");
    public static readonly Bounds PerYear = new(0, 1000);
    public static readonly Bounds BasisPoints = new(0, 1e6);
    public static readonly Bounds Amount = new(-1e18, 1e18);
    public static readonly Bounds PositiveAmount = Amount with { Min = 0, ExcludesMin = true };

    /// <summary>True if the upper bound itself is not allowed.</summary>
    public bool ExcludesMax { get; init; }

    public bool Contains(double value) =>
        (ExcludesMin ? value > Min : value >= Min) && (ExcludesMax ? value < Max : value <= Max);

    /// <summary>The interval in words, for the message about a refused number.</summary>
    public string Describe(double refused)
    {
        var interval = (ExcludesMin, ExcludesMax) switch
        {
            (true, true) => $"above {Min:G} and below {Max:G}",
            (true, false) => $"above {Min:G} and at most {Max:G}",
            (false, true) => $"at least {Min:G} and below {Max:G}",
            (false, false) => $"from {Min:G} to {Max:G}",
        };
        return Hint is not null && refused > Max ? $"{interval} ({Hint})" : interval;
    }
}
