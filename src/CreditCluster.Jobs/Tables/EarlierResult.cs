using System.Globalization;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Formats;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Work;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables;

/// <summary>
/// Replaces the result file that a calibration's <c>startFrom</c> names by what a search needs of it: the parameters
/// and the errors of each model that was calibrated.
/// </summary>
internal static class EarlierResult
{
    public const string Key = "startFrom";
    public const string PriceError = "sumSquaredRelativeError";
    public const string VolError = "sumSquaredRelativeVolError";
    public const string ProbabilityError = "rmsProbabilityError";

    private static readonly string[] Sections = ["formatVersion", "status", "shortRate", "issuers", "indices"];

    /// <summary>Takes a file's name, or <c>{ "file": ... }</c>. Any other value is returned as it is.</summary>
    public static Node Inline(Value startFrom, FileOpener files)
    {
        var name = startFrom;
        Value? text = null;
        if (startFrom.Accept("string") is ObjectNode reference)
        {
            var fields = new Fields(startFrom, reference);
            if (fields.Optional("file") is not { } file)
                return reference;

            text = fields.Optional("text");
            fields.Finish();
            name = file;
        }

        return files.Open(startFrom, name, text, Read);
    }

    /// <summary>Most of a large result is its trades, totals and curves, which are not made into nodes.</summary>
    private static bool IsSkipped(int depth, string key) =>
        depth == 1 ? !Sections.Contains(key) : depth > 2 && key is "hazard" or "quotes";

    private static ObjectNode Read(TableSource file)
    {
        var content = TextEncoding.ToUtf8(file.Content);
        ResultSyntax.CheckHead(content, file.Name);
        var result = (ObjectNode)JsonParser.Parse(content, file.Name, IsSkipped);
        List<Member> sections = [];
        foreach (var (key, location, value) in result.Members)
        {
            var section = key switch
            {
                "shortRate" => Calibrated(value, key),
                "issuers" or "indices" => CalibratedById(ObjectAt(value, key)),
                _ => null,
            };
            if (section is not null)
                sections.Add(new Member(key, location, section));
        }

        return result with { Members = [.. sections] };
    }

    private static ObjectNode CalibratedById(ObjectNode models)
    {
        List<Member> calibrated = [];
        foreach (var member in models.Members)
        {
            if (Calibrated(member.Value, member.Key) is { } model)
                calibrated.Add(member with { Value = model });
        }

        return models with { Members = [.. calibrated] };
    }

    /// <summary>A model's parameters and errors; null if it was not calibrated, and so counts no starts.</summary>
    private static ObjectNode? Calibrated(Node node, string key)
    {
        var model = ObjectAt(node, key);
        var fit = model.At("fit") is { } written ? ObjectAt(written, "fit") : null;
        if (fit?.At("starts") is null)
            return null;

        List<Member> members =
        [
            .. model.Members.Where(member => member.Key == "parameters"),
            .. fit.Members.Where(member => member.Key is PriceError or ProbabilityError),
        ];
        if ((fit.At("optionQuotes") ?? fit.At("smile")) is { } smile)
            members.Add(MemberOf(VolError, SumSquaredVolErrors(smile)));

        return model with { Members = [.. members] };
    }

    private static NumberNode SumSquaredVolErrors(Node smile)
    {
        var columns = (smile.At("columns") as ListNode)?.Items ?? [];
        var market = Array.FindIndex(columns, column => column.AsText() == "marketVol");
        var model = Array.FindIndex(columns, column => column.AsText() == "modelVol");
        if (market < 0 || model < 0 || smile.At("rows") is not ListNode rows)
        {
            throw new InvalidJobException(
                smile.Location, "this table needs \"rows\", and the \"columns\" marketVol and modelVol");
        }

        var sum = 0.0;
        foreach (var row in rows.Items)
        {
            var cells = (row as ListNode)?.Items ?? [];
            var error = NumberAt(cells, model) / NumberAt(cells, market) - 1;
            sum += error * error;
            if (!double.IsFinite(sum))
                throw new InvalidJobException(row.Location, "this row needs a positive marketVol, and a modelVol");
        }

        return new NumberNode(smile.Location, sum.ToString("R", CultureInfo.InvariantCulture));
    }

    private static double NumberAt(Node[] cells, int column) => cells.ElementAtOrDefault(column) is NumberNode number
        ? double.Parse(number.Text, CultureInfo.InvariantCulture)
        : double.NaN;

    private static ObjectNode ObjectAt(Node node, string key) => node as ObjectNode
        ?? throw new InvalidJobException(node.Location, $"in a result, {Spelling.Quote(key)} is an object in braces");
}
