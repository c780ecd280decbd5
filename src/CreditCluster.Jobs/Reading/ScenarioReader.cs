using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>scenarios</c>.</summary>
/// <param name="indicesById">The job's indices by id. An invalid one is null.</param>
internal sealed class ScenarioReader(IssuerNames issuerNames, OrderedDictionary<string, CreditIndex?> indicesById)
{
    private readonly Issuer[] issuers = issuerNames.Valid;
    private readonly CreditIndex[] indices = [.. indicesById.Values.OfType<CreditIndex>()];

    /// <param name="trades">The job's trades. A worker's job has only some of them.</param>
    public Scenario[] Read(Value? list, Trade[] trades, bool hasNettingSets)
    {
        var items = list?.ItemsOrEmpty(Limits.Scenarios).ToList() ?? [];
        if (items.Count == 0 || !IsWithinLimits(list!, items.Count, trades, hasNettingSets))
            return [];

        var ids = new IdRegistry("scenario");
        var checks = new ScenarioChecks(issuers, indicesById);
        List<Scenario> scenarios = [];
        foreach (var item in items)
        {
            item.Entry = new Entry("scenario") { IsSkippable = false };
            if (item.Fields() is not { } fields)
                continue;

            var id = ids.Read(fields);
            var keys = new ScenarioKeys(MoveKeys.Read(fields));
            ReadIssuers(fields.Optional("issuers"), keys);
            ReadDefaults(fields.Optional("defaults"), keys);
            fields.Finish();
            checks.Check(keys);
            scenarios.Add(keys.ToScenario(id ?? "", issuers));
        }

        checks.WarnOfUnusedKeys(list!, trades);
        return [.. scenarios];
    }

    private bool IsWithinLimits(Value list, int count, Trade[] trades, bool hasNettingSets)
    {
        var problemsBefore = list.Problems.Count;
        var isSimulated = hasNettingSets || Array.Exists(trades, trade => trade.Method == PricingMethod.MonteCarlo);
        var names = issuers.Length + indices.Length;
        var (size, noun) = trades.Length >= names ? (trades.Length, "trades") : (names, "issuers");
        if (isSimulated && count > Limits.SimulatedScenarios)
        {
            list.Report(
                $"{count:N0} scenarios are more than the limit of {Limits.SimulatedScenarios:N0} for a job with " +
                "simulated trades or netting sets");
        }
        else if ((long)size * count > Limits.ScenarioProfits)
        {
            list.Report(
                $"{size:N0} {noun} in {count:N0} scenarios are past the limit of {Limits.ScenarioProfits:N0} for " +
                $"{noun} × scenarios; divide the scenarios among several jobs");
        }

        return list.Problems.Count == problemsBefore;
    }

    /// <summary>Reads the keys of single issuers and indices. An id that is both moves both.</summary>
    private void ReadIssuers(Value? byId, ScenarioKeys scenario)
    {
        foreach (var (id, value) in byId?.Members(Limits.Issuers + Limits.Indices) ?? [])
        {
            if (value.Fields() is not { } fields)
                continue;

            var keys = MoveKeys.Read(fields);
            fields.Finish();
            var isIndex = indicesById.TryGetValue(id, out var index);
            if (index is not null)
                scenario.OfIndices[index.Position] = keys;

            if (!TryChange(scenario, id, _ => keys) && !isIndex)
                ReportUnknown(value, id, indicesById.Keys);
        }
    }

    private void ReadDefaults(Value? list, ScenarioKeys scenario)
    {
        foreach (var item in list?.ItemsOrEmpty(Limits.Issuers) ?? [])
        {
            if (item.Text() is not { } id || TryChange(scenario, id, keys => keys with { Defaults = true }))
                continue;

            if (indicesById.ContainsKey(id))
                item.Report($"{item.Display} is an index, which cannot default; list the constituents that do");
            else
                ReportUnknown(item, id, []);
        }
    }

    /// <summary>Changes the keys of the issuer, or of all the copies, that an id stands for.</summary>
    /// <returns>False if no issuer has the id. One that is skipped has it, and is passed over.</returns>
    private bool TryChange(ScenarioKeys scenario, string id, Func<MoveKeys, MoveKeys> change)
    {
        if (issuerNames.Find(id) is not { } named)
            return false;

        var byPosition = named.IsBaseId ? scenario.OfAllCopies : scenario.OfIssuers;
        if (named.Count > 0)
            byPosition[named.First] = change(byPosition.GetValueOrDefault(named.First, MoveKeys.None));

        return true;
    }

    private void ReportUnknown(Value place, string id, IReadOnlyCollection<string> indexIds)
    {
        // A job without any issuer or index has been refused for that.
        if (!issuerNames.IsEmpty || indicesById.Count > 0)
            issuerNames.ReportUnknown(id, place, indexIds);
    }
}
