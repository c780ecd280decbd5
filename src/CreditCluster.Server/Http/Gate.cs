using System.Security.Cryptography;
using System.Text;

namespace CreditCluster.Server.Http;

/// <summary>Turns away calls without the token, and calls that a browser makes for another site's page.</summary>
internal sealed class Gate(string? token, bool isLoopback)
{
    private const string Scheme = "Bearer ";

    private readonly byte[]? expected = token is null ? null : Hash(token);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (context.Request.Path.StartsWithSegments("/health") || DashboardFiles.Serves(context.Request.Path))
            return next(context);

        if (IsFromAnotherSite(context.Request))
            return Problem.Of(StatusCodes.Status403Forbidden, "calls from another site's page are refused").ExecuteAsync(context);

        if (expected is null || ShowsToken(context.Request))
            return next(context);

        context.Response.Headers.WWWAuthenticate = Scheme.Trim();
        return Problem.Of(StatusCodes.Status401Unauthorized, "the bearer token is missing or wrong").ExecuteAsync(context);
    }

    /// <summary>Hashes are compared, so that the time taken shows neither the token's length nor its beginning.</summary>
    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool ShowsToken(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Hash(header[Scheme.Length..].Trim()), expected);

    private bool IsFromAnotherSite(HttpRequest request)
    {
        var own = $"{request.Scheme}://{request.Host.Value}";
        var hasOtherOrigin = request.Headers.Origin.Any(origin => !string.Equals(origin, own, StringComparison.OrdinalIgnoreCase));

        // A site can point its own name at 127.0.0.1, and is then its own origin. Only the name gives it away.
        var isRebound = isLoopback && expected is null && !(Uri.TryCreate(own, UriKind.Absolute, out var url) && url.IsLoopback);
        return hasOtherOrigin || isRebound || request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"];
    }
}
