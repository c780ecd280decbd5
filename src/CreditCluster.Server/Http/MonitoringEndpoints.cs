using CreditCluster.Cluster.Hosting;
using Prometheus;

namespace CreditCluster.Server.Http;

/// <summary>The routes for health checks and Prometheus metrics.</summary>
internal static class MonitoringEndpoints
{
    public static void Map(IEndpointRouteBuilder routes, ClusterNode node)
    {
        string WhyNotReady() =>
            node.JobsIfAny?.StoreFailure?.Message ?? "this node has not joined, or no coordinator is active";

        // Many load balancers check with HEAD.
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/health/live", methods, () => "live").WithSummary("The process answers.");
        routes.MapMethods("/health/ready", methods, async Task<IResult> () => await node.IsReadyAsync()
                ? TypedResults.Text("ready")
                : Problem.Of(StatusCodes.Status503ServiceUnavailable, WhyNotReady()))
            .WithSummary("The node is a member and, if it is a coordinator, can take jobs.")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        routes.MapGet("/metrics", async () =>
        {
            var registry = NodeMetrics.Collect(await node.CoordinatorLoadAsync(), node.JobsIfAny);
            return TypedResults.Stream(
                body => registry.CollectAndExportAsTextAsync(body),
                PrometheusConstants.TextContentTypeWithVersionAndEncoding);
        }).WithSummary("Metrics in Prometheus's text format.");
    }
}
