using System.Buffers;
using System.Text.Json;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Scenarios;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>Makes what a worker needs for a task of the history: its trades, and their issuers' spreads.</summary>
internal sealed class HistoryInputs
{
    private readonly Job job;

    /// <summary>By trade id, a sliced trade's JSON, or another's position among the unsliced trades.</summary>
    private readonly Dictionary<string, (ReadOnlyMemory<byte> Json, int Position)> trades;

    public HistoryInputs(Job job)
    {
        this.job = job;
        trades = new(job.Trades.Length);
        foreach (var (position, trade) in job.UnslicedTrades.Index())
            trades[trade.Id] = (default, position);

        foreach (var slice in job.Slices)
            AddEntries(slice);
    }

    /// <summary>The input of all a task's leaves. It is encoded only once a leaf is handed out.</summary>
    public Blob Of(HistoryTask task, long firstLeaf) => new(() =>
    {
        var input = new HistoryInput { FirstLeaf = firstLeaf, DaysPerLeaf = task.DaysPerLeaf };
        input.Parts.AddRange(task.Parts.Select(Encode));
        return input.ToByteArray();
    });

    private static PastSpreads Encode(SpreadHistory history) =>
        new() { Maturities = { history.Maturities }, Packed = UnsafeByteOperations.UnsafeWrap(history.Packed) };

    private void AddEntries(TradeSlice slice)
    {
        var json = slice.Json.Bytes;
        var reader = new Utf8JsonReader(json.Span);
        reader.Read();
        foreach (var trade in slice.Trades)
        {
            reader.Read();
            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            trades[trade.Id] = (json[start..(int)reader.BytesConsumed], 0);
        }
    }

    private HistoryPart Encode(Trade[] related)
    {
        var sliced = Array.FindAll(related, trade => trade.IsSliced);
        return new HistoryPart
        {
            Spreads = { SpreadsOf(related[0]) },
            FxRate = job.Totals!.FxRateOf(related[0].CurrencyAmong(job.Issuers)),
            UnslicedTrades = { related.Where(trade => !trade.IsSliced).Select(trade => trades[trade.Id].Position) },
            SlicedTrades = JsonListOf(sliced),
            Groups = { sliced.SelectMany(trade => trade.Groups) },
        };
    }

    private ByteString JsonListOf(Trade[] sliced)
    {
        if (sliced.Length == 0)
            return ByteString.Empty;

        var list = new ArrayBufferWriter<byte>(sliced.Sum(trade => trades[trade.Id].Json.Length + 1) + 1);
        foreach (var trade in sliced)
        {
            list.Write(list.WrittenCount == 0 ? "["u8 : ","u8);
            list.Write(trades[trade.Id].Json.Span);
        }

        list.Write("]"u8);
        return UnsafeByteOperations.UnsafeWrap(list.WrittenMemory);
    }

    /// <summary>The history of everything on which a trade's value depends.</summary>
    private IEnumerable<PastSpreads> SpreadsOf(Trade trade)
    {
        var history = job.History!;
        var issuers = trade.Index?.Constituents.Select(name => job.IssuerPositions[name.Id]) ?? trade.Issuers;
        foreach (var copies in issuers.Where(history.Issuers.ContainsKey).GroupBy(issuer => history.Issuers[issuer]))
        {
            var spreads = Encode(copies.Key);
            spreads.Issuers.AddRange(copies);
            yield return spreads;
        }

        if (trade.Index is { } index && history.Indices.TryGetValue(index.Position, out var ofIndex))
        {
            var spreads = Encode(ofIndex);
            spreads.Index = index.Position;
            yield return spreads;
        }
    }
}
