using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>A chunk of a job's <c>trades</c> as it is stored: JSON lists without the skipped entries.</summary>
/// <param name="Json">All the chunk's entries.</param>
/// <param name="UnslicedJson">The entries that are not in <paramref name="Slice"/>.</param>
/// <param name="Slice">Null if no trade of the chunk is sliced.</param>
internal sealed record TradeChunk(ReadOnlyMemory<byte> Json, ReadOnlyMemory<byte> UnslicedJson, TradeSlice? Slice);

/// <summary>Reads a job's <c>trades</c> in chunks, on several threads.</summary>
/// <remarks>
/// Each chunk is first read by itself. One that has a problem, or an entry that depends on others, is read again in its
/// turn. So the trades and the messages are those that reading the entries one by one would give.
/// </remarks>
internal static class TradeListReader
{
    /// <summary>Reads the list into the reader, and returns its chunks.</summary>
    public static TradeChunk[] Read(Value? list, TradeReader reader)
    {
        if (list?.Chunks(Limits.Trades) is not { } node)
            return [];

        var attempts = new Attempt?[node.ChunkCount];
        void TryRead(int chunk) => attempts[chunk] = TryReadAlone(list, node, chunk, reader.Fork());

        // Without a limit the loop takes every thread that the pool adds, and a coordinator cannot renew its lease.
        var oneThreadForEachCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        if (attempts.Length > 1)
            Parallel.For(0, attempts.Length, oneThreadForEachCore, TryRead);

        var chunks = new TradeChunk[attempts.Length];
        for (var chunk = 0; chunk < chunks.Length; chunk++)
        {
            if (attempts[chunk] is { } attempt && reader.TryAppend(attempt.Reader))
            {
                list.Problems.Warnings.AddAll(attempt.Warnings);
                chunks[chunk] = attempt.Chunk;
            }
            else
            {
                chunks[chunk] = ReadChunk(list, node, chunk, reader, isAlone: false)!;
            }

            attempts[chunk] = null;
        }

        node.Finish?.Invoke();
        return chunks;
    }

    /// <summary>Reads a chunk by itself; null if it has to be read in its turn.</summary>
    private static Attempt? TryReadAlone(Value list, ChunkedListNode node, int chunk, TradeReader fork)
    {
        var problems = new Problems(list.Problems.JobFile) { OnlyCounts = true };
        var ownList = list.ReportingTo(problems);
        try
        {
            return ReadChunk(ownList, node, chunk, fork, isAlone: true) is { } read
                ? new Attempt(fork, problems.Warnings, read)
                : null;
        }
        catch (InvalidJobException)
        {
            // Reading the chunk in its turn throws this again, on the caller's thread.
            return null;
        }
    }

    /// <returns>Null if the chunk is read alone, and cannot be.</returns>
    private static TradeChunk? ReadChunk(Value list, ChunkedListNode node, int chunk, TradeReader reader, bool isAlone)
    {
        List<(Node Node, bool IsSliced)> entries = new(ChunkedListNode.ChunkSize);
        List<Trade> sliced = new(ChunkedListNode.ChunkSize);
        foreach (var (offset, entry) in node.ReadChunk(chunk).Index())
        {
            var item = new Value(entry, list, key: null, chunk * ChunkedListNode.ChunkSize + offset);
            if (isAlone && !TradeReader.IsSelfContained(entry))
                return null;

            var tradesBefore = reader.Trades.Count;
            reader.Read(item);
            if (isAlone && list.Problems.Count > 0)
                return null;

            var isSliced = reader.Trades.Count > tradesBefore && reader.Trades[^1].IsSliced;
            if (isSliced)
                sliced.Add(reader.Trades[^1]);
            if (!item.Entry!.IsSkipped && !list.Problems.IsJobInvalid)
                entries.Add((entry, isSliced));
        }

        var json = CompactJson.OfList(entries.Select(entry => entry.Node));
        ReadOnlyMemory<byte> JsonOf(bool isSliced) => entries.TrueForAll(entry => entry.IsSliced == isSliced)
            ? json
            : CompactJson.OfList(entries.Where(entry => entry.IsSliced == isSliced).Select(entry => entry.Node));

        var slice = sliced.Count == 0 ? null : new TradeSlice(new Blob(JsonOf(isSliced: true)), [.. sliced]);
        return new TradeChunk(json, JsonOf(isSliced: false), slice);
    }

    /// <summary>What reading a chunk by itself gave.</summary>
    private sealed record Attempt(TradeReader Reader, ReadingWarnings Warnings, TradeChunk Chunk);
}
