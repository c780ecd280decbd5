using CreditCluster.Jobs.Results;

namespace CreditCluster.Jobs.Comparison;

/// <summary>
/// How one measure moved, over all its buckets and all the items of a section. Its simulated values are compared apart
/// from its exact ones, so that each ranking has one unit: standard errors, or the measure's own.
/// </summary>
public sealed class MeasureDifference
{
    internal MeasureDifference(ResultSection section, string name, bool isSimulated, int maxListed)
    {
        Section = section;
        Name = name;
        IsSimulated = isSimulated;
        Changed = new LargestChanges(maxListed);
        Came = new LargestChanges(maxListed);
        Went = new LargestChanges(maxListed);
    }

    public ResultSection Section { get; }

    public string Name { get; }

    public bool IsSimulated { get; }

    /// <summary>The number of values that both results have.</summary>
    public long Compared { get; private set; }

    /// <summary>How many of those changed by more than the tolerance.</summary>
    public long Beyond { get; private set; }

    public LargestChanges Changed { get; }

    /// <summary>The values that an item of both results has only in the new one.</summary>
    public LargestChanges Came { get; }

    /// <summary>The values that an item of both results has only in the old one.</summary>
    public LargestChanges Went { get; }

    /// <summary>The largest changes, and then the largest values that went and that came.</summary>
    public IEnumerable<NumberChange> Largest => Changed.Largest.Concat(Went.Largest).Concat(Came.Largest);

    public bool HasMoved => Changed.Count + Came.Count + Went.Count > 0;

    public bool IsWithinTolerance => Beyond + Came.Count + Went.Count == 0;

    /// <param name="stdError">The standard error of the difference.</param>
    internal void Compare(ItemId item, MeasureResult old, MeasureResult @new, double stdError, Tolerance tolerance)
    {
        Compared++;
        if (old.Value == @new.Value)
            return;

        var change = new NumberChange(item, old.Label, old.Value, @new.Value)
        {
            StdError = stdError,
            IsWithinTolerance = tolerance.Allows(old.Value, @new.Value, stdError),
        };
        if (!change.IsWithinTolerance)
            Beyond++;

        var size = Math.Abs(@new.Value - old.Value);
        Changed.Add(change, IsSimulated ? size / stdError : size);
    }

    internal void AddCame(ItemId item, MeasureResult number) =>
        Came.Add(new NumberChange(item, number.Label, Old: null, number.Value), Math.Abs(number.Value));

    internal void AddWent(ItemId item, MeasureResult number) =>
        Went.Add(new NumberChange(item, number.Label, number.Value, New: null), Math.Abs(number.Value));
}
