using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.SquareRoot;
using static System.FormattableString;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>The JCIR++ dynamics of one issuer: a square-root process with jumps, and an optional shift.</summary>
internal sealed class JcirDynamics(SquareRootProcess process, IntensityShift? shift)
    : SquareRootDynamics(process, shift?.Shifted ?? process)
{
    public override IntensityShift? Shift => shift;

    public override double Value(PoolOption option, DiscountCurve discount) =>
        new PoolOptionPricer(Process, this, discount, option.Expiry, option.Names).Value(option);

    public override IEnumerable<Warning> Warnings(double horizon)
    {
        // The whole of the market's curve is checked, however short the trades are.
        if (Process.FellerFailsFrom(Math.Max(horizon, shift?.LastKnot ?? 0)) is { } time)
        {
            var diffusion = Process.After(time);
            var from = time > 0 ? Invariant($" from year {time:G4}") : "";
            yield return new Warning(
                "feller",
                Invariant($"2κμ = {2 * diffusion.Inflow:G4} is below ν² = {diffusion.Variance:G4}{from}, ")
                + "so the square-root process can reach zero");
        }

        if (shift?.NegativeMinimum(horizon) is { } lowest)
        {
            yield return new Warning(
                "negativeShift",
                Invariant($"the shift falls to {lowest.Value:G3} near year {lowest.Time:0.##}, ")
                + "so the intensity can be negative");
        }
    }
}
