using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Discount;
using CreditCluster.Jobs.Tables.History;
using CreditCluster.Jobs.Tables.Indices;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.NettingSets;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Jobs.Tables.Scenarios;
using CreditCluster.Jobs.Tables.Trades;

namespace CreditCluster.Jobs.Tables;

/// <summary>
/// Replaces each <c>{ "file": ... }</c> in a job by the equivalent JSON. A job with tables is then checked, and sent
/// to the cluster, like any other job.
/// </summary>
internal static class TableFiles
{
    /// <summary>Returns the job with its tables inlined.</summary>
    /// <param name="folder">The folder that file names are relative to; null if no file may be opened.</param>
    public static ObjectNode Inline(ObjectNode job, Value root, string? folder)
    {
        var files = new FileOpener(folder);
        var withStart = Replace(job, root, "calibration", calibration => InlineStart(calibration, files));
        var withCurves = Replace(withStart, root, "discount", discount => InlineDiscount(discount, files));
        var facts = JobFacts.Of(job, withCurves.At("discount"), root.Today);
        var withIssuers = Replace(withCurves, root, "issuers", issuers => InlineIssuers(issuers, facts, files));
        var withIndices = Replace(withIssuers, root, "indices", indices => InlineIndices(indices, facts, files));
        var allFacts = facts.With(withIndices.At("issuers"), withIndices.At("indices"));
        var withScenarios = Replace(withIndices, root, "scenarios", list => InlineScenarios(list, withIndices, files));
        var withSets = Replace(withScenarios, root, "nettingSets", sets => InlineSets(sets, withIndices, facts, files));
        var tradeFacts = allFacts.WithTagsOf(withSets.At("nettingSets"));
        var withTrades = Replace(withSets, root, "trades", trades => InlineTrades(trades, tradeFacts, files));
        return Replace(withTrades, root, "history", history => InlineHistory(history, withTrades, allFacts, files));
    }

    private static ObjectNode Replace(ObjectNode job, Value root, string key, Func<Value, Node> inline) => job with
    {
        Members = Array.ConvertAll(
            job.Members,
            member => member.Key == key ? member with { Value = inline(new Value(member.Value, root, key)) } : member),
    };

    private static IEnumerable<Value> ItemsOf(ListNode list, Value owner) =>
        list.Items.Select((item, index) => new Value(item, owner, key: null, index));

    /// <summary>Refuses a text in place of a list, which is likely a file's name. Returns any other value.</summary>
    private static Node RefuseBareName(Value list)
    {
        const string Wanted = "a list in square brackets, or a table as { \"file\": ... }";
        return list.Node is TextNode ? list.Refuse(Wanted, new UnreadableNode(list.Node.Location)) : list.Node;
    }

    private static Node InlineStart(Value calibration, FileOpener files) => calibration.Node is ObjectNode keys
        ? Replace(keys, calibration, EarlierResult.Key, startFrom => EarlierResult.Inline(startFrom, files))
        : calibration.Node;

    private static Node InlineDiscount(Value discount, FileOpener files)
    {
        if (discount.Node is not ListNode list)
            return InlineCurves(discount, files);

        // One file may give the curves of several currencies.
        var curves = ItemsOf(list, discount).SelectMany(item => InlineCurves(item, files) switch
        {
            ListNode several when item.Node is ObjectNode => several.Items,
            var one => [one],
        });
        return list with { Items = [.. curves] };
    }

    private static Node InlineCurves(Value curve, FileOpener files)
    {
        if (curve.Node is not ObjectNode reference || reference.At("file") is null)
            return curve.Node;

        return files.Read(curve, reference, fields =>
        {
            var reader = new DiscountFile(fields);
            return (DiscountTable.Kind, reader.Read);
        });
    }

    private static Node InlineIssuers(Value issuers, JobFacts job, FileOpener files)
    {
        var details = new IssuerFiles(job, files);
        if (issuers.Node is ListNode list)
            return list with { Items = [.. ItemsOf(list, issuers).Select(details.InlineOwn)] };

        if (issuers.Node is not ObjectNode reference)
            return RefuseBareName(issuers);

        return files.ReadTable(issuers, reference, fields =>
        {
            var reader = new IssuerTable(fields, job, details);
            return (reader.Kind, reader.Read);
        });
    }

    private static Node InlineIndices(Value indices, JobFacts job, FileOpener files)
    {
        if (indices.Node is ListNode list)
        {
            var details = new IndexFiles(IndexIds.Of(list.Items, job), job, files);
            return list with { Items = [.. ItemsOf(list, indices).Select(details.InlineOwn)] };
        }

        if (indices.Node is not ObjectNode reference)
            return RefuseBareName(indices);

        return files.ReadTable(indices, reference, fields =>
        {
            var reader = new IndexTable(fields, job, files);
            return (reader.Kind, reader.Read);
        });
    }

    private static Node InlineScenarios(Value scenarios, ObjectNode job, FileOpener files)
    {
        if (scenarios.Node is not ObjectNode reference)
            return RefuseBareName(scenarios);

        var reader = new ScenarioTable(job);
        return files.ReadTable(scenarios, reference, _ => (reader.Kind, reader.Read));
    }

    private static Node InlineSets(Value sets, ObjectNode job, JobFacts facts, FileOpener files)
    {
        if (sets.Node is not ObjectNode reference)
            return RefuseBareName(sets);

        var reader = new NettingSetTable(job, facts);
        return files.ReadTable(sets, reference, _ => (reader.Kind, reader.Read));
    }

    private static Node InlineHistory(Value history, ObjectNode job, JobFacts facts, FileOpener files)
    {
        if (history.Node is not ObjectNode reference || reference.At("file") is null)
            return history.Node;

        return files.Read(history, reference, fields =>
        {
            var reader = new HistoryTable(fields, new HistoryNames(job.At("issuers"), facts.Indices));
            return (reader.Kind, reader.Read);
        });
    }

    private static Node InlineTrades(Value trades, JobFacts job, FileOpener files)
    {
        if (trades.Node is not ObjectNode reference)
            return RefuseBareName(trades);

        return files.ReadTable(trades, reference, fields =>
        {
            var reader = new TradeTable(fields, job);
            return (reader.Kind, reader.Read);
        });
    }
}
