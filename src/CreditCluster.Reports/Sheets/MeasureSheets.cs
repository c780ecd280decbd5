using CreditCluster.Jobs.Results;

namespace CreditCluster.Reports.Sheets;

/// <summary>A trade, total, netting set or model, as one row of a wide sheet.</summary>
/// <param name="Keys">The cells before the measures.</param>
internal sealed record MeasureRow(object?[] Keys, IReadOnlyList<MeasureResult> Measures);

/// <summary>Makes wide sheets, which have a row for each subject and a column for each measure or bucket.</summary>
internal static class MeasureSheets
{
    /// <summary>
    /// The sheet of values, and sheets of the same form for the standard errors, the grid errors, and the numbers of
    /// trades that the values lack. Those have only the rows and columns in which they have a number.
    /// </summary>
    /// <param name="prefix">Begins the names of those other sheets.</param>
    /// <param name="rows">They are enumerated once to find the columns, and again for each sheet.</param>
    public static Sheet[] Of(string name, string prefix, string[] keys, IEnumerable<MeasureRow> rows)
    {
        var values = new Columns(measure => measure.Value);
        var stdErrors = new Columns(measure => measure.StdError);
        var gridErrors = new Columns(measure => measure.GridError);
        var missing = new Columns(measure => measure.Missing > 0 ? measure.Missing : null);
        Columns[] all = [values, stdErrors, gridErrors, missing];
        foreach (var row in rows)
        {
            foreach (var measure in row.Measures)
            {
                foreach (var columns in all)
                    columns.Add(measure);
            }
        }

        Sheet Beside(string suffix, Columns columns)
        {
            var sheet = columns.SheetOf(prefix + suffix, keys, columns.IsEmpty ? [] : rows);
            return sheet with { Rows = sheet.Rows.Where(row => row.Length > keys.Length) };
        }

        return
        [
            values.SheetOf(name, keys, rows),
            Beside("stdErrors", stdErrors),
            Beside("gridErrors", gridErrors),
            Beside("missing", missing),
        ];
    }

    private readonly record struct Heading(string Name, string? Bucket);

    /// <summary>Collects the columns of one sheet.</summary>
    /// <param name="numberOf">The number that the sheet shows of a measure; null if the measure has none.</param>
    private sealed class Columns(Func<MeasureResult, double?> numberOf)
    {
        private readonly HashSet<Heading> known = [];
        private readonly List<Heading> headings = [];

        public bool IsEmpty => headings.Count == 0;

        public void Add(MeasureResult measure)
        {
            if (numberOf(measure) is null)
                return;

            var heading = new Heading(measure.Name, measure.Bucket);
            if (known.Add(heading))
                headings.Add(heading);
        }

        public Sheet SheetOf(string name, string[] keys, IEnumerable<MeasureRow> rows)
        {
            // A measure's buckets stand together, and the measures with the most come last. So a basket's thousands of
            // buckets put no empty cells into the other trades' rows.
            var ordered = headings
                .GroupBy(heading => heading.Name)
                .OrderBy(measure => measure.Count(heading => heading.Bucket is not null))
                .SelectMany(measure => measure)
                .ToList();
            var positions = ordered.Index().ToDictionary(each => each.Item, each => keys.Length + each.Index);
            string[] header = [.. keys, .. ordered.Select(each => MeasureResult.LabelOf(each.Name, each.Bucket))];
            return new Sheet(name, header, keys.Length, rows.Select(row => CellsOf(row, positions)));
        }

        private object?[] CellsOf(MeasureRow row, Dictionary<Heading, int> positions)
        {
            List<object?> cells = new(row.Keys.Length + row.Measures.Count);
            cells.AddRange(row.Keys);
            foreach (var measure in row.Measures)
            {
                if (numberOf(measure) is not { } number)
                    continue;

                var position = positions[new Heading(measure.Name, measure.Bucket)];
                while (cells.Count <= position)
                    cells.Add(null);

                cells[position] = number;
            }

            return [.. cells];
        }
    }
}
