using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Checking;

/// <summary>Reads the ids of one kind of entry, such as a job's trades, and keeps them unique.</summary>
/// <param name="kind">The entries' <see cref="Entry.Kind"/>, for messages.</param>
internal sealed class IdRegistry(string kind)
{
    private readonly Dictionary<string, SourceLocation> taken = [];

    /// <summary>True for a text that can serve as an id, or as another name that a result shows.</summary>
    public static bool IsValid(string name) =>
        !string.IsNullOrWhiteSpace(name) && name.Length <= Limits.IdLength && !name.Any(char.IsControl);

    /// <summary>Reads an object's id, and makes later messages about the object show the id.</summary>
    /// <param name="fields">The entry.</param>
    /// <param name="registers">False if the id is only the prefix of generated ids, and need not be unique.</param>
    /// <returns>Null if the id is missing, invalid or already taken.</returns>
    public string? Read(Fields fields, bool registers = true)
    {
        var entry = fields.Self.Entry!;
        if (fields.Required("id") is not { } value || value.Text() is not { } id)
            return null;

        if (!IsValid(id))
        {
            value.Refuse($"a name of 1 to {Limits.IdLength} characters, with no control characters");
            return null;
        }

        entry.Id = id;
        return !registers || TryRegister(id, value) ? id : null;
    }

    /// <summary>Takes over another registry's ids, unless one of them is taken here.</summary>
    public bool TryAddAll(IdRegistry other)
    {
        if (other.taken.Keys.Any(taken.ContainsKey))
            return false;

        foreach (var (id, location) in other.taken)
            taken.Add(id, location);

        return true;
    }

    /// <summary>Registers an id. If the id is already taken, reports that at <paramref name="source"/>.</summary>
    public bool TryRegister(string id, Value source)
    {
        if (taken.TryAdd(id, source.Node.Location))
            return true;

        source.Report($"another {kind} has the id {Spelling.Quote(id)}, on {taken[id].LineName}");
        return false;
    }
}
