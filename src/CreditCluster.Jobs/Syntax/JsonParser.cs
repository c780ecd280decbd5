using System.Text;
using System.Text.Json;

namespace CreditCluster.Jobs.Syntax;

/// <summary>Parses JSON, with comments and trailing commas, into nodes that carry their source location.</summary>
internal sealed class JsonParser
{
    /// <summary>The top-level key whose list, in a large file, is parsed a chunk at a time.</summary>
    private const string ChunkedKey = "trades";

    private const int MinChunkedBytes = 256 << 10;

    /// <summary>A table's text of at least this length is not made into a string.</summary>
    private const int MinUtf8TextBytes = 64 << 10;

    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting + 1,
    };

    private readonly ReadOnlyMemory<byte> text;

    /// <summary>The strings met so far. A job with many trades repeats a few keys and values very often.</summary>
    private readonly HashSet<string> strings = [];

    private Func<int, string, bool>? isSkipped;
    private SourceLocation location;
    private int locationOffset;

    /// <summary>The offset in the file at which the current reader began.</summary>
    private int readerOffset;

    private int valueCount;

    /// <summary>How many of the values were made into nodes, which all stay in memory together.</summary>
    private int nodeCount;

    private JsonParser(ReadOnlyMemory<byte> text, string file)
    {
        this.text = text;
        location = new SourceLocation(file, 1, 1);
    }

    /// <summary>Parses a file's content, in any encoding that <see cref="TextEncoding"/> reads.</summary>
    /// <param name="isSkipped">Whether to leave out a key, at a depth that is 1 for the root's keys.</param>
    /// <exception cref="InvalidJobException">The content is not JSON, or exceeds a limit.</exception>
    public static Node Parse(ReadOnlyMemory<byte> content, string file, Func<int, string, bool>? isSkipped = null) =>
        new JsonParser(TextEncoding.ToUtf8(content), file) { isSkipped = isSkipped }.Parse();

    private Node Parse()
    {
        if (text.Span.Trim(" \t\r\n"u8).IsEmpty)
            throw new InvalidJobException(new SourceLocation(location.File), "is empty");

        return WithLocatedErrors(() =>
        {
            var reader = new Utf8JsonReader(text.Span, Options);
            if (!reader.Read())
                throw new InvalidJobException(location, "there is nothing but comments");

            var root = ReadValue(ref reader);

            // Throws if anything but comments follows the root value.
            reader.Read();
            return root;
        });
    }

    /// <summary>Runs a part of the parsing, and turns its errors into problems with a location.</summary>
    private T WithLocatedErrors<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (JsonException error)
        {
            throw new InvalidJobException(AdvanceTo(OffsetOf(error)), $"this is not valid JSON: {CauseOf(error)}");
        }
        catch (InvalidOperationException)
        {
            throw new InvalidJobException(location, @"this text has a \u escape that is only half of a character");
        }
    }

    private Node ReadValue(ref Utf8JsonReader reader)
    {
        var start = AdvanceTo(ref reader);
        CountValue(ref reader);
        nodeCount++;
        if (nodeCount > Limits.ValuesBesideTrades)
        {
            const string Where = "outside its trades, or in a few of them";
            throw new InvalidJobException(
                start, $"the file holds more than the limit of {Limits.ValuesBesideTrades:N0} values {Where}");
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => new ObjectNode(start, ReadMembers(ref reader)),
            JsonTokenType.StartArray => new ListNode(start, ReadItems(ref reader)),
            JsonTokenType.String => new TextNode(start, Intern(ref reader)),
            JsonTokenType.Number => new NumberNode(start, Intern(ref reader)),
            _ => new LiteralNode(start, Intern(ref reader)),
        };
    }

    private Member[] ReadMembers(ref Utf8JsonReader reader)
    {
        List<Member> members = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var start = AdvanceTo(ref reader);
            var key = Intern(ref reader);
            if (isSkipped?.Invoke(reader.CurrentDepth, key) == true)
            {
                reader.Skip();
                continue;
            }

            reader.Read();
            members.Add(new Member(key, start, ReadValueOf(key, members, ref reader)));
        }

        return [.. members];
    }

    /// <summary>Reads a key's value. The two kinds that can make up most of a large job take less memory.</summary>
    private Node ReadValueOf(string key, List<Member> earlier, ref Utf8JsonReader reader)
    {
        var isLongList = reader is { TokenType: JsonTokenType.StartArray, CurrentDepth: 1 }
            && readerOffset == 0
            && key == ChunkedKey
            && text.Length >= MinChunkedBytes;
        if (isLongList)
            return SkimList(ref reader);

        var isLongTable = reader is { TokenType: JsonTokenType.String, ValueSpan.Length: >= MinUtf8TextBytes }
            && key == "text"
            && earlier.Exists(member => member.Key == "file");
        return isLongTable ? ReadUtf8Text(ref reader) : ReadValue(ref reader);
    }

    private Utf8TextNode ReadUtf8Text(ref Utf8JsonReader reader)
    {
        var start = AdvanceTo(ref reader);
        CountValue(ref reader);
        var utf8 = GC.AllocateUninitializedArray<byte>(reader.ValueSpan.Length);
        return new Utf8TextNode(start, utf8.AsMemory(0, reader.CopyString(utf8)));
    }

    private Node[] ReadItems(ref Utf8JsonReader reader)
    {
        List<Node> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            items.Add(ReadValue(ref reader));

        return [.. items];
    }

    /// <summary>Checks a list's syntax and notes where each item starts, but makes no nodes yet.</summary>
    private ChunkedListNode SkimList(ref Utf8JsonReader reader)
    {
        var start = AdvanceTo(ref reader);
        var itemDepth = reader.CurrentDepth + 1;
        List<int> offsets = [];
        List<SourceLocation> chunkLocations = [];
        while (reader.Read() && reader.CurrentDepth >= itemDepth)
        {
            if (reader.TokenType is JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray)
                continue;

            CountValue(ref reader);
            if (reader.CurrentDepth > itemDepth)
                continue;

            if (offsets.Count % ChunkedListNode.ChunkSize == 0)
                chunkLocations.Add(AdvanceTo(ref reader));

            offsets.Add((int)reader.TokenStartIndex);
        }

        Node[] ReadChunk(int chunk)
        {
            var items = offsets[ChunkedListNode.RangeOf(chunk, offsets.Count)];
            var parser = new JsonParser(text, start.File)
            {
                location = chunkLocations[chunk],
                locationOffset = items[0],
            };
            return parser.WithLocatedErrors(() => items.Select(parser.ReadValueAt).ToArray());
        }

        return new ChunkedListNode(start, offsets.Count, ReadChunk);
    }

    /// <summary>Reads the one value that starts at an offset, in text whose syntax has been checked.</summary>
    private Node ReadValueAt(int offset)
    {
        readerOffset = offset;
        var reader = new Utf8JsonReader(text.Span[offset..], Options);
        reader.Read();
        return ReadValue(ref reader);
    }

    /// <summary>Checks the value at the reader against the limits on the number of values and their depth.</summary>
    private void CountValue(ref Utf8JsonReader reader)
    {
        valueCount++;
        if (valueCount <= Limits.Values && reader.CurrentDepth < Limits.Nesting)
            return;

        var cause = valueCount > Limits.Values
            ? $"the file holds more than the limit of {Limits.Values:N0} values"
            : $"values are nested deeper than the limit of {Limits.Nesting}";
        throw new InvalidJobException(AdvanceTo(ref reader), cause);
    }

    private SourceLocation AdvanceTo(ref Utf8JsonReader reader) =>
        AdvanceTo(readerOffset + (int)reader.TokenStartIndex);

    /// <summary>The text of the token at the reader. A text that was met before is not made again.</summary>
    private string Intern(ref Utf8JsonReader reader)
    {
        const int MaxShortLength = 64;
        if (reader.ValueIsEscaped)
            return reader.GetString()!;
        if (reader.ValueSpan.Length > MaxShortLength)
            return Encoding.UTF8.GetString(reader.ValueSpan);

        Span<char> buffer = stackalloc char[MaxShortLength];
        var value = buffer[..Encoding.UTF8.GetChars(reader.ValueSpan, buffer)];
        if (strings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(value, out var first))
            return first;

        var created = value.ToString();
        strings.Add(created);
        return created;
    }

    /// <summary>
    /// The line and column of a byte offset. Counts on from the previous offset, so the file is scanned only once.
    /// </summary>
    private SourceLocation AdvanceTo(int offset)
    {
        var passed = text.Span[locationOffset..Math.Max(offset, locationOffset)];
        var lines = passed.Count((byte)'\n');
        var columns = Encoding.UTF8.GetCharCount(passed[(passed.LastIndexOf((byte)'\n') + 1)..]);
        locationOffset += passed.Length;
        var startColumn = lines > 0 ? 1 : location.Column;
        location = location with { Line = location.Line + lines, Column = startColumn + columns };
        return location;
    }

    private int OffsetOf(JsonException error)
    {
        var offset = 0;
        for (var line = 0; line < error.LineNumber; line++)
            offset += text.Span[offset..].IndexOf((byte)'\n') + 1;

        return (int)Math.Min(text.Length, offset + (error.BytePositionInLine ?? 0));
    }

    /// <summary>
    /// The message of a syntax error, without the position, which counts from 0, and without the rest of the file,
    /// which System.Text.Json may quote.
    /// </summary>
    private static string CauseOf(JsonException error)
    {
        var message = error.Message;
        if (message.Contains("invalid JSON literal", StringComparison.Ordinal))
            return "text needs double quotes around it";

        if (message.StartsWith("Expected depth to be zero", StringComparison.Ordinal))
            return "it ends before a closing } or ]";

        return message.Split(" LineNumber:")[0].TrimEnd('.');
    }
}
