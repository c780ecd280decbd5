using CreditCluster.Jobs.Work;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Pde;
using CreditCluster.Pricing.Risk;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>The trades that one method values without paths, with their risk. As a series, it has a leaf for each.</summary>
internal sealed class UnsampledTrades(Job job, ReadyIssuer[] issuers, PricingMethod method, Trade[] trades)
{
    /// <summary>Costs are in path steps, of which a core does some hundreds of millions a second.</summary>
    public Series Series => method == PricingMethod.Pde ? new(trades.Length, Level: 2, 2e6) : new(trades.Length, Level: 10, 5e3);

    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        var slice = new ValuedTrades();
        foreach (var trade in trades.AsSpan((int)unit.First, (int)Series.LeavesUnder(unit.First, unit.Level)))
        {
            cancellation.ThrowIfCancellationRequested();
            slice.Trades.Add(Remarks.Attempt(() => Value(trade.Contract, issuers[trade.Issuer], cancellation)));
        }

        return slice.ToByteArray();
    }

    public IEnumerable<(Trade, ValuedTrade)> Report(ByteString merged) => trades.Zip(ValuedTrades.Parser.ParseFrom(merged).Trades);

    private ValuedTrade Value(Contract contract, ReadyIssuer issuer, CancellationToken cancellation)
    {
        var equation = method == PricingMethod.Pde ? new PricingEquation(contract, issuer.Modelled, job.Grid, cancellation) : null;
        var value = equation?.Valuation ?? ClosedForm.Value(contract, issuer.Modelled);
        var jumps = job.Risk.Contains(RiskMeasure.JumpToDefault);
        var risk = Sensitivities.Of(
            contract, issuer.Modelled, value, issuer.Scenarios, jumps, equation is null ? ClosedForm.Value : equation.Revalue);
        return Remarks.Of(value, risk.Select(Remarks.Of));
    }
}
