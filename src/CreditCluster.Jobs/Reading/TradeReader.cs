using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads trades, and settles each one's issuer and method.</summary>
/// <param name="named">The method that the job insists on, if any.</param>
internal sealed class TradeReader(OrderedDictionary<string, Issuer?> issuers, PricingMethod? named)
{
    private readonly Ids ids = new("trade");

    public Trade[] Read(Value? list) => [.. (list?.Items(Limits.Trades) ?? []).Select(ReadTrade).OfType<Trade>()];

    private Trade? ReadTrade(Value item)
    {
        if (item.Fields() is not { } fields)
            return null;

        var reports = item.Problems.Reports;
        var id = ids.Read(fields);
        var issuer = ReadIssuer(fields);
        var contract = ContractReader.Read(fields);
        if (contract is null)
        {
            fields.Abandon();
            return null;
        }

        fields.Finish();
        var method = issuer is null ? default : ChooseMethod(item, contract, issuer);
        return id is not null && issuer is not null && item.Problems.Reports == reports
            ? new Trade(id, issuers.IndexOf(issuer.Id), contract, method)
            : null;
    }

    private Issuer? ReadIssuer(Fields trade)
    {
        var name = trade.Optional("issuer");
        if (name is not null)
            return issuers.Count > 0 && name.TryLookUp(issuers, "issuer", out var issuer) ? issuer : null;

        if (issuers.Count > 1)
            trade.Miss("issuer", "\"issuer\" is missing, and the job has more than one");

        return issuers.Count == 1 ? issuers.GetAt(0).Value : null;
    }

    private PricingMethod ChooseMethod(Value trade, Contract contract, Issuer issuer)
    {
        var best = issuer.Model.HasClosedForm(contract) ? PricingMethod.Analytic : PricingMethod.MonteCarlo;
        if (named == PricingMethod.Analytic && best != named)
            trade.Report("the method \"analytic\" cannot value this trade in this model; \"monteCarlo\" and \"auto\" can");

        return named ?? best;
    }
}
