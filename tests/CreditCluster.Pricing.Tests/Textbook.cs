using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CreditCluster.Pricing.Tests;

/// <summary>Options on zero-coupon bonds as Brigo and Mercurio (2006, chapter 3) give them, on MathNet's special functions.</summary>
internal static class Textbook
{
    public static (double A, double B) CirBond(double kappa, double mu, double nu, double tau)
    {
        var h = Math.Sqrt(kappa * kappa + 2 * nu * nu);
        var denominator = 2 * h + (kappa + h) * (Math.Exp(h * tau) - 1);
        var a = Math.Pow(2 * h * Math.Exp((kappa + h) * tau / 2) / denominator, 2 * kappa * mu / (nu * nu));
        return (a, 2 * (Math.Exp(h * tau) - 1) / denominator);
    }

    public static double CirPrice(double y, double kappa, double mu, double nu, double tau) =>
        CirBond(kappa, mu, nu, tau).A * Math.Exp(-CirBond(kappa, mu, nu, tau).B * y);

    public static double CirOption(bool isCall, double y, double kappa, double mu, double nu, double expiry, double maturity, double strike)
    {
        var h = Math.Sqrt(kappa * kappa + 2 * nu * nu);
        var (rho, psi) = (2 * h / (nu * nu * (Math.Exp(h * expiry) - 1)), (kappa + h) / (nu * nu));
        var (a, b) = CirBond(kappa, mu, nu, maturity - expiry);
        double Exercised(double sum) => NoncentralChiSquare(
            isCall, 2 * Math.Log(a / strike) / b * sum, 4 * kappa * mu / (nu * nu), 2 * rho * rho * y * Math.Exp(h * expiry) / sum);

        var bond = CirPrice(y, kappa, mu, nu, maturity) * Exercised(rho + psi + b);
        return (isCall ? 1 : -1) * (bond - strike * CirPrice(y, kappa, mu, nu, expiry) * Exercised(rho + psi));
    }

    /// <summary>On a flat curve.</summary>
    public static double HullWhitePut(double rate, double kappa, double sigma, double expiry, double maturity, double strike)
    {
        var deviation =
            sigma * Math.Sqrt((1 - Math.Exp(-2 * kappa * expiry)) / (2 * kappa)) * (1 - Math.Exp(-kappa * (maturity - expiry))) / kappa;
        var (cash, bond) = (strike * Math.Exp(-rate * expiry), Math.Exp(-rate * maturity));
        var h = Math.Log(bond / cash) / deviation + deviation / 2;
        return cash * Normal.CDF(0, 1, deviation - h) - bond * Normal.CDF(0, 1, -h);
    }

    private static double NoncentralChiSquare(bool isBelow, double x, double degrees, double noncentrality)
    {
        if (x <= 0)
            return isBelow ? 0 : 1;

        var (mean, reach) = (noncentrality / 2, 12 * Math.Sqrt(noncentrality) + 40);
        return Enumerable.Range((int)Math.Max(mean - reach, 0), (int)(2 * reach)).Sum(n => Poisson.PMF(mean, n) * (isBelow
            ? SpecialFunctions.GammaLowerRegularized(degrees / 2 + n, x / 2)
            : SpecialFunctions.GammaUpperRegularized(degrees / 2 + n, x / 2)));
    }
}
