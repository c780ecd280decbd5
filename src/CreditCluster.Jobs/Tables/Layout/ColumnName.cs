using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>A column that a table may have, and the ways in which it is recognised.</summary>
/// <param name="Key">Its name in a job's <c>columns</c>.</param>
/// <param name="Names">Its headers, in order of preference, spelt as <see cref="Heading.Name"/>.</param>
internal sealed record ColumnName(string Key, params string[] Names)
{
    /// <summary>Headers that mean this column only if their cells fit, and if no other of them is present.</summary>
    public Func<Heading, bool>? IsSynonym { get; init; }

    /// <summary>Tells whether a cell under a synonym is of the kind that this column holds.</summary>
    public Func<Cell, bool> Fits { get; init; } = UnknownColumn.HasDigit;

    /// <summary>Tells whether a column that is not read may be this one.</summary>
    public Func<UnknownColumn, bool>? MayBe { get; init; }

    /// <summary>True if a header that starts with the key, or misspells it, is refused whatever its cells.</summary>
    public bool RefusesNearMiss { get; init; }

    /// <summary>True if the column holds names, which imply nothing about the decimal mark.</summary>
    public bool IsText { get; init; }

    /// <summary>A column of numbers or times.</summary>
    /// <param name="names">Its headers, parted by spaces.</param>
    public static ColumnName OfFigures(string key, string names) => new(key, names.Split(' '));

    /// <summary>A column of ids or words.</summary>
    /// <param name="names">Its headers, parted by spaces.</param>
    public static ColumnName OfText(string key, string names) => OfFigures(key, names) with { IsText = true };

    /// <summary>A test for any of the names, which are parted by spaces.</summary>
    public static Func<Heading, bool> AnyOf(string names)
    {
        var set = names.Split(' ').ToHashSet();
        return heading => set.Contains(heading.Name);
    }
}
