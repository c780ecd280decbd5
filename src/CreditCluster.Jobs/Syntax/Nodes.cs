using System.Globalization;

namespace CreditCluster.Jobs.Syntax;

/// <summary>Builds and looks into JSON nodes, without checking them.</summary>
internal static class Nodes
{
    public static Member MemberOf(string key, Node value) => new(key, value.Location, value);

    /// <summary>The value of an object's key; null if the node is no object, or lacks the key.</summary>
    public static Node? At(this Node? node, string key) => (node as ObjectNode)?.Find(key);

    /// <summary>The text of a JSON string; null for any other node.</summary>
    public static string? AsText(this Node? node) => (node as TextNode)?.Text;

    /// <summary>The value of a JSON number; null for any other node, and for a number beyond a decimal.</summary>
    public static decimal? AsNumber(this Node? node) => node is NumberNode { Text: var text }
        && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>The ids of a list's objects; none for any other node.</summary>
    public static IEnumerable<string> Ids(this Node? node) =>
        ((node as ListNode)?.Items ?? []).Select(item => item.At("id").AsText()).OfType<string>();

    /// <summary>A node's content as text, by which the values of two rows are compared.</summary>
    public static string Content(this Node node) => node switch
    {
        TextNode text => text.Text,
        NumberNode number => number.Text,
        LiteralNode literal => literal.Text,
        UnreadableNode unreadable => unreadable.Cause ?? "",
        ObjectNode each => string.Join(' ', each.Members.Select(member => $"{member.Key} {member.Value.Content()}")),
        _ => "",
    };
}
