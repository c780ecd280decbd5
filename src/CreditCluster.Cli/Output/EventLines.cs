using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Syntax;
using Microsoft.Win32.SafeHandles;

namespace CreditCluster.Cli.Output;

/// <summary>The lines of JSON that <c>--events</c> writes to standard error, for a calling program.</summary>
internal static class EventLines
{
    /// <summary>
    /// Runs some work, with a line for each report of the fraction that is done. The work is cancelled once nothing
    /// reads those lines, so that it does not go on after its caller has been killed.
    /// </summary>
    public static async Task<T> ShowProgressAsync<T>(
        Func<IProgress<double>, CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        using var unread = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        return await work(new ProgressLines(unread), unread.Token);
    }

    /// <summary>Waits for a command. If its job is invalid, writes the problems as the HTTP API lists them.</summary>
    public static async Task<int> ReportProblemsAsync(Task<int> command)
    {
        try
        {
            return await command;
        }
        catch (InvalidJobException invalid)
        {
            var problems = new JsonArray([.. invalid.Problems.Select(problem => JsonValue.Create(problem))]);
            var line = new JsonObject { ["problems"] = problems, ["advice"] = invalid.Advice };
            Console.Error.WriteLine(line.ToJsonString());
            throw;
        }
    }

    /// <summary>
    /// Standard error as a stream that reports a broken pipe, which the console's own ignores. Null on Windows, and if
    /// it is a file.
    /// </summary>
    private static FileStream? OpenErrorPipe()
    {
        const int StandardError = 2;
        if (OperatingSystem.IsWindows())
            return null;

        var stream = new FileStream(new SafeFileHandle(StandardError, ownsHandle: false), FileAccess.Write, 0);
        if (!stream.CanSeek)
            return stream;

        stream.Dispose();
        return null;
    }

    private sealed class ProgressLines(CancellationTokenSource unread) : IProgress<double>
    {
        /// <summary>EPIPE.</summary>
        private const int BrokenPipe = 32;

        private static readonly Stream Output = OpenErrorPipe() ?? Console.OpenStandardError();

        public void Report(double value)
        {
            var fraction = value.ToString("0.####", CultureInfo.InvariantCulture);
            try
            {
                Output.Write(Encoding.ASCII.GetBytes($"{{\"progress\":{fraction}}}\n"));
            }
            catch (IOException error)
            {
                // Any other failure, such as a full pipe that does not block, loses only this line.
                if (error.HResult == BrokenPipe)
                    _ = unread.CancelAsync();
            }
        }
    }
}
