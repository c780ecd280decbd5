using CreditCluster.Jobs.Comparison;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Cli.Output;

/// <summary>Prints the difference between two results as aligned text, with the verdict last.</summary>
internal static class DifferenceTables
{
    /// <param name="maxListed">The limit on the items of each kind, and on the errors, that are printed.</param>
    public static void Write(ResultDifference difference, int maxListed, Stream stream)
    {
        using var output = new StreamWriter(stream, leaveOpen: true);
        foreach (var items in difference.Items.GroupBy(item => item.Section))
            WriteTable(output, [SectionNames.Of(items.Key), "change", "pv", ""], ItemRows(items, maxListed), 2);

        var moved = difference.Measures.Where(measure => measure.HasMoved).ToList();
        foreach (var measures in moved.GroupBy(measure => measure.Section))
        {
            var subject = SectionNames.Of(measures.Key);
            string[] header = [subject, "measure", "old", "new", "change", "relative", "std errors", ""];
            WriteTable(output, header, measures.SelectMany(measure => measure.Largest).Select(RowOf), 2, 3, 4, 5, 6);
        }

        string[] counts = ["of", "measure", "compared", "changed", "beyond tolerance", "came", "went"];
        WriteTable(output, counts, moved.Select(RowOf), 2, 3, 4, 5, 6);
        foreach (var line in DifferenceSummary.LinesOf(difference, maxListed))
            output.WriteLine(TerminalText.Escape(line));
    }

    /// <summary>Prints nothing if there are no rows, and leaves out a column that is empty in all of them.</summary>
    private static void WriteTable(TextWriter output, string[] header, IEnumerable<string[]> rows, params int[] numeric)
    {
        var body = rows.ToList();
        if (body.Count == 0)
            return;

        bool IsUsed(int column) => body.Exists(row => row[column] != "");
        var columns = Enumerable.Range(0, header.Length).Where(IsUsed).ToList();
        var shown = body.Prepend(header).Select(row => columns.Select(column => row[column]).ToArray());
        TextTable.Write(output, [.. shown], [.. numeric.Select(column => columns.IndexOf(column))]);
        output.WriteLine();
    }

    private static IEnumerable<string[]> ItemRows(IEnumerable<ItemChange> items, int maxListed)
    {
        foreach (var ofKind in items.GroupBy(item => item.Kind))
        {
            var kind = Names.Of(ofKind.Key);
            foreach (var item in ofKind.Take(maxListed))
                yield return [item.Item.ToString(), kind, Value(item.Pv), DetailOf(item)];

            if (ofKind.Count() - maxListed is > 0 and var others)
                yield return [maxListed == 0 ? $"{others:N0} in all" : $"and {others:N0} more", kind, "", ""];
        }
    }

    private static string DetailOf(ItemChange item) => item switch
    {
        { Methods: var (old, @new) } => $"from {old} to {@new}",
        { Error: { } error, Kind: ItemChangeKind.Fails } => $"{error.Message} [{error.Code}]",
        { Error: { } error } => $"had failed [{error.Code}]",
        _ => "",
    };

    private static string[] RowOf(NumberChange number) =>
    [
        number.Item.ToString(),
        number.Label,
        Value(number.Old),
        Value(number.New),
        Signed(number.Change),
        Signed(100 * number.Relative, "%"),
        Signed(number.StdErrors),
        number switch
        {
            { Old: null } => "came",
            { New: null } => "went",
            { IsWithinTolerance: true } => "within",
            _ => "",
        },
    ];

    private static string[] RowOf(MeasureDifference measure)
    {
        static string IfAny(long count) => count == 0 ? "" : $"{count:N0}";

        return
        [
            SectionNames.Of(measure.Section),
            measure.IsSimulated ? $"{measure.Name}, simulated" : measure.Name,
            $"{measure.Compared:N0}",
            $"{measure.Changed.Count:N0}",
            $"{measure.Beyond:N0}",
            IfAny(measure.Came.Count),
            IfAny(measure.Went.Count),
        ];
    }

    private static string Value(double? number) => number is { } value ? MeasureText.Exact(value) : "";

    /// <summary>A change with its sign, and with at least three digits however small it is.</summary>
    private static string Signed(double? change, string unit = "") => change switch
    {
        null => "",
        { } value when Math.Abs(value) is >= 1 and < 1e15 => $"{value:+#,0.00;-#,0.00}{unit}",
        { } value => $"{(value > 0 ? "+" : "")}{value:G3}{unit}",
    };
}
