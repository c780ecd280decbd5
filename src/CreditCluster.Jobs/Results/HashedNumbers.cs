using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;

namespace CreditCluster.Jobs.Results;

/// <summary>Writes a number and adds its bits to the fingerprint, so that none can be shown and not hashed.</summary>
internal sealed class HashedNumbers(Utf8JsonWriter json)
{
    private readonly ArrayBufferWriter<byte> bits = new();

    public string Hash => Convert.ToHexStringLower(SHA256.HashData(bits.WrittenSpan));

    public void Write(string name, double number)
    {
        json.WritePropertyName(name);
        Write(number);
    }

    public void WriteList(ReadOnlySpan<double> numbers)
    {
        json.WriteStartArray();
        foreach (var number in numbers)
            Write(number);

        json.WriteEndArray();
    }

    public void Write(double number)
    {
        // Adding zero turns −0 into 0.
        number += 0.0;
        BinaryPrimitives.WriteDoubleLittleEndian(bits.GetSpan(sizeof(double)), number);
        bits.Advance(sizeof(double));
        json.WriteNumberValue(number);
    }
}
