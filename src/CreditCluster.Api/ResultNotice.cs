using CreditCluster.Jobs.Checking;

namespace CreditCluster.Api;

/// <summary>A warning or an error.</summary>
/// <param name="Code">A stable name, such as <c>poorFit</c>.</param>
/// <param name="Message">The explanation, for a person to read.</param>
/// <param name="Issuer">The id of the issuer that the notice is about, if any.</param>
/// <param name="Trade">The id of the trade that the notice is about, if any.</param>
public sealed record ResultNotice(string Code, string Message, string? Issuer, string? Trade)
{
    internal static ResultNotice Of(Notice notice) => new(notice.Code, notice.Message, notice.Issuer, notice.Trade);
}
