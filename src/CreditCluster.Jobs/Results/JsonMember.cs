using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.Json;

namespace CreditCluster.Jobs.Results;

/// <summary>One member of a JSON object, not yet parsed.</summary>
/// <param name="Text">Its name, the colon and its value, with any white space around them.</param>
internal readonly record struct JsonMember(ReadOnlySequence<byte> Text)
{
    public string Name => ReadName().GetString()!;

    public ReadOnlySequence<byte> Value
    {
        get
        {
            var rest = Text.Slice(ReadName().Position);
            return rest.Slice(rest.PositionOf((byte)':')!.Value).Slice(1);
        }
    }

    /// <summary>Splits an object into its members, and each member that is an object or list into its own.</summary>
    /// <remarks>
    /// Only brackets, commas and strings are followed, which is several times as fast as <see cref="Utf8JsonReader"/>
    /// skips. A result can be hundreds of megabytes, of which a command may need only the summary.
    /// </remarks>
    /// <exception cref="JsonException">The text is cut short.</exception>
    public static List<(JsonMember Member, List<JsonMember> Inner)> Split(ReadOnlySequence<byte> json)
    {
        List<(JsonMember, List<JsonMember>)> members = [];
        List<JsonMember> inner = [];
        var starts = new SequencePosition[2];
        var scanner = new Scanner();
        var next = json.Start;
        for (var segment = next; json.TryGet(ref next, out var memory); segment = next)
        {
            var index = 0;
            while (scanner.FindMark(memory.Span, ref index) is var level and >= 0)
            {
                var isOpening = memory.Span[index] is (byte)'{' or (byte)'[';
                var text = isOpening ? default : json.Slice(starts[level], json.GetPosition(index, segment));
                index++;
                starts[level] = json.GetPosition(index, segment);
                if (IsBlank(text))
                    continue;

                if (level == 1)
                {
                    inner.Add(new JsonMember(text));
                    continue;
                }

                members.Add((new JsonMember(text), inner));
                inner = [];
            }
        }

        return scanner.Depth == 0 && members.Count > 0 ? members : throw new JsonException("The result is cut short.");
    }

    public bool Contains(ReadOnlySpan<byte> bytes) =>
        (Text.IsSingleSegment ? Text.FirstSpan : Text.ToArray()).IndexOf(bytes) >= 0;

    private static bool IsBlank(ReadOnlySequence<byte> text) =>
        text.FirstSpan is not [(byte)'"', ..] && text.PositionOf((byte)'"') is null;

    private Utf8JsonReader ReadName()
    {
        var reader = new Utf8JsonReader(Text, isFinalBlock: false, state: default);
        reader.Read();
        return reader;
    }

    /// <summary>Follows the nesting of JSON that comes in several spans.</summary>
    private sealed class Scanner
    {
        private bool isInString;

        /// <summary>1 if the last span ended in a backslash, which escapes the start of this one; else 0.</summary>
        private int overrun;

        public int Depth { get; private set; }

        /// <summary>
        /// Moves to the next bracket or comma of the outermost object (level 0), or of a value directly in it (1).
        /// </summary>
        /// <returns>That level; −1 at the end of the span.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int FindMark(ReadOnlySpan<byte> span, ref int index)
        {
            var i = index + overrun;
            overrun = 0;
            for (; i < span.Length; i++)
            {
                i = SkipToMark(span, i);
                var character = span[i];
                if (character == '"')
                {
                    isInString = !isInString;
                }
                else if (isInString)
                {
                    if (character == '\\')
                        i++;
                }
                else if (LevelOf(character) is var level and (0 or 1))
                {
                    index = i;
                    return level;
                }
            }

            overrun = i - span.Length;
            return -1;
        }

        /// <summary>
        /// Passes over the bytes that are deep in a value, a vector at a time. Stops at a mark that may have a level,
        /// before a vector with a backslash, and before the span's last byte.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int SkipToMark(ReadOnlySpan<byte> span, int index)
        {
            for (; index + Vector256<byte>.Count < span.Length; index += Vector256<byte>.Count)
            {
                var bytes = Vector256.Create(span[index..]);
                if (BitsOf(bytes, '\\') != 0)
                    break;

                // A bit comes to be set if an odd number of quotation marks stand up to its byte.
                var inString = BitsOf(bytes, '"') ^ (isInString ? 1u : 0);
                for (var shift = 1; shift < Vector256<byte>.Count; shift *= 2)
                    inString ^= inString << shift;

                // Square and curly brackets differ only in the bit that tells small letters from capitals.
                var curly = bytes | Vector256.Create((byte)('{' - '['));
                var marks = (BitsOf(curly, '{') | BitsOf(curly, '}') | BitsOf(bytes, ',')) & ~inString;
                for (; marks != 0; marks &= marks - 1)
                {
                    var position = index + BitOperations.TrailingZeroCount(marks);
                    if (Depth <= 2)
                    {
                        isInString = false;
                        return position;
                    }

                    LevelOf(span[position]);
                }

                isInString = inString >> (Vector256<byte>.Count - 1) == 1;
            }

            return index;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint BitsOf(Vector256<byte> bytes, char character) =>
            Vector256.Equals(bytes, Vector256.Create((byte)character)).ExtractMostSignificantBits();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int LevelOf(byte character) => character switch
        {
            (byte)'{' or (byte)'[' => Depth++,
            (byte)'}' or (byte)']' => --Depth,
            (byte)',' => Depth - 1,
            _ => -1,
        };
    }
}
