using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Comparison;

/// <summary>Chooses the numbers that are compared, and notices a name that chooses none.</summary>
/// <param name="names">Each is a measure, a measure with its bucket, or a table. None stands for all numbers.</param>
internal sealed class MeasureFilter(IReadOnlyList<string> names)
{
    private readonly HashSet<string> used = [];
    private readonly HashSet<string> seen = [];

    public bool ChoosesAll => names.Count == 0;

    /// <summary>A message for each name that has chosen nothing so far.</summary>
    public IEnumerable<string> Problems => names.Except(used)
        .Select(name => $"neither result has a measure {Spelling.Quote(name)}{Spelling.Advice(name, seen)}");

    public IReadOnlyList<MeasureResult> Apply(IReadOnlyList<MeasureResult> numbers) =>
        ChoosesAll ? numbers : [.. numbers.Where(IsChosen)];

    private static bool Chooses(string name, MeasureResult number)
    {
        if (name.EndsWith(']'))
            return name == number.Label;

        return number.Name.StartsWith(name, StringComparison.Ordinal)
            && number.Name.AsSpan(name.Length) is [] or ['.', ..];
    }

    private bool IsChosen(MeasureResult number)
    {
        seen.Add(number.Name);
        var isChosen = false;
        foreach (var name in names)
        {
            if (!Chooses(name, number))
                continue;

            used.Add(name);
            isChosen = true;
        }

        return isChosen;
    }
}
