using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables;
using CreditCluster.Jobs.Work;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Jobs.Reading;

/// <summary>Turns a job file's tree into typed values. The file's shapes go no further than this folder.</summary>
internal static class JobReader
{
    private const int FormatVersion = 1;

    /// <summary>Stands in for a date that is wrong, so that the dates that depend on it are not reported too.</summary>
    private static readonly DateOnly AnyDay = new(2000, 1, 1);

    /// <param name="folder">Where the files that it names are; null if it may name none.</param>
    public static Job Read(Node root, string? folder)
    {
        if (root is not ObjectNode written)
            throw new InvalidJobException(root.Place, "a job is an object in braces, with \"discount\", \"issuers\" and \"trades\"");

        var problems = new Problems(root.Place.File);
        var head = new Fields(new Value(root, problems), written);
        if (head.Optional("formatVersion") is { } version && version.Whole(1, int.MaxValue) > FormatVersion)
            throw new InvalidJobException(version.Node.Place, $"formatVersion {version.Shown} needs a newer release of this program");

        var calendar = head.Optional("valuationDate") is { } date ? new JobCalendar(date.Date() ?? AnyDay) : null;
        var whole = TableFiles.WriteOut(written, new Value(root, problems) { Calendar = calendar }, folder);
        return Read(new Fields(new Value(whole, problems) { Calendar = calendar }, whole), problems);
    }

    private static Job Read(Fields job, Problems problems)
    {
        job.Optional("formatVersion");
        job.Optional("valuationDate");
        job.Optional("$schema")?.Text();
        var name = job.Optional("name")?.Text();
        var discount = DiscountReader.Read(job.Required("discount")) ?? DiscountCurve.Flat(double.NaN);
        var models = new ModelReader(job.Optional("model"));
        var issuers = IssuerReader.Read(job.Required("issuers"), discount, models);
        models.Finish();

        var modelsAreSound = problems.Reports == 0;
        var method = new MethodReader(job.Optional("method"));
        var list = job.Required("trades");
        var trades = new TradeReader(issuers, method.Named).Read(list);
        if (modelsAreSound)
        {
            foreach (var simulated in trades.Where(trade => trade.Method == PricingMethod.MonteCarlo).GroupBy(trade => trade.Issuer))
                method.CheckSimulation(issuers.GetAt(simulated.Key).Value!, simulated, list!);
        }

        var risk = ReadRisk(job.Optional("risk"));
        job.Finish();
        problems.ThrowIfAny();
        var blob = new Blob(InputFile.Checked(CompactJson.Of(job.Self.Node), $"{problems.JobFile}, with its tables written out"));
        return new Job(blob, name, [.. issuers.Values!], trades, method.Simulation, risk, problems.Notes) { Files = problems.Files };
    }

    private static RiskMeasure[] ReadRisk(Value? list) => list is null or { Node: ListNode { Items: [] } }
        ? []
        : [.. list.Items(Limits.Steps).Select(item => item.Choice<RiskMeasure>()).OfType<RiskMeasure>().Distinct().Order()];
}
