using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Checking;

/// <summary>Reads a value as a list, or as an object whose keys are the user's own, of limited size.</summary>
internal static class CollectionReader
{
    /// <summary>The items of a list that must not be empty.</summary>
    public static IEnumerable<Value> Items(this Value value, int maxItems)
    {
        value.Problems.Recorder?.RecordList(value.Node, maxItems);
        if (value.Node is not ListNode { Items: var items })
            return value.Refuse<Value[]>("a list in square brackets", []);

        return value.CheckCount(items.Length, maxItems) ? value.ValuesOf(items) : [];
    }

    /// <summary>A list that must not be empty, to be read a chunk at a time; null if it is invalid.</summary>
    public static ChunkedListNode? Chunks(this Value value, int maxItems)
    {
        value.Problems.Recorder?.RecordList(value.Node, maxItems);
        if ((value.Node is ListNode whole ? ChunkedListNode.Of(whole) : value.Node) is not ChunkedListNode list)
            return value.Refuse<ChunkedListNode?>("a list in square brackets", null);

        return value.CheckCount(list.Count, maxItems) ? list : null;
    }

    /// <summary>The items of a list that may be empty.</summary>
    public static IEnumerable<Value> ItemsOrEmpty(this Value value, int maxItems) =>
        value.Node is ListNode { Items: [] } ? [] : value.Items(maxItems);

    /// <summary>The objects of a list that must not be empty. Any other item is reported and skipped.</summary>
    public static IEnumerable<Fields> Objects(this Value value, int maxItems) =>
        value.Items(maxItems).Select(item => item.Fields()).OfType<Fields>();

    /// <summary>The objects of a list that may be empty. Any other item is reported and skipped.</summary>
    public static IEnumerable<Fields> ObjectsOrEmpty(this Value value, int maxItems) =>
        value.ItemsOrEmpty(maxItems).Select(item => item.Fields()).OfType<Fields>();

    /// <summary>Null for an empty list, which then counts as absent.</summary>
    public static Value? NullIfEmpty(this Value value) =>
        value.Node is ListNode { Items: [] } or ChunkedListNode { Count: 0 } ? null : value;

    /// <summary>The members of an object whose keys are the user's own, such as a trade's tags.</summary>
    public static IEnumerable<(string Key, Value Value)> Members(this Value value, int maxMembers)
    {
        if (value.Accept("object") is not ObjectNode { Members: var members })
            return value.Refuse<(string, Value)[]>("an object in braces", []);

        if (members.Length > maxMembers)
        {
            value.Report($"{members.Length:N0} keys are more than the limit of {maxMembers:N0}");
            return [];
        }

        // A trade's few tags are searched, which costs less than a set for each trade.
        var seen = members.Length > Limits.Tags ? new HashSet<string> { members[0].Key } : null;
        for (var i = 1; i < members.Length; i++)
        {
            var (name, location, _) = members[i];
            if (seen is null ? Array.FindIndex(members, member => member.Key == name) < i : !seen.Add(name))
                value.Report(location, () => $"{Spelling.Quote(name)} is given twice");
        }

        return members.Select(member => (member.Key, new Value(member.Value, value, Spelling.Sanitise(member.Key))));
    }

    /// <summary>Reads a list of exactly two items.</summary>
    /// <param name="shape">What the two items are, such as "[time, value]", for the message.</param>
    public static (Value First, Value Second)? Pair(this Value value, string shape) =>
        value.Tuple(2, shape) is [var first, var second] ? (first, second) : null;

    /// <summary>Reads a list of a fixed length; null if the value is anything else.</summary>
    public static Value[]? Tuple(this Value value, int count, string shape)
    {
        value.Problems.Recorder?.RecordTuple(value.Node, count, shape);
        if (value.Node is ListNode { Items: var items } && items.Length == count)
            return [.. value.ValuesOf(items)];

        value.Report(count == 2 ? $"must be a pair: {shape}" : $"must be a list of {count}: {shape}");
        return null;
    }

    /// <summary>False, after a report, if a list has no items or too many.</summary>
    private static bool CheckCount(this Value value, int count, int maxItems)
    {
        if (count == 0)
            value.Report("the list is empty");
        else if (count > maxItems)
            value.Report($"{count:N0} entries are more than the limit of {maxItems:N0}");

        return count > 0 && count <= maxItems;
    }

    private static IEnumerable<Value> ValuesOf(this Value list, Node[] items) =>
        items.Select((item, index) => new Value(item, list, key: null, index));
}
