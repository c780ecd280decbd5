namespace CreditCluster.Pricing.Market;

/// <summary>
/// The Gaussian copula's correlation for each tranche that attaches at 0, by its detachment. It is linear between its
/// points and flat outside them.
/// </summary>
public sealed class BaseCorrelations
{
    /// <param name="points">At least one point. The detachments differ, and the correlations are from 0 to 1.</param>
    public BaseCorrelations((double Detachment, double Correlation)[] points)
    {
        if (points.Length == 0 || !Array.TrueForAll(points, point => point.Correlation is >= 0 and <= 1))
            throw new ArgumentException("Base correlations need a point, and must be from 0 to 1.", nameof(points));

        Points = [.. points.OrderBy(point => point.Detachment)];
    }

    /// <summary>The points, in order of detachment.</summary>
    public (double Detachment, double Correlation)[] Points { get; }

    /// <summary>The correlation of the tranche from 0 to a detachment.</summary>
    public double At(double detachment)
    {
        var next = Array.FindIndex(Points, point => point.Detachment > detachment);
        if (next <= 0)
            return next == 0 ? Points[0].Correlation : Points[^1].Correlation;

        var left = Points[next - 1];
        var right = Points[next];
        var share = (detachment - left.Detachment) / (right.Detachment - left.Detachment);
        return Math.Clamp(left.Correlation + share * (right.Correlation - left.Correlation), 0, 1);
    }

    /// <summary>The curve with the same amount added to every point, each of which is kept from 0 to 1.</summary>
    public BaseCorrelations ShiftedBy(double shift) =>
        new(Array.ConvertAll(Points, point => (point.Detachment, Math.Clamp(point.Correlation + shift, 0, 1))));
}
