using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads trades, and settles each one's issuer and method.</summary>
/// <param name="named">The method that the job insists on, if any.</param>
internal sealed class TradeReader(OrderedDictionary<string, Issuer?> issuers, ShortRate? rate, PricingMethod? named)
{
    private readonly Ids ids = new("trade");
    private readonly List<Trade> trades = [];

    public Trade[] Read(Value? list)
    {
        foreach (var fields in list?.Objects(Limits.Trades) ?? [])
            Read(fields);

        return [.. trades];
    }

    private string Refusal(Contract contract, PricingMethod[] able)
    {
        var setting = rate is not null && rate.Affects(contract) ? "this model with a random short rate" : "this model";
        return named is { } insisted && able.Length > 0
            ? $"the method \"{Names.Of(insisted)}\" cannot value this trade in {setting}; " +
              $"{string.Join(", ", able.Select(method => Spelling.Quote(Names.Of(method))))} and \"auto\" can"
            : $"no method can value this trade in {setting}; docs/methods.md lists the models that serve it";
    }

    private void Read(Fields fields)
    {
        var (item, reports) = (fields.Self, fields.Self.Problems.Reports);
        var isForAll = fields.Optional("issuer")?.Node is TextNode { Text: IssuerReader.Every };
        var id = ids.Read(fields, claims: !isForAll);
        var names = isForAll ? issuers.Values : (IEnumerable<Issuer?>)[ReadIssuer(fields)];
        if (ContractReader.Read(fields) is not { } contract)
        {
            fields.Abandon();
            return;
        }

        fields.Finish();
        if (trades.Count + names.Count() > Limits.Trades)
        {
            item.Report($"with one for each issuer, there are more trades than the limit of {Limits.Trades:N0}");
            return;
        }

        var isSound = id is not null && item.Problems.Reports == reports;
        foreach (var issuer in names.OfType<Issuer>())
        {
            var methods = issuer.Model.Methods(contract, rate);
            var own = isForAll ? $"{id}/{issuer.Id}" : id!;
            if (methods.Length == 0 || (named is { } insisted && !methods.Contains(insisted)))
                item.Report(Refusal(contract, methods));
            else if (isSound && (!isForAll || ids.Claim(own, item)))
                trades.Add(new Trade(own, issuers.IndexOf(issuer.Id), contract, named ?? methods[0]));

            if (item.Problems.Reports > reports)
                return;
        }
    }

    private Issuer? ReadIssuer(Fields trade)
    {
        var name = trade.Optional("issuer");
        if (name is not null)
            return issuers.Count > 0 && name.TryLookUp(issuers, "issuer", out var issuer) ? issuer : null;

        if (issuers.Count > 1)
            trade.Miss("issuer", $"\"issuer\" is missing, and the job has more than one; \"{IssuerReader.Every}\" stands for each");

        return issuers.Count == 1 ? issuers.GetAt(0).Value : null;
    }
}
