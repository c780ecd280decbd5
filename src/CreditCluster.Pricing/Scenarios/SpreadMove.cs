namespace CreditCluster.Pricing.Scenarios;

/// <summary>The move of one credit spread: the factor first, and then the shift.</summary>
/// <param name="Shift">As a decimal, so that a basis point is 0.0001.</param>
public readonly record struct SpreadMove(double Factor, double Shift)
{
    public static SpreadMove None => new(Factor: 1, Shift: 0);

    public bool IsNone => Factor == 1 && Shift == 0;

    public double Apply(double spread) => Factor * spread + Shift;
}
