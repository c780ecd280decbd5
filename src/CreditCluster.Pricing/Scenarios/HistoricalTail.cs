namespace CreditCluster.Pricing.Scenarios;

/// <summary>
/// The worst of some equally likely scenarios: those that together have the probability 1 − confidence. The value at
/// risk and the expected shortfall are defined as for a basket's loss (Acerbi and Tasche, 2002).
/// </summary>
public sealed class HistoricalTail
{
    /// <summary>A tail that falls short of a whole number of scenarios by no more than this has that number.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The scenarios from the worst on, with their shares of the tail. The last is partly in it.</summary>
    private readonly (int Scenario, double Share)[] shares;

    /// <summary>Finds the tail. Of scenarios with equal profits, the earlier counts as the worse.</summary>
    public HistoricalTail(double[] profits, double confidence)
    {
        var size = profits.Length * (1 - confidence);
        var wholeCount = Math.Min((int)(size + Tolerance), profits.Length - 1);
        size = Math.Max(size, wholeCount);
        var worst = Enumerable.Range(0, profits.Length).OrderBy(scenario => profits[scenario]).Take(wholeCount + 1);
        shares = [.. worst.Select((scenario, rank) => (scenario, Math.Min(size - rank, 1) / size))];
    }

    /// <summary>The least number of scenarios of which a whole one lies in the tail.</summary>
    public static long MinScenarios(double confidence) => (long)Math.Ceiling((1 - Tolerance) / (1 - confidence));

    /// <summary>The scenario whose loss is the value at risk: the least loss that is not exceeded too often.</summary>
    public int ValueAtRiskScenario => shares[^1].Scenario;

    /// <summary>
    /// The mean over the tail of a number that is given by scenario. That of the losses is the expected shortfall, and
    /// that of a part's losses is the part's contribution to it.
    /// </summary>
    public double Mean(Func<int, double> ofScenario) => shares.Sum(each => each.Share * ofScenario(each.Scenario));
}
