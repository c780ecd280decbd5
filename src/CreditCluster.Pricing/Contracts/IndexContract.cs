using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Contracts;

/// <summary>A trade on a credit index.</summary>
/// <param name="Schedule">The dates of the swap, or of an option's underlying swap, which starts at expiry.</param>
/// <param name="Notional">The notional at the index's launch; negative for sold protection or a sold option.</param>
public abstract record IndexContract(CdsSchedule Schedule, double Notional) : Instrument
{
    public override IEnumerable<double> Dates => Schedule.Dates;

    public override double Maturity => Schedule.Maturity;
}
