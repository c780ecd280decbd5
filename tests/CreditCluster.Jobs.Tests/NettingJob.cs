using CreditCluster.Jobs.Definition;

namespace CreditCluster.Jobs.Tests;

/// <summary>A small job with netting sets, to be read and not valued. JSON is written with single quotes.</summary>
/// <param name="Sets">The items of <c>nettingSets</c>.</param>
/// <param name="Rest">Further members of the job.</param>
internal sealed record NettingJob(string Sets = "{ 'id': 's', 'counterparty': 'BANK' }", string Rest = "")
{
    public const string Jcir = "{ 'type': 'jcir', 'initial': 0.01, 'meanReversion': 0.3, 'longRunMean': 0.01, 'volatility': 0.2 }";

    public const string Book = """
        { 'id': 'a', 'type': 'cds', 'issuer': 'A', 'maturity': 1, 'tags': { 'book': 'Flow', 'desk': 7 } },
        { 'id': 'b', 'type': 'cds', 'issuer': 'B', 'maturity': 2.1, 'tags': { 'Book': 'Flow', 'desk': 8 } },
        { 'id': 'c', 'type': 'cds', 'issuer': 'A', 'maturity': 0.5, 'tags': { 'book': 'flow', 'desk': 7 } }
        """;

    /// <summary>The issuers after A, B, BANK and US, which have the numbers 0 to 3.</summary>
    public string MoreIssuers { get; init; } = "";

    public string Trades { get; init; } = Book;

    public string Text => $$"""
        { 'valuationDate': '2024-03-14',
          'discount': [{ 'currency': 'USD', 'rate': 0.03 }, { 'currency': 'EUR', 'rate': 0.02 }],
          'issuers': [{{Issuer("A")}}, {{Issuer("B")}}, {{Issuer("BANK")}}, {{Issuer("US")}}, {{MoreIssuers}}],
          'trades': [{{Trades}}], 'nettingSets': [{{Sets}}], {{Rest}} }
        """.Replace('\'', '"');

    public static string Issuer(string id, string keys = "") => $"{{ 'id': '{id}', 'currency': 'USD', 'hazard': 0.02, {keys} }}";

    /// <summary>A job with one set, whose counterparty is BANK.</summary>
    public static NettingJob With(string keys, string rest = "") => new($"{{ 'id': 's', 'counterparty': 'BANK', {keys} }}", rest);

    public Job Read() => Sample.Parse(Text);

    /// <summary>The job's only problem.</summary>
    public string Problem() => Assert.Single(Sample.Problems(Text)).Replace('"', '\'');
}
