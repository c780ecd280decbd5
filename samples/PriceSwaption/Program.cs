using CreditCluster.Api;

var job = PricingJob.From(new
{
    discount = new { rate = 0.03 },
    issuers = new[] { new { id = "ACME", quotes = new[] { new { maturity = 5, spreadBp = 190 } } } },
    model = new { type = "hullWhite", meanReversion = 0.3, volatility = 0.01 },
    trades = new[] { new { id = "payer", type = "cdsOption", expiry = 1, maturity = 5, strikeBp = 200 } },
    method = new { type = "monteCarlo", paths = 200_000 },
});

// With a server's URL as its argument, the job runs there.
await using IJobRunner runner = args is [var url] ? new ServerRunner(new Uri(url)) : new LocalRunner();
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
var result = await runner.RunAsync(job, new Progress<double>(done => Console.Error.WriteLine($"{done:P0}")), patience.Token);

var pv = result.Trades["payer"]["pv"];
Console.WriteLine($"{result.Status}: the payer is worth {pv.Value:F8} ± {pv.StdError:F8}");
