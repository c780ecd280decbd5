using System.Text.Json.Nodes;

namespace CreditCluster.Benchmarks;

/// <summary>Issuers with eight quotes each, and twenty standard swaps on each with cs01, as CSV files.</summary>
internal static class LargeBook
{
    public const int Issuers = 5000, TradesEach = 20;

    private static readonly string[] Tenors = ["6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y"];
    private static readonly DateOnly Today = new(2024, 3, 14);

    public static ScratchFolder Write(int issuers)
    {
        static string Quotes(int i) => $"I{i},{string.Join(',', Tenors.Select((_, k) => $"{(20 + i % 600) * (1 + 0.04 * k):0.00}"))},0.4";
        string Trade(int i) => $"t{i},cds,I{i % issuers},{2025 + i / issuers % 9}-{3 + i / 7 % 4 * 3:00}-20,100,10000000";
        static JsonArray Factor(int months) =>
            [$"{Today.AddMonths(months):O}", Math.Exp(-(0.04 + 0.01 / (1 + months / 12.0)) * months / 12)];

        var folder = new ScratchFolder();
        var factors = new JsonArray([.. new[] { 1, 3, 6, 12, 24, 36, 48, 60, 72, 84, 96, 108, 120, 180, 360 }.Select(Factor)]);
        File.WriteAllLines(
            folder["quotes.csv"], [$"ticker,{string.Join(',', Tenors)},recovery", .. Enumerable.Range(0, issuers).Select(Quotes)]);
        File.WriteAllLines(
            folder["trades.csv"],
            ["id,type,issuer,maturity,couponBp,notional", .. Enumerable.Range(0, issuers * TradesEach).Select(Trade)]);
        folder.Write("job.json", $$"""
            { "valuationDate": "{{Today:O}}", "discount": { "discountFactors": {{factors.ToJsonString()}} }, "risk": ["cs01"],
              "issuers": { "file": "quotes.csv", "unit": "bp" }, "trades": { "file": "trades.csv" } }
            """);
        return folder;
    }

    /// <summary>The book with a history in place of cs01.</summary>
    /// <param name="withOptions">True for options under JCIR++ in place of the swaps, which have no fast path.</param>
    public static ScratchFolder WriteWithHistory(int issuers, int days, bool withOptions = false)
    {
        var folder = Write(issuers);
        var random = new Random(1);
        double[] levels = [.. Enumerable.Range(0, issuers).Select(i => 20.0 + i % 600)];
        using (var history = File.CreateText(folder["history.csv"]))
        {
            history.WriteLine($"date,ticker,{string.Join(',', Tenors)}");
            foreach (var (day, i) in from day in Enumerable.Range(0, days + 1) from i in Enumerable.Range(0, issuers) select (day, i))
            {
                var level = levels[i] *= 1 + 0.06 * (random.NextDouble() - 0.5);
                var spreads = Tenors.Select((_, k) => $"{level * (1 + 0.04 * k):0.00}");
                history.WriteLine($"{Today.AddDays(-day):O},I{i},{string.Join(',', spreads)}");
            }
        }

        var job = JsonNode.Parse(File.ReadAllText(folder["job.json"])).AsObject();
        job.Remove("risk");
        job["history"] = JsonNode.Parse("""{ "file": "history.csv", "unit": "bp" }""");
        if (withOptions)
        {
            job["model"] = JsonNode.Parse("""
                { "type": "jcir", "initial": 0.001, "meanReversion": 0.4, "longRunMean": 0.001, "volatility": 0.02,
                  "jumpRate": 0.1, "jumpMean": 0.003 }
                """);
            job["trades"] = JsonNode.Parse("""
                [ { "id": "payer", "type": "cdsOption", "issuer": "*", "expiry": "1Y", "maturity": "5Y", "moneyness": 1 } ]
                """);
        }

        folder.Write("job.json", job.ToJsonString());
        return folder;
    }
}
