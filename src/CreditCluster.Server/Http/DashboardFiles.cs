namespace CreditCluster.Server.Http;

/// <summary>
/// The dashboard's page, script and style. They hold no data, so they need no token: the script asks for one, and calls the API.
/// </summary>
internal static class DashboardFiles
{
    /// <summary>A report is shown in a frame, which inherits this. Its styles are inline, and it has no script.</summary>
    private const string SecurityPolicy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly (string Path, string File, string Type)[] Files =
    [
        ("/", "index.html", "text/html"),
        ("/dashboard.js", "dashboard.js", "text/javascript"),
        ("/dashboard.css", "dashboard.css", "text/css"),
    ];

    public static bool Serves(PathString path) => Array.Exists(Files, file => path == file.Path);

    public static void Map(IEndpointRouteBuilder routes)
    {
        foreach (var (path, file, type) in Files)
        {
            routes.MapGet(path, (HttpResponse response) =>
            {
                (response.Headers.ContentSecurityPolicy, response.Headers.CacheControl) = (SecurityPolicy, "no-cache");
                return TypedResults.Stream(typeof(DashboardFiles).Assembly.GetManifestResourceStream(file)!, $"{type}; charset=utf-8");
            }).ExcludeFromDescription();
        }
    }
}
