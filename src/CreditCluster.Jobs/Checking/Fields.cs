using System.Runtime.InteropServices;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Checking;

/// <summary>
/// A JSON object that is being read. A key becomes known when a reader asks for it, so no separate list of the valid
/// keys is needed.
/// </summary>
internal sealed class Fields(Value self, ObjectNode node)
{
    private readonly List<string> knownKeys = new(capacity: 16);
    private List<(string Key, string Message)>? missing;

    /// <summary>The object as a whole.</summary>
    public Value Self => self;

    /// <summary>Marks a key as known, and returns its value; null if the key is absent.</summary>
    public Value? Optional(string key)
    {
        self.Problems.Recorder?.RecordKey(node, key, isRequired: false);
        Remember(key);

        return node.Find(key) is { } found ? new Value(found, self, key) : null;
    }

    /// <summary>True if the object has the key. Asking does not make the key known.</summary>
    public bool Has(string key) => node.Find(key) is not null;

    /// <summary>A key's value; null if the key is absent, which <see cref="Finish"/> then reports.</summary>
    public Value? Required(string key)
    {
        var value = Optional(key);
        self.Problems.Recorder?.RecordKey(node, key, isRequired: true);
        if (value is null)
            MarkMissing(key, $"\"{key}\" is missing");

        return value;
    }

    /// <summary>A required number; NaN if it is absent or invalid.</summary>
    public double Number(string key, Bounds bounds) => Required(key)?.Number(bounds) ?? double.NaN;

    /// <summary>An optional number; <paramref name="otherwise"/> if it is absent, and NaN if it is invalid.</summary>
    public double Number(string key, Bounds bounds, double otherwise)
    {
        if (double.IsFinite(otherwise))
            self.Problems.Recorder?.RecordDefault(node, key, otherwise);

        return Optional(key)?.Number(bounds) ?? otherwise;
    }

    /// <summary>An optional whole number; <paramref name="otherwise"/> if it is absent or invalid.</summary>
    public int Whole(string key, int min, int max, int otherwise)
    {
        self.Problems.Recorder?.RecordDefault(node, key, otherwise);
        return (int?)Optional(key)?.Whole(min, max) ?? otherwise;
    }

    /// <summary>An optional flag; <paramref name="otherwise"/> if it is absent or invalid.</summary>
    public bool Flag(string key, bool otherwise)
    {
        self.Problems.Recorder?.RecordDefault(node, key, otherwise);
        return Optional(key)?.Flag() ?? otherwise;
    }

    /// <summary>An optional enum member; <paramref name="otherwise"/> if it is absent or invalid.</summary>
    public T Choice<T>(string key, T otherwise)
        where T : struct, Enum
    {
        self.Problems.Recorder?.RecordDefault(node, key, Names.Of(otherwise));
        return Optional(key)?.Choice<T>() ?? otherwise;
    }

    /// <summary>Makes <see cref="Finish"/> report a key as absent, unless the key turns out to be misspelt.</summary>
    public void MarkMissing(string key, string message)
    {
        missing ??= [];
        missing.Add((key, message));
    }

    /// <summary>Ends the reading of the object, and reports the keys that are unknown, repeated or missing.</summary>
    public void Finish()
    {
        var seen = new bool[knownKeys.Count];
        foreach (var member in node.Members)
        {
            var index = knownKeys.IndexOf(member.Key);
            if (index < 0 || seen[index])
                ReportSurplus(member, isKnown: index >= 0);
            else
                seen[index] = true;
        }

        ReportMissing();
    }

    /// <summary>
    /// Ends the reading of an object whose type is unknown, so that its other keys cannot be judged. Reports only the
    /// missing keys and their misspellings.
    /// </summary>
    public void FinishWithUnknownType()
    {
        foreach (var (key, location, _) in node.Members)
        {
            if (missing is null or [])
                break;

            if (!knownKeys.Contains(key) && Spelling.Nearest(key, missing.Select(absent => absent.Key)) is not null)
                self.Report(location, () => DiagnoseUnknownKey(key));
        }

        ReportMissing();
    }

    /// <summary>Keys are nearly always constants, so references are compared. Listing one twice is harmless.</summary>
    private void Remember(string key)
    {
        foreach (var known in CollectionsMarshal.AsSpan(knownKeys))
        {
            if (ReferenceEquals(known, key))
                return;
        }

        knownKeys.Add(key);
    }

    private void ReportSurplus(Member member, bool isKnown) => self.Report(
        member.Location, () => isKnown ? $"\"{member.Key}\" is given twice" : DiagnoseUnknownKey(member.Key));

    private void ReportMissing()
    {
        if (missing is not null)
        {
            foreach (var (_, message) in missing)
                self.Report(message);
        }

        foreach (var defect in node.Defects)
            self.Problems.Add(defect.Location, () => defect.Cause, self.Entry);
    }

    /// <summary>The message for an unknown key. The key that was probably meant no longer counts as missing.</summary>
    private string DiagnoseUnknownKey(string key)
    {
        var absentKeys = knownKeys.Except(node.Members.Select(member => member.Key)).ToList();
        var meant = Spelling.Nearest(key, absentKeys);
        missing?.RemoveAll(absent => absent.Key == meant);
        return $"unknown key {Spelling.Quote(key)}{Spelling.Suggest(meant, [.. knownKeys.Distinct()])}";
    }
}
