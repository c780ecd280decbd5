namespace CreditCluster.Pricing.Claims;

/// <summary>A basket's defaults that count as happening now, and whose protection is still to be paid.</summary>
/// <param name="Loss">Their loss at their mean recoveries, as a share of the basket's notional.</param>
/// <param name="LossesGivenDefault">The expected loss given default of the first, of the second, and so on.</param>
/// <param name="DependsOnOrder">Whether they include defaults of unknown order whose recoveries differ.</param>
internal sealed record PriorDefaults(double Loss, double[] LossesGivenDefault, bool DependsOnOrder)
{
    public int Count => LossesGivenDefault.Length;

    /// <summary>Defaults of which every order is equally likely.</summary>
    /// <param name="defaults">Each issuer's share of the basket's notional, and its loss given default.</param>
    public static PriorDefaults InAnyOrder((double Weight, double LossGivenDefault)[] defaults)
    {
        var meanLossGivenDefault = defaults.Select(each => each.LossGivenDefault).DefaultIfEmpty().Average();
        return new PriorDefaults(
            defaults.Sum(each => each.Weight * each.LossGivenDefault),
            Array.ConvertAll(defaults, _ => meanLossGivenDefault),
            DependsOnOrder: defaults.DistinctBy(each => each.LossGivenDefault).Count() > 1);
    }

    /// <summary>These defaults, followed at once by one more.</summary>
    public PriorDefaults Then(double weight, double lossGivenDefault) =>
        new(Loss + weight * lossGivenDefault, [.. LossesGivenDefault, lossGivenDefault], DependsOnOrder);

    /// <summary>These defaults, followed at once by others.</summary>
    public PriorDefaults Then(PriorDefaults later) => new(
        Loss + later.Loss,
        [.. LossesGivenDefault, .. later.LossesGivenDefault],
        DependsOnOrder || later.DependsOnOrder);
}
