using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Turns a job file's tree into typed values. The file's shapes go no further than this folder.</summary>
internal static class JobReader
{
    private const int FormatVersion = 1;

    public static Job Read(Node root)
    {
        if (root is not ObjectNode node)
            throw new InvalidJobException(root.Place, "a job is an object in braces, with \"discount\", \"issuers\" and \"trades\"");

        var problems = new Problems();
        var job = new Fields(new Value(root, problems), node);
        if (job.Optional("formatVersion") is { } version && version.Whole(1, int.MaxValue) > FormatVersion)
            throw new InvalidJobException(version.Node.Place, $"formatVersion {version.Shown} needs a newer release of this program");

        job.Optional("$schema")?.Text();
        var name = job.Optional("name")?.Text();
        var discount = DiscountReader.Read(job.Required("discount"));
        var models = new ModelReader(job.Optional("model"));
        var issuers = IssuerReader.Read(job.Required("issuers"), models);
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

        job.Finish();
        problems.ThrowIfAny();
        return new Job(new Blob(CompactJson.Of(root)), name, discount!, [.. issuers.Values!], trades, method.Simulation);
    }
}
