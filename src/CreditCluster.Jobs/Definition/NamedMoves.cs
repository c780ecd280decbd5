using System.Collections;
using System.Diagnostics.CodeAnalysis;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Definition;

/// <summary>
/// The moves of the issuers that a scenario names, by position among the job's issuers. A move of all an issuer's
/// copies is kept once, so the size follows what the job wrote and not the number of copies.
/// </summary>
/// <param name="ofOne">The moves of single issuers and single copies, which come before those of all copies.</param>
/// <param name="ofAllCopies">The moves of all an issuer's copies, by the position of the first.</param>
internal sealed class NamedMoves(
    Issuer[] issuers, Dictionary<int, MarketMove> ofOne, Dictionary<int, MarketMove> ofAllCopies)
    : IReadOnlyDictionary<int, MarketMove>
{
    public IEnumerable<int> Keys =>
        ofAllCopies.Count == 0 ? ofOne.Keys.Order() : Enumerable.Range(0, issuers.Length).Where(ContainsKey);

    public IEnumerable<MarketMove> Values => Keys.Select(position => this[position]);

    public int Count => Keys.Count();

    public MarketMove this[int key] => TryGetValue(key, out var move) ? move : throw new KeyNotFoundException();

    public bool ContainsKey(int key) => TryGetValue(key, out _);

    public bool TryGetValue(int key, [MaybeNullWhen(false)] out MarketMove value) =>
        ofOne.TryGetValue(key, out value) || ofAllCopies.TryGetValue(key - issuers[key].CopyIndex, out value);

    public IEnumerator<KeyValuePair<int, MarketMove>> GetEnumerator() =>
        Keys.Select(position => KeyValuePair.Create(position, this[position])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
