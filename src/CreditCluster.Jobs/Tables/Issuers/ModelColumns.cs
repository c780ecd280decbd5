using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>The columns that give each issuer its own parameters of a model.</summary>
internal static class ModelColumns
{
    /// <summary>For each type of model, the keys of an issuer's <c>parameters</c> that one cell can hold.</summary>
    private static readonly Dictionary<string, string> KeysByType = new(StringComparer.OrdinalIgnoreCase)
    {
        ["black"] = "volatility",
        ["jcir"] = "initial meanReversion longRunMean volatility jumpRate jumpMean shift",
        ["jumpSquareRoot"] = "meanReversion volatility jumpRate jumpMean",
        ["hullWhite"] = "meanReversion volatility",
        ["overbeckSchmidt"] = "barrier",
        ["firstPassage"] =
            "barrier barrierHorizon level meanReversion initialVariance theta thetaClock jumpRate jumpMean",
        ["squaredBessel"] = "initial dimension",
        ["affinePortfolio"] = "initial meanReversion longRunMean volatility jumpRate jumpMean",
        ["gaussianCopula"] = "correlation",
    };

    /// <summary>Words of other headers, such as a paper's Greek letters, that may stand for a parameter.</summary>
    private static readonly Dictionary<string, string> Hints = new()
    {
        ["volatility"] = @"\bvol\b|volatility|sigma|^nu$",
        ["meanReversion"] = "kappa|reversion",
        ["longRunMean"] = @"long ?(run|term)|^(mu|theta)$",
        ["initial"] = "^(y|x|lambda) ?0$|initial",
        ["correlation"] = @"\bcorr|\brho\b",
        ["jumpRate"] = "jump (intensity|frequency)",
        ["jumpMean"] = "jump size",
    };

    /// <summary>The columns for a job's <c>model</c>; none if there is no model, or its type is unknown.</summary>
    public static ColumnName[] Of(Node? model) =>
        KeysByType.TryGetValue(model.At("type").AsText() ?? "", out var keys)
            ? Array.ConvertAll(keys.Split(' '), ColumnFor)
            : [];

    /// <summary>True for a model of portfolios, in which the issuers' weights matter.</summary>
    public static bool IsOfPortfolios(Node? model) =>
        Heading.Normalise(model.At("type").AsText() ?? "") is "gaussiancopula" or "squaredbessel" or "affineportfolio";

    public static Node Read(string key, ColumnCell value, CellReader cells) => key switch
    {
        "shift" or "thetaClock" => CellReader.Word(value.Cell),
        "barrierHorizon" => cells.Time(value.Cell),
        _ => cells.Decimal(value.Cell, value.Column),
    };

    private static ColumnName ColumnFor(string key)
    {
        var name = Heading.Normalise(key);
        return new ColumnName(key, name)
        {
            MayBe = column => column.HoldsAmounts
                && (Work.Spelling.IsTypo(column.Heading.Name, name)
                    || (Hints.TryGetValue(key, out var hint) && column.Says(hint))),
        };
    }
}
