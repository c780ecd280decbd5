using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>How the deterministic part ψ of the intensity is chosen.</summary>
public enum Shift
{
    /// <summary>So that the model's survival is the issuer's curve at every time.</summary>
    Curve,
    None,
}

/// <summary>
/// JCIR++ (Brigo and El-Bachir, 2006): λ = y + ψ(t), dy = κ(μ − y)dt + ν√y dZ + dJ, where J jumps at a constant rate by
/// exponential amounts.
/// </summary>
public sealed record JcirModel(
    double Initial,
    Steps MeanReversion,
    Steps LongRunMean,
    Steps Volatility,
    double JumpRate = 0,
    double JumpMean = 0,
    Shift Shift = Shift.None) : CreditModel
{
    public override bool HasClosedForm(Contract contract) => !contract.HasOptionality;

    /// <summary>The first time before <paramref name="horizon"/> from which 2κμ &lt; ν², so that y can reach zero.</summary>
    public double? FellerFailsFrom(double horizon)
    {
        foreach (var time in Knots().Prepend(0).TakeWhile(time => time < horizon))
        {
            if (!DiffusionAfter(time).MeetsFeller)
                return time;
        }

        return null;
    }

    internal double[] Knots() => [.. MeanReversion.Knots.Union(LongRunMean.Knots).Union(Volatility.Knots).Order()];

    internal SquareRootDiffusion DiffusionAfter(double time) =>
        new(MeanReversion.After(time), LongRunMean.After(time), Volatility.After(time));

    internal override Dynamics Fit(HazardCurve? curve) =>
        new JcirDynamics(this, Shift == Shift.None ? null : curve ?? throw new ArgumentNullException(nameof(curve)));
}
