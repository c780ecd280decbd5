using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using CreditCluster.Cluster;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Jobs.Planning;
using CreditCluster.Server.Settings;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CreditCluster.Server.Http;

/// <summary>
/// Builds and starts the HTTP server. It reads none of ASP.NET Core's own settings, so only the node's settings can
/// open a port.
/// </summary>
internal static class WebServer
{
    public static async Task<WebApplication> StartAsync(
        NodeSettings settings, ClusterNode node, PricingWorkload workload, ILoggerFactory loggers)
    {
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        var builder = WebApplication.CreateEmptyBuilder(options);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, settings));
        builder.Services
            .AddSingleton(loggers)
            .AddRoutingCore()
            .AddProblemDetails()
            .AddOpenApi(ApiDescription.Configure)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
            });

        var app = builder.Build();
        app.UseStatusCodePages();
        app.Use(new Failures(loggers.CreateLogger<Failures>()).InvokeAsync);
        app.Use(new AccessControl(settings.Token, settings.Http!.IsLoopback).InvokeAsync);
        MonitoringEndpoints.Map(app, node);
        if (settings.Node.Store is not null)
        {
            var v1 = app.MapGroup("/v1")
                .ProducesProblem(Status401Unauthorized)
                .ProducesProblem(Status503ServiceUnavailable);
            new SubmissionEndpoints(node, workload, settings.MaxJobBytes).Map(v1);
            new JobEndpoints(node).Map(v1);
            new ResultEndpoints(node).Map(v1);
            app.MapOpenApi();
            DashboardFiles.Map(app);
        }

        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new NodeStartException($"cannot serve {settings.Http}: {error.GetBaseException().Message}");
        }
    }

    private static void Listen(KestrelServerOptions kestrel, NodeSettings settings)
    {
        var url = settings.Http!;
        void ConfigureHttps(ListenOptions listener)
        {
            if (url.Scheme == Uri.UriSchemeHttps)
                listener.UseHttps(settings.Node.Certificates!.Own);
        }

        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = settings.MaxJobBytes;
        if (url is { IsLoopback: true, HostNameType: UriHostNameType.Dns })
        {
            kestrel.ListenLocalhost(url.Port, ConfigureHttps);
            return;
        }

        var addresses = IPAddress.TryParse(url.IdnHost, out var literal)
            ? [literal]
            : Dns.GetHostAddresses(url.IdnHost);
        foreach (var address in addresses)
            kestrel.Listen(address, url.Port, ConfigureHttps);
    }
}
