using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads which issuer a single-name trade is on.</summary>
/// <param name="issuers">The job's issuers by id, with the invalid ones last and null.</param>
internal sealed class TradeIssuerReader(OrderedDictionary<string, Issuer?> issuers, bool hasIndices)
{
    public static bool IsWildcard(Fields trade) =>
        trade.Optional("issuer")?.Accept("string") is TextNode { Text: IssuerReader.Wildcard };

    /// <summary>A job with indices needs no issuers, unless a trade is on one.</summary>
    public void RequireIssuers(Fields trade)
    {
        if (issuers.Count == 0 && hasIndices && ContractReader.TypeOf(trade) is not null)
            trade.Self.Report("the job has no \"issuers\" for this trade to be on");
    }

    /// <summary>The trade's one issuer or, for the wildcard, all the job's.</summary>
    public (string? Id, Issuer? Issuer)[] Read(Fields trade, bool isWildcard)
    {
        RequireIssuers(trade);
        return isWildcard && issuers.Count > 0
            ? [.. issuers.Select(each => ((string?)each.Key, each.Value))]
            : [ReadIssuer(trade)];
    }

    /// <summary>Reads a trade's <c>issuer</c>, which may be left out in a job with only one issuer.</summary>
    /// <returns>The id is null if the issuer is unknown, and the issuer is null if it is unknown or invalid.</returns>
    private (string? Id, Issuer? Issuer) ReadIssuer(Fields trade)
    {
        if (issuers.Count == 0)
            return default;

        if (trade.Optional("issuer") is { } name)
        {
            var isKnown = name.TryLookUp(issuers, "issuer", out var issuer, IssuerReader.IsWrittenId);
            return isKnown ? (name.Text(), issuer) : default;
        }

        if (issuers.Count > 1 && ContractReader.IsSingleName(trade))
        {
            trade.MarkMissing(
                "issuer",
                $"\"issuer\" is missing, and the job has more than one; \"{IssuerReader.Wildcard}\" stands for each");
        }

        return issuers.Count == 1 ? (issuers.GetAt(0).Key, issuers.GetAt(0).Value) : default;
    }
}
