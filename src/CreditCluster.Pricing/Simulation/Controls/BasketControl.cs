using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>
/// A control variate: the basket's loss, or its number of defaults, up to a time. The mean follows from the
/// issuers' own curves.
/// </summary>
internal sealed record BasketControl(double Time, bool IsLoss, double Mean)
{
    /// <summary>The times of a contract's control variates.</summary>
    /// <remarks>A portfolio's loss has none at its horizon, where the mean is its own closed form.</remarks>
    public static double[] TimesFor(BasketContract contract, SimulationSettings settings) => contract switch
    {
        _ when !settings.UsesControls => [],
        PortfolioLoss => [contract.Maturity / 2],
        _ => [contract.Maturity / 2, contract.Maturity],
    };

    /// <summary>The control variates that suit a contract.</summary>
    public static BasketControl[] For(BasketContract contract, Basket basket, SimulationSettings settings)
    {
        var isLoss = contract is Tranche or PortfolioLoss;

        double PerDefault(Constituent constituent) =>
            isLoss ? constituent.Weight * constituent.MeanLossGivenDefault : 1;

        double Mean(double time) => basket.Constituents.Sum(constituent =>
            constituent.Count * constituent.Survival.DefaultProbability(time) * PerDefault(constituent));

        return Array.ConvertAll(TimesFor(contract, settings), time => new BasketControl(time, isLoss, Mean(time)));
    }
}
