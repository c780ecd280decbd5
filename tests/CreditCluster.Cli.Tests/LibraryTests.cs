using System.Net;
using CreditCluster.Api;
using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

/// <summary>The .NET API, as a user's code calls it.</summary>
public sealed class LibraryTests
{
    private static readonly PricingJob Job = PricingJob.From(new
    {
        Discount = new { Rate = 0 },
        Issuers = new[] { new { Id = "X", Hazard = 0.1, Copies = 2 } },
        Model = new { Type = "gaussianCopula", Correlation = 0 },
        Trades = new[]
        {
            new { Id = "both", Type = "jointDefault", Maturity = 1 },
            new { Id = "loss", Type = "portfolioLoss", Maturity = 1 },
        },
    });

    [Fact]
    public async Task A_job_that_is_built_in_code_gives_typed_values_and_the_programs_bits()
    {
        await using var runner = new LocalRunner(threads: 1);
        var result = await runner.RunAsync(Job);

        Assert.Equal(ResultStatus.Succeeded, result.Status);
        Near.Relative(Math.Pow(1 - Math.Exp(-0.1), 2), result.Trades["both"]["probability"].Value, 1e-9);
        Near.Relative(Math.Exp(-0.2), result.Trades["loss"].Tables["distribution"].Rows[0][1], 1e-9);
        Assert.Equal([(double.PositiveInfinity, 0.0)], result.Issuers["X-2"].Parameters["correlation"]);
        Assert.Equal(PricingResult.Parse((await RunAsync(["run", "-", "--json"], Job.ToJson())).Output).Fingerprint, result.Fingerprint);
    }

    [Fact]
    public void A_saved_result_has_its_indices_and_is_refused_if_it_repeats_one()
    {
        const string Index = """ "CDX": { "parameters": {}, "hazard": [[5, 0.01]] } """;
        static string ResultWith(string indices) => $$"""
            { "formatVersion": 1, "status": "succeeded", "indices": { {{indices}} }, "warnings": [], "errors": [], "fingerprint": "" }
            """;

        Assert.Equal([(5, 0.01)], PricingResult.Parse(ResultWith(Index)).Indices["CDX"].Hazard);
        Assert.Throws<FormatException>(() => PricingResult.Parse(ResultWith($"{Index}, {Index}")));
    }

    [Fact]
    public void An_invalid_job_lists_its_problems() => Assert.Contains(
        Assert.Throws<JobRejectedException>(() => PricingJob.From(new { discount = new { rate = 3 } })).Problems,
        problem => problem.Contains("discount.rate"));

    [Fact]
    public async Task A_local_job_reports_progress_and_is_cancelled_and_the_runner_goes_on()
    {
        await using var runner = new LocalRunner(threads: 1);

        await CancelOnProgressAsync(runner);

        Assert.Equal(ResultStatus.Succeeded, (await runner.RunAsync(Job)).Status);
    }

    [Fact]
    public async Task A_server_runs_cancels_and_refuses()
    {
        using var cluster = new ProcessCluster { Environment = ["CREDITCLUSTER_TOKEN=secret"] };
        var coordinator = cluster.Coordinator();
        cluster.Worker(coordinator.Address);
        await Eventually.HoldsAsync(coordinator.Api.IsReadyAsync);
        await using var runner = new ServerRunner(new Uri(coordinator.Api.Url), "secret");
        await using var stranger = new ServerRunner(new Uri(coordinator.Api.Url));

        await CancelOnProgressAsync(runner);
        var result = await runner.WaitAsync(await runner.SubmitAsync(Job, "mine"));

        coordinator.Api.Http.DefaultRequestHeaders.Add("Authorization", "Bearer secret");
        var jobs = (await coordinator.Api.GetAsync("v1/jobs"))["jobs"].AsArray();
        Assert.Equal(["succeeded", "cancelled"], jobs.Select(job => (string)job["status"]));
        Assert.Equal(["both", "loss"], result.Trades.Keys);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Assert.ThrowsAsync<ClusterException>(() => stranger.RunAsync(Job))).Status);
    }

    [Fact]
    public async Task An_answer_from_something_that_is_no_cluster_throws_the_documented_exception()
    {
        await using var runner = new ServerRunner(new Uri("http://127.0.0.1:1"), handler: new LoginPage());

        await Assert.ThrowsAsync<ClusterException>(() => runner.WaitAsync("mine"));
    }

    private static async Task CancelOnProgressAsync(IJobRunner runner)
    {
        using var cancellation = new CancellationTokenSource();
        var done = 0.0;
        var running = runner.RunAsync(PricingJob.Parse(EndlessJob.Text), new Progress<double>(share => done = share), cancellation.Token);

        await Eventually.HoldsAsync(() => done > 0);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
    }

    /// <summary>Answers every call with a page, as a proxy may. It opens no connection.</summary>
    private sealed class LoginPage : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            Task.FromResult(new HttpResponseMessage { Content = new StringContent("<html>Sign in</html>") });
    }
}
