using CreditCluster.Cli.Output;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;

namespace CreditCluster.Cli.Tests;

public sealed class ResultFileTests
{
    private static readonly byte[] Result = """
        { "status": "succeeded", "issuers": {}, "trades": { "a": { "pv": { "value": 1 } } }, "warnings": [], "errors": [], "fingerprint": "" }
        """u8.ToArray();

    [Theory]
    [InlineData(".csv")]
    [InlineData(".xlsx")]
    [InlineData(".parquet")]
    public void Cancelling_stops_the_writer_and_leaves_only_the_old_file(string extension)
    {
        using var folder = new ScratchFolder();
        using var interruption = new CancellationTokenSource();
        var path = folder.Write($"result{extension}", "old");
        var file = new ResultFile("--out", path, input: null, extension);
        var hasFinished = false;
        void Write(Stream stream)
        {
            interruption.Cancel();
            ResultFormat.All.Single(format => format.Extension == extension).Write(ResultDocument.Parse(Result), stream);
            hasFinished = true;
        }

        Assert.Throws<OperationCanceledException>(() => file.TryWrite(Write, interruption.Token));

        Assert.False(hasFinished);
        Assert.Equal([$"result{extension}"], folder.Names);
        Assert.Equal("old", File.ReadAllText(path));
    }
}
