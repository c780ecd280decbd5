using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation.Payoffs;

namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>A control variate on one date, as a payoff whose mean is 0.</summary>
/// <param name="observesRate">Whether the control variate observes the short rate, and not the issuer.</param>
internal sealed class ControlPayoff(double date, IControlVariate control, bool observesRate = false) : IPayoff
{
    /// <summary>The most dates on which a contract has control variates. More would cost more than they gain.</summary>
    private const int MaxDates = 3;

    public int Rows => control.Rows;

    public double[] Dates { get; } = [date];

    public double[] StateDates => Dates;

    /// <summary>The control variates that suit a contract's claims.</summary>
    public static IEnumerable<IPayoff> For(Contract contract, Claim[] claims, ModelledIssuer issuer)
    {
        var market = issuer.Market;
        var hasOnlyLegs = claims.All(claim => claim is Leg or RecoveryOfMarketValue);

        IEnumerable<IControlVariate> ControlsOf(Dynamics? dynamics, double date)
        {
            if (dynamics is null)
                return [];

            return hasOnlyLegs ? dynamics.LegControls(date) : dynamics.StateControls(date);
        }

        IEnumerable<IPayoff> PayoffsOn(double date) =>
        [
            .. ControlsOf(issuer.Dynamics, date).Select(control => new ControlPayoff(date, control)),
            .. ControlsOf(issuer.Rate?.Dynamics, date)
                .Select(control => new ControlPayoff(date, control, observesRate: true)),
        ];

        IPayoff ForwardOf(double expiry, Leg underlying)
        {
            var mean = LegPricer.PresentValue(underlying, market.Discount, market.Survival);
            return new ControlPayoff(expiry, new ForwardControl(issuer.ValueOn(expiry, underlying), mean));
        }

        // The chosen dates are spread evenly through the contract's, and include the last.
        double[] dates = [.. contract.Dates.Where(date => date > 0)];
        var chosenDates = Enumerable.Range(1, MaxDates)
            .Select(part => dates[(part * dates.Length - 1) / MaxDates])
            .Distinct();
        IPayoff[] modelControls = [.. chosenDates.SelectMany(PayoffsOn)];

        // Where a model offers no control variates, the forward's mean on its paths is not known exactly either.
        if (modelControls.Length == 0 || issuer.Rate is not null)
            return modelControls;

        return claims.OfType<EuropeanOption>().Select(option => ForwardOf(option.Expiry, option.Underlying))
            .Concat(claims.OfType<PoolOption>().Select(option => ForwardOf(option.Expiry, option.Survivor)))
            .Concat(modelControls);
    }

    public void Evaluate<T>(
        Observation[] observations, ReadOnlySpan<int> dateIndices, ReadOnlySpan<Row> values, Row[] scratch)
        where T : unmanaged, ILanes<T>
    {
        var observation = observations[dateIndices[0]];
        control.Evaluate<T>(observesRate ? observation.Rate! : observation, values);
    }
}
