namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>Lets consecutive payoffs with equal dates, such as a swap's legs in each variant, hold one array.</summary>
internal sealed class DateSharing
{
    private double[] last = [];

    /// <summary>The array of the previous call if it has these dates, and otherwise the given one.</summary>
    public double[] Share(double[] dates)
    {
        if (!last.AsSpan().SequenceEqual(dates))
            last = dates;

        return last;
    }
}
