using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Schema;

/// <summary>Builds the JSON trees of the tiny jobs with which the readers are probed.</summary>
internal static class ProbeNodes
{
    /// <summary>The location of every value but the one whose schema is being recorded.</summary>
    private static readonly SourceLocation Elsewhere = new("elsewhere");

    public static NumberNode One { get; } = new(Elsewhere, "1");

    public static TextNode TextOf(string text) => new(Elsewhere, text);

    public static Member MemberOf(string key, Node value) => new(key, Elsewhere, value);

    public static Member TextMember(string key, string text) => MemberOf(key, TextOf(text));

    public static ObjectNode ObjectOf(params Member[] members) => new(Elsewhere, members);

    public static ListNode ListOf(params Node[] items) => new(Elsewhere, items);
}
