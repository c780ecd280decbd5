using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Paths;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Checks that a netting set's trades and parties can be simulated together.</summary>
/// <param name="issuers">The job's issuers.</param>
/// <param name="scheme">The job's scheme; null if a model is invalid, so that nothing can be said of it.</param>
/// <param name="isCalibrated">True if the models' parameters are unknown until the job runs.</param>
internal sealed class NettingSetChecks(Issuer[] issuers, Scheme? scheme, bool isCalibrated)
{
    /// <summary>Checks that the trades are swaps in one currency.</summary>
    public void CheckTrades(SelectedTrade[] trades, Fields set)
    {
        var place = set.Optional("trades") ?? set.Self;
        var others = Array.FindAll(trades, trade => trade.Labels.Type is not (null or "cds"));
        if (others is [var other, ..])
        {
            var more = others.Length > 1 ? $", and {others.Length - 1:N0} more are not \"cds\"" : "";
            var remedy = set.Has("trades") ? "" : "; without \"trades\" it holds all the job's";
            place.Report(
                $"a set holds only \"cds\" trades, but {Spelling.Quote(other.Id!)} has the type " +
                $"\"{other.Labels.Type}\"{more}{remedy}");
        }

        var live = trades.Select(trade => trade.Trade).OfType<Trade>().Where(trade => trade.Issuers.Length == 1);
        var currencies = live.DistinctBy(trade => issuers[trade.Issuers[0]].Inputs.Discount).Take(2).ToList();
        if (currencies is [var first, var second])
        {
            place.Report(
                $"the trades {WithCurrency(first)} and {WithCurrency(second)} are in different currencies, and a " +
                "set has one");
        }
    }

    /// <summary>Checks that a party is alive, and that no trade of the set is on it.</summary>
    public void CheckParty(int party, SelectedTrade[] trades, Value place)
    {
        bool IsOnParty(SelectedTrade trade) => trade.Trade switch
        {
            { Issuers: [var issuer] } => issuer == party,
            { Terms: ExpiredTrade } => trade.WrittenIssuer == issuers[party].Id,
            _ => false,
        };

        if (issuers[party].HasDefaulted)
            place.Report($"{place.Display} has defaulted, so the set has been closed out");

        if (Array.Find(trades, IsOnParty) is { Id: { } id })
            place.Report($"{place.Display} cannot be a party: it is the issuer of the trade {Spelling.Quote(id)}");
    }

    /// <summary>Checks the models of a set's issuers and parties, and reports the first that does not serve.</summary>
    /// <param name="horizon">The set's last date.</param>
    public void CheckModels(IEnumerable<int> members, double horizon, Value place)
    {
        var simulated = members.Select(member => issuers[member]);
        foreach (var issuer in simulated.DistinctBy(issuer => issuer.Model, ReferenceEqualityComparer.Instance))
        {
            if (Objection(issuer.Model, horizon) is not { } objection)
                continue;

            place.Report($"for issuer {Spelling.Quote(issuer.Id)}, {objection}");
            return;
        }
    }

    /// <summary>Warns of each defaulted issuer whose swaps the set holds.</summary>
    public void WarnOfDefaults(SelectedTrade[] trades, Value place)
    {
        var settled = trades.Select(trade => trade.Trade!).Where(trade => trade.Terms is ContractAfterDefault);
        foreach (var issuer in settled.Select(trade => trade.Issuers[0]).Distinct())
        {
            place.Warn(
                "issuerDefaulted",
                $"{issuers[issuer].Id} has defaulted, so the protection on it counts as settled, and adds no exposure");
        }
    }

    private string? Objection(CreditModel model, double horizon)
    {
        if (model is not (JcirModel or DeterministicModel))
            return "a netting set needs the model \"jcir\", or no model";

        var beforeRun = isCalibrated ? model.Uncalibrated() : model;
        return scheme is { } known && beforeRun.SchemeError(known, horizon, rate: null) is { } error
            ? $"the scheme {error}"
            : null;
    }

    private string WithCurrency(Trade trade) =>
        Spelling.Quote(trade.Id) + (trade.CurrencyAmong(issuers) is { } currency ? $" ({currency})" : "");
}
