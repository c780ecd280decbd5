using System.Buffers;
using System.Runtime.CompilerServices;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Tables.History;

/// <summary>
/// Collects a history's spreads in any order. A series is one name's spreads of one tenor. Dates, names, tenors and
/// series are known by their positions in the order in which they were met.
/// </summary>
internal sealed class HistoryGrid(SourceLocation file)
{
    /// <summary>A date's spreads are kept in pages of this many series, so that growing copies nothing.</summary>
    private const int PageLength = 256;

    private readonly List<Day> days = [];

    /// <summary>For each name and tenor, 1 more than the position of its series; 0 if it has none.</summary>
    private readonly List<int[]> seriesByName = [];

    private int seriesCount;

    /// <summary>An ordered set, as <see cref="Names"/> is: the values mean nothing.</summary>
    public OrderedDictionary<DateOnly, bool> Dates { get; } = [];

    public OrderedDictionary<string, bool> Names { get; } = [];

    /// <summary>Each tenor as a job spells it, with a number that sorts it.</summary>
    public OrderedDictionary<string, (double Rank, Node Node)> Tenors { get; } = [];

    /// <summary>The position of a date, which is added if it is new. The next two methods do the same.</summary>
    public int AddDate(DateOnly date)
    {
        if (Dates.TryAdd(date, true, out var position))
            days.Add(new Day());

        CheckLimits();
        return position;
    }

    public int AddName(string id)
    {
        if (Names.TryAdd(id, true, out var position))
            seriesByName.Add([]);

        return position;
    }

    public int AddTenor(Node tenor, double rank)
    {
        Tenors.TryAdd(tenor.Content(), (rank, tenor), out var position);
        CheckLimits();
        return position;
    }

    /// <summary>Records that the file has a spread on a date, of any name.</summary>
    public void MarkQuoted(int date) => days[date].IsQuoted = true;

    public bool IsQuoted(int date) => days[date].IsQuoted;

    /// <summary>Keeps a spread or a gap, unless there is one already.</summary>
    /// <returns>The line of the earlier one; 0 if there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(int date, int name, int tenor, double spreadBp, int line)
    {
        var known = seriesByName[name];
        var isKnown = tenor < known.Length && known[tenor] > 0;
        var series = (isKnown ? known[tenor] : AddSeries(name, tenor)) - 1;
        var page = days[date].PageOf(series / PageLength);
        var earlier = page.Lines[series % PageLength];
        if (earlier > 0)
            return earlier;

        page.Lines[series % PageLength] = line;
        page.Spreads[series % PageLength] = spreadBp;
        return 0;
    }

    /// <summary>A name's tenors that have any spread, in order, and their spreads on the dates, packed.</summary>
    public (Node[] Tenors, byte[] Packed) Pack(int name, int[] dates)
    {
        var known = seriesByName[name];
        var tenors = Enumerable.Range(0, known.Length)
            .Where(tenor => known[tenor] > 0)
            .OrderBy(tenor => Tenors.GetAt(tenor).Value.Rank)
            .ThenBy(tenor => Tenors.GetAt(tenor).Key, StringComparer.Ordinal)
            .ToArray();
        var spreads = ArrayPool<double>.Shared.Rent(tenors.Length * dates.Length);
        Gather(Array.ConvertAll(tenors, tenor => known[tenor] - 1), dates, spreads);
        List<Node> quoted = [];
        foreach (var (position, tenor) in tenors.Index())
        {
            var series = spreads.AsSpan(position * dates.Length, dates.Length);
            if (!series.ContainsAnyExcept(0))
                continue;

            series.CopyTo(spreads.AsSpan(quoted.Count * dates.Length));
            quoted.Add(Tenors.GetAt(tenor).Value.Node);
        }

        var packed = PackedSpreads.Pack(spreads.AsSpan(0, quoted.Count * dates.Length));
        ArrayPool<double>.Shared.Return(spreads);
        return ([.. quoted], packed);
    }

    /// <summary>Copies out some series, one after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int[] series, int[] dates, double[] spreads)
    {
        for (var date = 0; date < dates.Length; date++)
        {
            var day = days[dates[date]];
            for (var position = 0; position < series.Length; position++)
                spreads[position * dates.Length + date] = day.SpreadOf(series[position]);
        }
    }

    private int AddSeries(int name, int tenor)
    {
        var known = seriesByName[name];
        Array.Resize(ref known, Tenors.Count);
        seriesByName[name] = known;
        seriesCount++;
        CheckLimits();
        known[tenor] = seriesCount;
        return seriesCount;
    }

    private void CheckLimits()
    {
        if (days.Count > Limits.HistoryDates)
            throw new InvalidJobException(file, $"has more than the limit of {Limits.HistoryDates:N0} dates");
        if (Tenors.Count > Limits.Quotes)
            throw new InvalidJobException(file, $"has more than the limit of {Limits.Quotes:N0} different tenors");
        if ((long)days.Count * seriesCount > Limits.HistorySpreads)
            throw new InvalidJobException(file, HistoryTable.TooManySpreads);
    }

    /// <param name="Lines">The line that gave each spread or gap; 0 if none has.</param>
    private readonly record struct Page(double[] Spreads, int[] Lines);

    private sealed class Day
    {
        private Page[] pages = [];

        public bool IsQuoted { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Page PageOf(int position) =>
            position < pages.Length && pages[position].Spreads is not null ? pages[position] : AddPage(position);

        private Page AddPage(int position)
        {
            if (position >= pages.Length)
                Array.Resize(ref pages, 2 * position + 1);

            // Pinned arrays are spared the copying from one generation of the heap to the next.
            var spreads = GC.AllocateArray<double>(PageLength, pinned: true);
            pages[position] = new Page(spreads, GC.AllocateArray<int>(PageLength, pinned: true));
            return pages[position];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SpreadOf(int series) =>
            series / PageLength < pages.Length && pages[series / PageLength].Spreads is { } spreads
                ? spreads[series % PageLength]
                : 0;
    }
}
