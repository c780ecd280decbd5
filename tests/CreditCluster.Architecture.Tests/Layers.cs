namespace CreditCluster.Architecture.Tests;

/// <summary>Which project and which folder may use which. docs/architecture.md says what belongs in each.</summary>
internal static class Layers
{
    /// <summary>Stands for the files beside a project's .csproj.</summary>
    public const string Root = "(root)";

    /// <summary>For each project, the others that its code may use.</summary>
    public static readonly Dictionary<string, string[]> Projects = new()
    {
        ["Numerics"] = [],
        ["Work"] = [],
        ["Cluster"] = ["Work"],
        ["Pricing"] = ["Numerics"],
        ["Jobs"] = ["Numerics", "Work", "Pricing"],
        ["Reports"] = ["Work", "Pricing", "Jobs"],
        ["Api"] = ["Work", "Cluster", "Pricing", "Jobs"],
        ["Server"] = ["Work", "Cluster", "Jobs", "Reports"],
        ["Cli"] = ["Work", "Cluster", "Pricing", "Jobs", "Reports", "Server"],
    };

    /// <summary>
    /// For each project, its folders from the lowest layer to the highest. A folder may use those of lower layers.
    /// Folders that share a layer, written in one string, may not use each other.
    /// </summary>
    public static readonly Dictionary<string, string[]> Folders = new()
    {
        ["Numerics"] = ["Lanes", "Functions", "Algebra", "RandomNumbers", "Optimisation Statistics"],
        ["Work"] = [Root],
        ["Cluster"] =
        [
            Root, "Storage", "Wire", "Workers", "Aggregation", "Coordination", "Leadership", "Bookkeeping", "Remote",
            "Hosting",
        ],
        ["Pricing"] =
        [
            Root, "Curves", "Claims", "Formulas", "Market", "Contracts Paths", "Modelling", "Risk", "Scenarios",
            "Analytic Pde Simulation Exposure", "Calibration",
            "Models.SquareRoot Models.HullWhite Models.Lognormal Models.Passage Models.Copula Models.Bessel",
            "Models.Jcir Models.JumpSquareRoot", "Models.AffinePortfolio", "Indices",
        ],
        ["Jobs"] =
        [
            "Syntax", "Checking", "Tables.Cells", "Tables.Formats", "Tables.Parquet", "Tables.Layout", "Tables.Columns",
            "Tables.References", "Tables.Discount Tables.Scenarios Tables.NettingSets", "Tables.Issuers", "Tables.Indices",
            "Tables.Trades Tables.History", "Tables", "Definition", "Reading", "Schema", "Results",
            "Planning Comparison", "Charts",
        ],
        ["Reports"] = ["Html LongForm Sheets", Root],
        ["Api"] = [Root],
        ["Server"] = ["Settings", "Http", Root],
        ["Cli"] = ["Shell", "Output", "Commands"],
    };

    /// <returns>The folder's layer within its project, or −1 if it has none.</returns>
    public static int LayerOf(string project, string folder) =>
        Array.FindIndex(Folders[project], layer => layer.Split(' ').Contains(folder));
}
