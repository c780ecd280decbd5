using CsCheck;

namespace CreditCluster.Pricing.Tests;

/// <summary>Random parameters for the properties.</summary>
internal static class Draw
{
    /// <summary>As a desk might meet them, with Feller's condition met or not, and jumps or none.</summary>
    public static Gen<JcirModel> Jcir { get; } = Gen.Select(
        Between(1e-3, 0.1), Between(0.05, 1.5), Between(5e-3, 0.08), Between(0.03, 0.3), OrZero(Between(0.1, 3)), Between(1e-3, 0.03),
        (initial, kappa, mu, nu, alpha, gamma) => new JcirModel(initial, kappa, mu, nu, alpha, gamma));

    /// <summary>Uniform in the logarithm. CsCheck's own doubles favour round numbers.</summary>
    public static Gen<double> Between(double least, double most) => Gen.Double.Unit.Select(share => least * Math.Pow(most / least, share));

    public static Gen<double> OrZero(Gen<double> values) => Gen.Frequency((1, Gen.Const(0.0)), (4, values));
}
