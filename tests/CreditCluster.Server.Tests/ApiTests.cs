using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using static System.Net.HttpStatusCode;

namespace CreditCluster.Server.Tests;

public sealed class ApiTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_job_is_submitted_once_valued_and_deleted()
    {
        await using var node = await TestNode.StartAsync(folder["store.db"]);
        var api = node.Api;

        var racing = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => api.PutAsync("run:1+a", TestNode.Job())));

        Assert.Equal([OK, OK, OK, Created], racing.Order());
        Assert.Equal(OK, await api.PutAsync("run:1+a", "// the same job\n" + TestNode.Job()));
        Assert.Equal(Conflict, await api.PutAsync("run:1+a", TestNode.Job(maturity: 2)));
        Assert.Equal(Math.Exp(-0.1), (double)(await api.ResultAsync("run:1+a"))["trades"]["q"]["probability"]["value"], 1e-15);
        Assert.Equal(1, await api.ProgressAsync("run:1+a"));
        Assert.Contains("cannot be cancelled", await ProblemAsync(api, "POST v1/jobs/run:1+a/cancel", Conflict));
        Assert.Equal(NoContent, (await api.Http.DeleteAsync("v1/jobs/run:1+a")).StatusCode);
        await ProblemAsync(api, "GET v1/jobs/run:1+a/result", NotFound);
        Assert.Equal(Created, await api.PutAsync("run:1+a", TestNode.Job(maturity: 2)));
        Assert.Equal(Math.Exp(-0.2), (double)(await api.ResultAsync("run:1+a"))["trades"]["q"]["probability"]["value"], 1e-15);
    }

    [Theory]
    [InlineData("csv", "text/csv", "trade,measure")]
    [InlineData("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "PK")]
    [InlineData("parquet", "application/vnd.apache.parquet", "PAR1")]
    public async Task A_result_is_offered_as_a_file_with_its_type_length_and_a_safe_name(string extension, string type, string start)
    {
        await using var node = await TestNode.StartAsync(folder["store.db"]);
        await ProblemAsync(node.Api, $"GET v1/jobs/run:1/result.{extension}", NotFound);
        await node.Api.PutAsync("run:1", TestNode.Job());
        await node.Api.ResultAsync("run:1");

        using var response = await node.Api.Http.GetAsync($"v1/jobs/run:1/result.{extension}", HttpCompletionOption.ResponseHeadersRead);
        var headers = response.Content.Headers;
        var statedLength = headers.ContentLength;
        var file = await response.Content.ReadAsByteArrayAsync();

        Assert.Equal((type, $"run_1.{extension}"), (headers.ContentType.MediaType, headers.ContentDisposition.FileName));
        Assert.Equal(file.Length, statedLength);
        Assert.StartsWith(start, Encoding.Latin1.GetString(file));
    }

    [Fact]
    public async Task Jobs_are_listed_newest_first_in_pages_until_the_queue_is_full()
    {
        await using var node = await TestNode.StartAsync(folder["store.db"], "roles=coordinator", "maxQueuedJobs=105");
        List<string> ids = [];
        for (var i = 0; i < 105; i++)
            ids.Insert(0, (await node.Api.Http.PostAsync("v1/jobs", new StringContent(TestNode.Job()))).Headers.Location.ToString()[9..]);

        await ProblemAsync(node.Api, "POST v1/jobs", TooManyRequests, TestNode.Job());
        Assert.Equal(OK, await node.Api.PutAsync(ids[0], TestNode.Job()));
        await ProblemAsync(node.Api, $"DELETE v1/jobs/{ids[7]}", Conflict);
        (await node.Api.Http.PostAsync($"v1/jobs/{ids[7]}/cancel", null)).EnsureSuccessStatusCode();

        static IEnumerable<string> Ids(JsonNode page) => page["jobs"].AsArray().Select(job => (string)job["id"]);
        var first = await node.Api.GetAsync("v1/jobs?limit=102");
        var second = await node.Api.GetAsync($"v1/jobs?limit=3&after={first["next"]}");
        Assert.Equal(ids, Ids(first).Concat(Ids(second)));
        Assert.Null(second["next"]);
        Assert.Equal([ids[7]], Ids(await node.Api.GetAsync("v1/jobs?status=cancelled")));
        Assert.Equal([ids[7]], Ids(await node.Api.GetAsync("v1/jobs?status=failed,cancelled")));
        Assert.Equal(Created, await node.Api.PutAsync("room-again", TestNode.Job()));
    }

    [Fact]
    public async Task Bad_calls_get_problem_details_and_store_nothing()
    {
        await using var node = await TestNode.StartAsync(folder["store.db"], "roles=coordinator", "maxJobMegabytes=1");
        var api = node.Api;
        var secret = folder.Write("quotes.csv", "id,5Y\nX,100bp\n");
        var naming = JsonNode.Parse(TestNode.Job());
        naming["issuers"] = new JsonObject { ["file"] = secret };

        Assert.Contains("trades[0].maturity", await ProblemAsync(api, "PUT v1/jobs/a", BadRequest, TestNode.Job(maturity: -1)));
        Assert.Contains("issuers", await ProblemAsync(api, "PUT v1/jobs/a", BadRequest, naming.ToJsonString()));
        Assert.Contains("priority", await ProblemAsync(api, "PUT v1/jobs/a?priority=high", BadRequest, TestNode.Job()));
        Assert.Contains("a job's id is", await ProblemAsync(api, "PUT v1/jobs/a%0Ab", BadRequest, TestNode.Job()));
        Assert.Contains("did you mean", await ProblemAsync(api, "GET v1/jobs?status=runing", BadRequest));
        await ProblemAsync(api, "PUT v1/jobs/a", RequestEntityTooLarge, new string(' ', 2 << 20), "Expect: 100-continue");
        await ProblemAsync(api, "GET v2/jobs", NotFound);
        await ProblemAsync(api, "POST v1/jobs", Forbidden, TestNode.Job(), "Origin: https://other.example");
        await ProblemAsync(api, "POST v1/jobs/a/cancel", Forbidden, header: "Origin: null");
        await ProblemAsync(api, "POST v1/jobs", Forbidden, TestNode.Job(), "Host: rebound.example");
        Assert.Empty((await api.GetAsync("v1/jobs"))["jobs"].AsArray());
    }

    [Fact]
    public async Task A_small_job_whose_table_is_written_out_beyond_the_limit_is_refused()
    {
        await using var node = await TestNode.StartAsync(folder["store.db"], "roles=coordinator", "maxJobMegabytes=1");
        var rows = Enumerable.Range(0, 30_000).Select(number => $"T{number},survival,1\n");
        var job = JsonNode.Parse(TestNode.Job());
        job["trades"] = new JsonObject { ["file"] = "book", ["text"] = "id,type,maturity\n" + string.Concat(rows) };

        var detail = await ProblemAsync(node.Api, "PUT v1/jobs/a", RequestEntityTooLarge, job.ToJsonString());

        Assert.Equal("the job, with its tables written out, is larger than this server's limit of 1 MB", detail);
        Assert.Empty((await node.Api.GetAsync("v1/jobs"))["jobs"].AsArray());
    }

    [Fact]
    public async Task With_a_token_only_the_health_checks_are_open()
    {
        await using var node = await TestNode.StartAsync(folder["store.db"], "roles=coordinator", "token=sesame");

        foreach (var call in new[] { "GET v1/jobs", "GET v1/nodes", "GET metrics", "GET v1/jobs/a/report", "POST v1/jobs",
            "GET health/../v1/jobs" })
            await ProblemAsync(node.Api, call, Unauthorized, header: "Authorization: Bearer sesam");

        node.Api.Http.DefaultRequestHeaders.Add("Authorization", "bearer sesame");
        Assert.Equal(
            [
                "/health/live", "/health/ready", "/metrics", "/v1/jobs", "/v1/jobs/{id}", "/v1/jobs/{id}/cancel", "/v1/jobs/{id}/report",
                "/v1/jobs/{id}/result", "/v1/jobs/{id}/result.csv", "/v1/jobs/{id}/result.parquet", "/v1/jobs/{id}/result.xlsx",
                "/v1/nodes", "/v1/throughput",
            ],
            (await node.Api.GetAsync("openapi/v1.json"))["paths"].AsObject().Select(path => path.Key).Order(StringComparer.Ordinal));
    }

    /// <returns>The problem's detail.</returns>
    private static async Task<string> ProblemAsync(
        NodeApi api, string call, HttpStatusCode status, string body = null, string header = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(call.Split(' ')[0]), call.Split(' ')[1]);
        request.Content = body is null ? null : new StringContent(body);
        if (header?.Split(": ") is [var name, var value])
            request.Headers.Add(name, value);

        using var response = await api.Http.SendAsync(request);
        Assert.Equal((status, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        return (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["detail"];
    }
}
