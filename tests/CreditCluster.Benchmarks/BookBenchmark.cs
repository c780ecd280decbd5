using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CreditCluster.Benchmarks;

/// <summary>Issuers with eight quotes each, and twenty standard swaps on each with cs01, from CSV files to a JSON result.</summary>
internal static class BookBenchmark
{
    public const int Issuers = 5000, TradesEach = 20;

    private static readonly string[] Tenors = ["6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y"];
    private static readonly DateOnly Today = new(2024, 3, 14);

    /// <param name="python">One that has QuantLib; null to leave the peer out.</param>
    public static async Task RunAsync(string python)
    {
        using ScratchFolder tenth = Write(Issuers / 10), whole = Write(Issuers);
        static Task<Measured> Run(ScratchFolder book, int threads) => Product.MeasureAsync(
            new ProcessStartInfo(RunningProgram.Command[0], ["run", book["job.json"], "--json", "--threads", $"{threads}"]));

        Measured ours = null;
        foreach (var (name, book, threads) in new[] { ("a tenth", tenth, 2), ("the whole", whole, 2), ("the whole", whole, 1) })
        {
            Measured[] runs = [await Run(book, threads), await Run(book, threads), ours = await Run(book, threads)];
            var (seconds, memory) = (runs.Select(run => run.Seconds).Median(), runs.Max(run => run.PeakMegabytes));
            Console.WriteLine($"{name} on {threads} threads: {seconds:0.0} s, {memory:0} MB");
            ours = ours with { Seconds = seconds };
        }

        var script = Path.Combine(AppContext.BaseDirectory, "quantlib_book.py");
        if (python is not null)
            Compare(ours, await Product.MeasureAsync(new ProcessStartInfo(python, [script, whole.Path])));
    }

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

    private static void Compare(Measured ours, Measured peer)
    {
        var (trades, theirs) = (ours.Json["trades"], peer.Json.AsObject());
        double Gap(string measure) => theirs.Max(t => Math.Abs((double)t.Value[measure] - (double)trades[t.Key][measure]["value"]));
        Console.WriteLine($"QuantLib: {peer.Seconds:0.0} s; ratio {peer.Seconds / ours.Seconds:0.0}");
        Console.WriteLine($"largest differences on 10 million: pv {Gap("pv"):0.00}, cs01 {Gap("cs01"):0.00}");
    }
}
