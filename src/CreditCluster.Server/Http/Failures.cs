using CreditCluster.Cluster;
using CreditCluster.Jobs.Syntax;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Logging;

namespace CreditCluster.Server.Http;

/// <summary>Middleware that turns exceptions into problem details responses.</summary>
internal sealed partial class Failures(ILogger log)
{
    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (
            error is UnavailableException or InvalidJobException && context.RequestAborted.IsCancellationRequested)
        {
            // The client has gone, so there is nobody to answer, and the error is no fault of the server.
            context.Abort();
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await ToProblem(error, context.Response).ExecuteAsync(context);
        }
    }

    private ProblemHttpResult ToProblem(Exception error, HttpResponse response)
    {
        switch (error)
        {
            case InvalidJobException invalid:
                var detail = invalid.Advice is { } advice ? $"{invalid.Message}\n{advice}" : invalid.Message;
                var problem = Problem.Of(StatusCodes.Status400BadRequest, detail);
                problem.ProblemDetails.Extensions["problems"] = invalid.Problems;
                return problem;
            case BadHttpRequestException bad:
                return Problem.Of(bad.StatusCode, bad.Message);
            case UnavailableException:
                return Problem.Unavailable(response, error.Message);
            default:
                LogUnexpected(error);
                var cause = error.IsOutOfMemory()
                    ? "the coordinator has too little memory for this call"
                    : "the server's log has the cause";
                return Problem.Of(StatusCodes.Status500InternalServerError, cause);
        }
    }

    [LoggerMessage(LogLevel.Error, "An HTTP call failed")]
    private partial void LogUnexpected(Exception error);
}
