using System.Text.Encodings.Web;
using System.Text.Json;
using CommunityToolkit.HighPerformance.Buffers;

namespace CreditCluster.Jobs.Syntax;

/// <summary>
/// Writes nodes as plain UTF-8 JSON with sorted keys, so that a job's identity does not depend on the encoding, layout
/// or comments of its file.
/// </summary>
internal static class CompactJson
{
    private const int MaxKeysOnStack = 64;

    private static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    public static ReadOnlyMemory<byte> Of(Node root)
    {
        using var buffer = new ArrayPoolBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, Options))
            Write(writer, root);

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>Writes items as a list.</summary>
    public static ReadOnlyMemory<byte> OfList(IEnumerable<Node> items) => Of(new ListNode(default, [.. items]));

    /// <summary>Writes an object once, so that any list can then be put under one of its keys without a copy.</summary>
    /// <returns>A function that gives the object's JSON in parts, with the items of some written lists.</returns>
    public static Func<IEnumerable<ReadOnlyMemory<byte>>, List<ReadOnlyMemory<byte>>> AroundList(
        ObjectNode root, string key)
    {
        if (!Array.Exists(root.Members, member => member.Key == key))
        {
            var whole = Of(root);
            return _ => [whole];
        }

        ReadOnlyMemory<byte> Part(Func<int, bool> order, params Member[] added) => Of(root with
        {
            Members = [.. root.Members.Where(member => order(string.CompareOrdinal(member.Key, key))), .. added],
        });

        // The first part ends in "key":[]} and the second is {"later":...}. The closing and opening marks are cut off.
        var before = Part(order => order < 0, new Member(key, default, new ListNode(default, [])))[..^2];
        var later = Part(order => order > 0)[1..];
        ReadOnlyMemory<byte> after = (byte[])[(byte)']', .. later.Length > 1 ? ","u8 : [], .. later.Span];
        ReadOnlyMemory<byte> comma = ","u8.ToArray();
        return lists =>
        {
            var items = lists.Select(list => list[1..^1]).Where(part => !part.IsEmpty);
            return [before, .. items.SelectMany(part => new[] { comma, part }).Skip(1), after];
        };
    }

    private static void WriteInOrderOfKeys(Utf8JsonWriter writer, Member[] members)
    {
        // An insertion sort of the positions, since an object has a handful of keys.
        var order = members.Length <= MaxKeysOnStack ? stackalloc int[members.Length] : new int[members.Length];
        for (var i = 0; i < members.Length; i++)
        {
            var place = i;
            for (; place > 0 && string.CompareOrdinal(members[order[place - 1]].Key, members[i].Key) > 0; place--)
                order[place] = order[place - 1];

            order[place] = i;
        }

        foreach (var index in order)
        {
            writer.WritePropertyName(members[index].Key);
            Write(writer, members[index].Value);
        }
    }

    private static void Write(Utf8JsonWriter writer, Node node)
    {
        switch (node)
        {
            case ObjectNode { Members: var members }:
                writer.WriteStartObject();
                WriteInOrderOfKeys(writer, members);
                writer.WriteEndObject();
                break;
            case ListNode { Items: var items }:
                writer.WriteStartArray();
                foreach (var item in items)
                    Write(writer, item);

                writer.WriteEndArray();
                break;
            case ChunkedListNode list:
                var allItems = Enumerable.Range(0, list.ChunkCount).SelectMany(list.ReadChunk);
                Write(writer, new ListNode(default, [.. allItems]));
                break;
            case TextNode { Text: var text }:
                writer.WriteStringValue(text);
                break;
            case Utf8TextNode { Utf8: var utf8 }:
                writer.WriteStringValue(utf8.Span);
                break;
            case NumberNode { Text: var number }:
                writer.WriteRawValue(number, skipInputValidation: true);
                break;
            case LiteralNode { Text: var literal }:
                writer.WriteRawValue(literal, skipInputValidation: true);
                break;
        }
    }
}
