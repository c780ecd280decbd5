using System.Buffers;
using System.Buffers.Binary;
using System.Text.Json;
using CommunityToolkit.HighPerformance.Buffers;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Results;

/// <summary>Some members of a JSON object that are written already, each with the comma before it.</summary>
/// <param name="Numbers">The bits of their numbers, for the fingerprint.</param>
internal readonly record struct WrittenMembers(ReadOnlyMemory<byte> Json, ReadOnlyMemory<byte> Numbers);

/// <summary>
/// Writes members of a result's JSON, and keeps the bits of their numbers for the fingerprint, so that no number is
/// written unhashed.
/// </summary>
internal sealed class HashingWriter : IDisposable
{
    private readonly ArrayPoolBufferWriter<byte> text = new();
    private readonly ArrayPoolBufferWriter<byte> bits = new();
    private readonly Dictionary<string, JsonEncodedText> names = [];

    public HashingWriter()
    {
        // The members belong to an object that is opened elsewhere, so the writer cannot check its nesting.
        text.Write(","u8);
        Writer = new Utf8JsonWriter(text, Outcome.JsonOptions with { Indented = false, SkipValidation = true });
    }

    /// <summary>The writer for everything but the numbers that the fingerprint covers.</summary>
    public Utf8JsonWriter Writer { get; }

    /// <summary>The length of <see cref="Json"/>.</summary>
    public int JsonLength => Writer.BytesCommitted + Writer.BytesPending is > 0 and var length ? 1 + (int)length : 0;

    /// <summary>The members so far, each with the comma before it.</summary>
    public ReadOnlyMemory<byte> Json
    {
        get
        {
            Writer.Flush();
            return text.WrittenMemory[..JsonLength];
        }
    }

    /// <summary>The bits of the numbers so far.</summary>
    public ReadOnlyMemory<byte> Numbers => bits.WrittenMemory;

    /// <summary>The members that an action writes.</summary>
    public static WrittenMembers Members(Action<HashingWriter> write)
    {
        using var output = new HashingWriter();
        write(output);
        return new WrittenMembers(output.Json.ToArray(), output.Numbers.ToArray());
    }

    /// <summary>Writes a name of our own, such as a measure's. Those are few, so each is escaped only once.</summary>
    public void WriteName(string name)
    {
        if (!names.TryGetValue(name, out var encoded))
            names[name] = encoded = JsonEncodedText.Encode(name, Outcome.JsonOptions.Encoder);

        Writer.WritePropertyName(encoded);
    }

    public void Write(string name, double number)
    {
        WriteName(name);
        Write(number);
    }

    public void WriteList(ReadOnlySpan<double> numbers)
    {
        Writer.WriteStartArray();
        foreach (var number in numbers)
            Write(number);

        Writer.WriteEndArray();
    }

    public void Write(double number)
    {
        // Adding zero turns −0 into 0.
        number += 0.0;
        BinaryPrimitives.WriteDoubleLittleEndian(bits.GetSpan(sizeof(double)), number);
        bits.Advance(sizeof(double));
        if (!double.IsFinite(number))
            throw new ArgumentException($"JSON cannot hold {number}.", nameof(number));

        Span<byte> digits = stackalloc byte[ShortestDecimal.MaxLength];
        Writer.WriteRawValue(digits[..ShortestDecimal.Write(number, digits)], skipInputValidation: true);
    }

    public void Dispose()
    {
        Writer.Dispose();
        text.Dispose();
        bits.Dispose();
    }
}
