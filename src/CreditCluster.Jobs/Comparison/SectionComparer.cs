using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Comparison;

/// <summary>Compares one section of two results, item by item.</summary>
internal sealed class SectionComparer(ResultSection section, ComparisonOptions options, MeasureFilter filter)
{
    private const int ItemsPerChunk = 256;

    private readonly List<ItemChange> items = [];
    private readonly OrderedDictionary<(string Name, bool IsSimulated), MeasureDifference> measures = [];

    /// <summary>False if the section is in two currencies. Its items are then matched, but not its numbers.</summary>
    public bool HasOneUnit { get; init; } = true;

    /// <summary>The changes to whole items, by kind and then in the results' order.</summary>
    public IEnumerable<ItemChange> Items => items.OrderBy(item => item.Kind);

    public IEnumerable<MeasureDifference> Measures => measures.Values;

    public void Compare(SectionItems old, SectionItems @new, CancellationToken cancellation)
    {
        foreach (var ids in old.Ids.Union(@new.Ids).Chunk(ItemsPerChunk))
        {
            cancellation.ThrowIfCancellationRequested();

            // Parsing takes most of the time, so each result has a thread.
            var parsingOld = Task.Run(() => Array.ConvertAll(ids, old.ValuesOf), cancellation);
            var newItems = Array.ConvertAll(ids, @new.ValuesOf);
            foreach (var (id, oldValues, newValues) in ids.Zip(parsingOld.GetAwaiter().GetResult(), newItems))
            {
                if (oldValues is not null && newValues is not null)
                    CompareValues(id, oldValues, newValues);
                else if (KindOf(newValues, old.FailureOf(id), @new.FailureOf(id)) is { } kind)
                    AddItem(id, kind, oldValues ?? newValues, @new.FailureOf(id) ?? old.FailureOf(id));
            }
        }
    }

    /// <summary>What happened to an item that lacks values in either result; null if it fails in both.</summary>
    private static ItemChangeKind? KindOf(ItemValues? newValues, Notice? oldError, Notice? newError)
    {
        if (newValues is not null)
            return oldError is null ? ItemChangeKind.Came : ItemChangeKind.Recovered;

        if (newError is null)
            return ItemChangeKind.Went;

        return oldError is null ? ItemChangeKind.Fails : null;
    }

    private static (string Name, string? Bucket) KeyOf(MeasureResult number) => (number.Name, number.Bucket);

    /// <summary>Any trade counts. Under a choice of measures, another item does only if it has one of them.</summary>
    private void AddItem(ItemId id, ItemChangeKind kind, ItemValues? values, Notice? error)
    {
        var numbers = values?.Numbers ?? [];
        var isChosen = filter.Apply(numbers).Count > 0 || filter.ChoosesAll;
        if (!isChosen && section != ResultSection.Trade)
            return;

        var pv = numbers.Where(number => number.Name == Measure.Pv).Select(number => (double?)number.Value);
        items.Add(new ItemChange(section, id, kind) { Pv = pv.FirstOrDefault(), Error = error });
    }

    private void CompareValues(ItemId id, ItemValues old, ItemValues @new)
    {
        if (old.Method is not null && @new.Method is not null && old.Method != @new.Method)
            items.Add(new ItemChange(section, id, ItemChangeKind.Method) { Methods = (old.Method, @new.Method) });

        var oldNumbers = filter.Apply(old.Numbers);
        var newNumbers = filter.Apply(@new.Numbers);
        if (!HasOneUnit)
            return;

        // Nearly always, both lists have the same numbers in the same order.
        var common = Math.Min(oldNumbers.Count, newNumbers.Count);
        var next = 0;
        for (; next < common && KeyOf(oldNumbers[next]) == KeyOf(newNumbers[next]); next++)
            CompareNumbers(id, oldNumbers[next], newNumbers[next]);

        if (next < oldNumbers.Count || next < newNumbers.Count)
            MatchByKey(id, [.. oldNumbers.Skip(next)], [.. newNumbers.Skip(next)]);
    }

    private void MatchByKey(ItemId id, MeasureResult[] oldNumbers, MeasureResult[] newNumbers)
    {
        var newByKey = newNumbers.DistinctBy(KeyOf).ToDictionary(KeyOf);
        foreach (var number in oldNumbers)
        {
            if (newByKey.Remove(KeyOf(number), out var match))
                CompareNumbers(id, number, match);
            else
                MeasureOf(number.Name, number.StdError).AddWent(id, number);
        }

        foreach (var number in newNumbers.Where(number => newByKey.ContainsKey(KeyOf(number))))
            MeasureOf(number.Name, number.StdError).AddCame(id, number);
    }

    private void CompareNumbers(ItemId id, MeasureResult old, MeasureResult @new)
    {
        // A result does not say whether another shares its random numbers, so the two are taken as independent.
        var stdError = double.Hypot(old.StdError ?? 0, @new.StdError ?? 0);
        MeasureOf(old.Name, stdError).Compare(id, old, @new, stdError, options.Tolerance);
    }

    private MeasureDifference MeasureOf(string name, double? stdError)
    {
        var isSimulated = stdError > 0;
        if (!measures.TryGetValue((name, isSimulated), out var measure))
        {
            measure = new MeasureDifference(section, name, isSimulated, options.MaxListed);
            measures.Add((name, isSimulated), measure);
        }

        return measure;
    }
}
