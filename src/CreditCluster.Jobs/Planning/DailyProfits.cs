using System.Runtime.InteropServices;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The profits of some trades on each day of a history, summed by total and by <em>contributor</em>: the issuer or the
/// index that the trades are on. The sums of separate trades or days are added along the series' tree.
/// </summary>
internal sealed class DailyProfits(int dayCount)
{
    /// <summary>The label under which a contributor's row is kept beside those of the totals.</summary>
    private const int ContributorLabel = -2;

    private readonly OrderedDictionary<TotalKey, DailySums> rows = [];

    public List<FailedDays> Failures { get; } = [];

    public IEnumerable<(string Name, double[] Profits)> Contributors =>
        from row in rows where row.Key.Label == ContributorLabel select (row.Key.Group, row.Value.Profits);

    /// <summary>Adds up what <see cref="ToBytes"/> gave for separate trades or days.</summary>
    public static DailyProfits Sum(int dayCount, params ReadOnlySpan<ReadOnlyMemory<byte>> encoded)
    {
        var sum = new DailyProfits(dayCount);
        foreach (var bytes in encoded)
        {
            var output = HistoryOutput.Parser.ParseFrom(bytes.Span);
            sum.Failures.AddRange(output.Failures);
            foreach (var row in output.Rows)
                sum.OfTotal(new TotalKey(row.Label, row.Group)).Add(row);
        }

        return sum;
    }

    /// <summary>A total's sums, which are all 0 until something is added.</summary>
    public DailySums OfTotal(TotalKey key)
    {
        if (!rows.TryGetValue(key, out var sums))
            rows[key] = sums = new DailySums(dayCount, countsTrades: key.Label != ContributorLabel);

        return sums;
    }

    public DailySums OfContributor(string name) => OfTotal(new TotalKey(ContributorLabel, name));

    public byte[] ToBytes() =>
        new HistoryOutput { Rows = { rows.Select(row => row.Value.ToRow(row.Key)) }, Failures = { Failures } }
            .ToByteArray();
}

/// <summary>One total's or one contributor's sums on each day, in the reporting currency.</summary>
internal sealed class DailySums(int dayCount, bool countsTrades)
{
    public double[] Profits { get; } = new double[dayCount];

    /// <summary>The variance of each profit's sampling error; null unless a trade is simulated.</summary>
    public double[]? Variances { get; private set; }

    /// <summary>The number of trades in each profit. It is empty for a contributor.</summary>
    public int[] Revalued { get; } = new int[countsTrades ? dayCount : 0];

    /// <summary>Adds one trade's profits on consecutive days. It is left out of a day whose profit is NaN.</summary>
    public void Add(int firstDay, ReadOnlySpan<double> profits)
    {
        for (var i = 0; i < profits.Length; i++)
        {
            if (!double.IsFinite(profits[i]))
                continue;

            Profits[firstDay + i] += profits[i];
            if (countsTrades)
                Revalued[firstDay + i]++;
        }
    }

    /// <summary>Adds the sampling error of trades whose paths are independent of all the others' paths.</summary>
    public void AddStdError(int day, double stdError) =>
        (Variances ??= new double[dayCount])[day] += stdError * stdError;

    public void Add(DailyRow row)
    {
        AddTo(Profits, row.Profits);
        if (!row.Variances.IsEmpty)
            AddTo(Variances ??= new double[dayCount], row.Variances);

        for (var day = 0; day < row.Revalued.Count; day++)
            Revalued[day] += row.Revalued[day];
    }

    public DailyRow ToRow(TotalKey key) => new()
    {
        Label = key.Label,
        Group = key.Group,
        Profits = Encode(Profits),
        Variances = Encode(Variances),
        Revalued = { Revalued },
    };

    private static ByteString Encode(double[]? numbers) => ByteString.CopyFrom(MemoryMarshal.AsBytes(numbers.AsSpan()));

    private static void AddTo(double[] sums, ByteString encoded)
    {
        var added = MemoryMarshal.Cast<byte, double>(encoded.Span);
        for (var day = 0; day < added.Length; day++)
            sums[day] += added[day];
    }
}
