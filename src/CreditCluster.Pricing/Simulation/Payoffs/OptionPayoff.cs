using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>At expiry the underlying's value is known from the state, so paths need go no further.</summary>
internal sealed class OptionPayoff(Option option, ModelledIssuer issuer) : IPayoff
{
    private readonly StateValue underlying = StateValue.Of(option.Underlying, option.Expiry, issuer);

    public double[] Dates { get; } = [option.Expiry];

    public double[] StateDates => Dates;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(Observation[] observations, ReadOnlySpan<int> places, ReadOnlySpan<Row> values, Row[] scratch)
        where T : unmanaged, ILanes<T>
    {
        var atExpiry = observations[places[0]];
        underlying.Evaluate<T>(atExpiry, values[0]);
        foreach (ref var value in values[0].As<T>())
            value = Elementary.AtLeast(value, 0);

        atExpiry.Weigh<T>(values[0]);
    }
}
