using CreditCluster.Cli.Shell;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;

namespace CreditCluster.Cli.Output;

/// <summary>Where a result goes: to standard output, and to the files that were asked for.</summary>
internal sealed class ResultDestination(bool asJson, List<ResultFile> files, ResultFile? report)
{
    /// <inheritdoc cref="ResultFile.CheckNotAmong"/>
    public void CheckNotAmong(IEnumerable<string> inputs)
    {
        files.ForEach(file => file.CheckNotAmong(inputs));
        report?.CheckNotAmong(inputs);
    }

    /// <summary>Gets the files' writers ready on another thread, so that the result does not wait for that.</summary>
    public void StartWarmingUp()
    {
        foreach (var format in files.Select(FormatOf).OfType<ResultFormat>().Distinct())
            _ = Task.Factory.StartNew(format.WarmUp, TaskCreationOptions.LongRunning);
    }

    /// <summary>Writes the result to its files and to standard output, and then writes the report.</summary>
    /// <param name="makeReport">Called only if a report was asked for, and only once the result is saved.</param>
    public async Task WriteAsync(
        IReadOnlyList<ReadOnlyMemory<byte>> json,
        Func<ResultDocument, Task<byte[]>> makeReport,
        CancellationToken cancellation)
    {
        // A large result is indexed on another thread while it is written.
        var parsing = Task.Run(() => ResultDocument.Parse(json));
        var failures = WriteFiles(json, parsing, cancellation);
        using var console = Console.OpenStandardOutput();
        using var output = new SynchronousStream(console, cancellation);

        // A result that could not be saved is printed in full, so that it is not lost.
        var printsJson = asJson || failures.Count > 0;
        if (printsJson)
            WriteParts(json, output);

        var result = await parsing;
        NoticeLines.Print(result.Warnings, result.Errors);
        if (!printsJson)
            ResultTable.Write(result, output, isSaved: files.Count > 0);

        if (failures.Count > 0)
        {
            var causes = string.Join('\n', failures);
            throw new CommandException(ExitCode.Failed, $"{causes}; the result is on standard output");
        }

        if (report is null)
            return;

        var page = await Task.Run(() => makeReport(result), cancellation).WaitAsync(cancellation);
        if (report.TryWrite(stream => stream.Write(page), cancellation) is { } cause)
            throw new CommandException(ExitCode.Failed, cause);
    }

    /// <summary>The file's format; null for JSON.</summary>
    private static ResultFormat? FormatOf(ResultFile file) =>
        ResultFormat.All.FirstOrDefault(format => format.Extension == file.Extension);

    /// <summary>Gathers small parts as it writes: a book of mixed methods can have a part for each trade.</summary>
    private static void WriteParts(IReadOnlyList<ReadOnlyMemory<byte>> parts, Stream stream)
    {
        var buffered = new BufferedStream(stream, 1 << 16);
        foreach (var part in parts)
            buffered.Write(part.Span);

        buffered.Flush();
    }

    /// <summary>Writes each file that can be written, and returns why the others could not be.</summary>
    private List<string> WriteFiles(
        IReadOnlyList<ReadOnlyMemory<byte>> json, Task<ResultDocument> parsing, CancellationToken cancellation)
    {
        List<string> failures = [];

        // JSON comes first: it needs no index, and every other format can be made from it later.
        foreach (var file in files.OrderBy(file => FormatOf(file) is not null))
        {
            var failure = FormatOf(file) is { } format
                ? file.TryWrite(stream => format.Write(parsing.GetAwaiter().GetResult(), stream), cancellation)
                : file.TryWrite(stream => WriteParts(json, stream), cancellation);
            if (failure is not null)
                failures.Add(failure);
        }

        return failures;
    }
}
