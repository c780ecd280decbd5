using System.Security.Cryptography;

namespace CreditCluster.Jobs.Results;

/// <summary>Gathers a result's JSON in consecutive parts, and hashes their numbers for the fingerprint.</summary>
internal sealed class ResultParts : IDisposable
{
    private readonly IncrementalHash fingerprint = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public List<ReadOnlyMemory<byte>> Json { get; } = [];

    /// <summary>How many numbers have been added.</summary>
    public long NumberCount { get; private set; }

    /// <summary>The hash of the numbers so far, in hexadecimal.</summary>
    public string Hash => Convert.ToHexStringLower(fingerprint.GetCurrentHash());

    /// <summary>Adds some punctuation, which may open an object, and then members.</summary>
    public void Add(ReadOnlySpan<byte> opening, params IEnumerable<WrittenMembers> sections)
    {
        if (!opening.IsEmpty)
            Json.Add(opening.ToArray());

        foreach (var (index, (json, numbers)) in sections.Where(section => !section.Json.IsEmpty).Index())
        {
            // The first member of an object has no comma before it.
            Json.Add(index == 0 && opening.EndsWith("{"u8) ? json[1..] : json);
            fingerprint.AppendData(numbers.Span);
            NumberCount += numbers.Length / sizeof(double);
        }
    }

    public void Dispose() => fingerprint.Dispose();
}
