using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the JSON of a <see cref="TradeSlice"/> on a worker, which has the job without its slices.</summary>
internal sealed class SliceReader
{
    private const string Name = "slice";

    private readonly TradeReader template;
    private readonly JobCalendar? calendar;

    public SliceReader(Job job)
    {
        var issuers = new OrderedDictionary<string, Issuer?>(
            job.Issuers.Select(issuer => KeyValuePair.Create(issuer.Id, (Issuer?)issuer)));

        // A trade that has expired is valued even if its issuer is skipped.
        foreach (var skipped in job.SkippedIssuers)
            issuers.TryAdd(skipped.Issuer!, null);

        var methods = new MethodChoice(job.Rate?.BeforeCalibration, job.RequestedMethod);
        var noTotals = new TotalsReader(totals: null);
        var noIndices = new IndexTradeReader([], job.RequestedMethod, hasShortRate: false);
        template = new TradeReader(
            issuers, methods, noTotals, new InputNotices(), new IssuerSets(issuers), noIndices, hasNettingSets: false);
        calendar = job.ValuationDate is { } today ? new JobCalendar(today) : null;
    }

    /// <summary>Reads some consecutive trades of a slice. They have no groups: the coordinator knows those.</summary>
    public List<Trade> Read(Blob slice, int first = 0, int count = int.MaxValue)
    {
        var problems = new Problems(Name);
        var list = new Value(JsonParser.Parse(slice.Bytes, Name), problems) { Calendar = calendar };
        var reader = template.Fork();
        var items = list.Items(Limits.Trades).Skip(first).Take(count).ToList();
        items.ForEach(reader.Read);
        problems.ThrowIfAny();

        // The coordinator matches the values to its own trades by position.
        if (reader.Trades.Count != items.Count || !reader.Trades.TrueForAll(trade => trade.IsSliced))
            throw new InvalidOperationException("A slice does not hold the trades that the coordinator read in it.");

        return reader.Trades;
    }
}
