using System.Security.Cryptography;
using Google.Protobuf;

namespace CreditCluster.Work;

/// <summary>
/// Content-addressed bytes: the id is their SHA-256 hash, so all copies are interchangeable. Both the bytes and the
/// hash are made only when they are first asked for, since a blob that stays in one process may need neither.
/// </summary>
public sealed class Blob
{
    private readonly Lazy<ReadOnlyMemory<byte>> bytes;

    public Blob(ReadOnlyMemory<byte> bytes) => this.bytes = new(bytes);

    /// <summary>Creates a blob whose bytes are made on first use.</summary>
    public Blob(Func<ReadOnlyMemory<byte>> createBytes) =>
        bytes = new(createBytes, LazyThreadSafetyMode.PublicationOnly);

    /// <summary>Creates a blob of consecutive parts, which are joined only if <see cref="Bytes"/> is read.</summary>
    public Blob(IReadOnlyList<ReadOnlyMemory<byte>> parts)
        : this(() => parts.Join()) => Parts = parts;

    public ReadOnlyMemory<byte> Bytes => bytes.Value;

    /// <summary>The same bytes in one or more parts, without a copy.</summary>
    public IReadOnlyList<ReadOnlyMemory<byte>> Parts => field ?? [Bytes];

    public string Id => field ??= HashOf(Parts);

    /// <summary>
    /// For a stage's output that was packed in this process: its series' values, which need no decoding.
    /// </summary>
    internal IReadOnlyList<ByteString>? SeriesValues { get; init; }

    private static string HashOf(IReadOnlyList<ReadOnlyMemory<byte>> parts)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var part in parts)
            hash.AppendData(part.Span);

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
