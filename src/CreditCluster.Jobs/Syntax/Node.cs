namespace CreditCluster.Jobs.Syntax;

/// <summary>A JSON value with its source location, which the trees of System.Text.Json do not keep.</summary>
internal abstract record Node(SourceLocation Location);

/// <summary>A JSON object. Its members are in the order written, and include any repeated keys.</summary>
internal sealed record ObjectNode(SourceLocation Location, Member[] Members) : Node(Location)
{
    /// <summary>
    /// For an object that was made from rows of a table: what is wrong with those rows, beyond any single cell. Each
    /// defect is reported when the object is read, so that it counts against that one trade or issuer.
    /// </summary>
    public (SourceLocation Location, string Cause)[] Defects { get; init; } = [];

    /// <summary>The value of the first member with the key; null if there is none.</summary>
    public Node? Find(string key)
    {
        foreach (ref readonly var member in Members.AsSpan())
        {
            if (member.Key == key)
                return member.Value;
        }

        return null;
    }
}

/// <summary>One key of a JSON object, with the key's location and its value.</summary>
internal readonly record struct Member(string Key, SourceLocation Location, Node Value);

/// <summary>A JSON array.</summary>
internal sealed record ListNode(SourceLocation Location, Node[] Items) : Node(Location);

/// <summary>A JSON string.</summary>
internal sealed record TextNode(SourceLocation Location, string Text) : Node(Location);

/// <summary>A long <c>text</c> beside a <c>file</c>. It stays in UTF-8, which the readers of tables take.</summary>
internal sealed record Utf8TextNode(SourceLocation Location, ReadOnlyMemory<byte> Utf8) : Node(Location);

/// <summary>A JSON number, kept as it was written because a double cannot hold every 64-bit seed.</summary>
internal sealed record NumberNode(SourceLocation Location, string Text) : Node(Location);

/// <summary>One of the JSON literals <c>true</c>, <c>false</c> and <c>null</c>.</summary>
internal sealed record LiteralNode(SourceLocation Location, string Text) : Node(Location);

/// <summary>A placeholder for a cell or a file that could not be read.</summary>
/// <param name="Cause">
/// What is wrong with the one cell, which is reported when the value is read, so that it counts against that one trade
/// or issuer. Null if the problem is the whole file's, and has been reported already.
/// </param>
internal sealed record UnreadableNode(SourceLocation Location, string? Cause = null) : Node(Location);
