using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Writes a valid job as compact JSON: whole for the store, and without its slices for the workers.</summary>
internal sealed class StoredJob
{
    /// <param name="job">The job with its tables inlined. Its trades are replaced by those of the chunks.</param>
    /// <param name="name">The job file's name, for the message if the JSON is too large.</param>
    public StoredJob(ObjectNode job, TradeChunk[] chunks, string name)
    {
        var jsonWith = CompactJson.AroundList(job, "trades");
        var unslicedWith = job.Find(HistoryReader.Key) is null
            ? jsonWith
            : CompactJson.AroundList(HistoryReader.WithoutSpreads(job), "trades");
        var json = jsonWith(chunks.Select(chunk => chunk.Json));
        UnslicedJson = Joining(unslicedWith(chunks.Select(chunk => chunk.UnslicedJson)));
        InputFile.CheckSize(json.TotalLength(), $"{name}, with its tables written out");
        Blob = new Blob(json);
    }

    public Blob Blob { get; }

    /// <summary>Makes the JSON without the trades that are in slices, and without the history's spreads.</summary>
    public Func<ReadOnlyMemory<byte>> UnslicedJson { get; }

    /// <summary>A function that joins the parts, and holds on to nothing else of the reading.</summary>
    private static Func<ReadOnlyMemory<byte>> Joining(List<ReadOnlyMemory<byte>> parts) => () => parts.Join();
}
