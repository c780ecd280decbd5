using Microsoft.AspNetCore.Http.HttpResults;

namespace CreditCluster.Server.Http;

/// <summary>Makes error responses in the problem details format.</summary>
internal static class Problem
{
    private const string RetryAfterSeconds = "2";

    public static ProblemHttpResult Of(int status, string detail) => TypedResults.Problem(detail, statusCode: status);

    /// <summary>A 429 response that tells the client when to try again.</summary>
    public static ProblemHttpResult Busy(HttpRequest request, string detail) =>
        Temporary(request.HttpContext.Response, StatusCodes.Status429TooManyRequests, detail);

    /// <summary>A 503 response that tells the client when to try again.</summary>
    public static ProblemHttpResult Unavailable(HttpResponse response, string detail) =>
        Temporary(response, StatusCodes.Status503ServiceUnavailable, detail);

    private static ProblemHttpResult Temporary(HttpResponse response, int status, string detail)
    {
        response.Headers.RetryAfter = RetryAfterSeconds;
        return Of(status, detail);
    }
}
