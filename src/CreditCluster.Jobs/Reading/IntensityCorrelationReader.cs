using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>intensityCorrelation</c>, and checks that some Brownian motions can have it.</summary>
internal sealed class IntensityCorrelationReader(IssuerNames issuers)
{
    public const string Key = "intensityCorrelation";

    private const int MaxNamesListed = 20;

    /// <summary>The share by which one number for all pairs may be below its least value, for rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly Dictionary<(int, int), double> pairs = [];

    /// <summary>The pairs so far, with those of copies and those that are repeated.</summary>
    private long pairCount;

    /// <param name="sets">The job's valid netting sets; null if it has no such key.</param>
    public IntensityCorrelation Read(Value? value, Scheme scheme, IEnumerable<NettingSet>? sets)
    {
        if (value is null)
            return IntensityCorrelation.None;

        var correlation = value.Node is ListNode ? ReadPairs(value) : ReadCommon(value);
        if (sets is null)
            value.WarnNoEffect($"the job has no \"{NettingSetReader.Key}\"");
        else if (scheme == Scheme.Exact && (Math.Abs(correlation.OfAllPairs) > 0 || correlation.OfPairs.Count > 0))
            value.Report("the scheme \"exact\" draws no normals that could be correlated; use \"qe\"");
        else if (!value.Problems.IsJobInvalid && !CorrelatesAny(correlation, sets))
            value.WarnNoEffect("it correlates no two of the netting sets' issuers and parties that have a model");

        return correlation;
    }

    private bool CorrelatesAny(IntensityCorrelation correlation, IEnumerable<NettingSet> sets)
    {
        var members = sets.SelectMany(set => set.Members).Distinct();
        int[] modelled = [.. members.Where(member => issuers.Valid[member].Model is not DeterministicModel)];
        var hasPairs = correlation.OfPairs.Count > 0;
        return hasPairs ? correlation.Blocks(modelled).Count < modelled.Length : modelled.Length > 1;
    }

    private IntensityCorrelation ReadCommon(Value value)
    {
        var common = value.Number(Bounds.SignedCorrelation);
        var others = issuers.Valid.Length - 1;
        if (others > 0 && common * others < -1 - Rounding)
        {
            value.Report(
                $"{value.Display} for all pairs of {others + 1:N0} issuers is not positive semidefinite: it must be " +
                $"at least -1/{others}");
        }

        return IntensityCorrelation.None with { OfAllPairs = common };
    }

    private IntensityCorrelation ReadPairs(Value list)
    {
        var problemsBefore = list.Problems.Count;
        foreach (var item in list.ItemsOrEmpty(Limits.CorrelatedPairs))
        {
            if (item.Tuple(3, "[id, id, correlation]") is [var one, var other, var number])
                AddPairs(item, issuers.Read(one), issuers.Read(other), number.Number(Bounds.SignedCorrelation));

            if (pairCount > Limits.CorrelatedPairs)
            {
                list.Report($"with copies, there are more pairs than the limit of {Limits.CorrelatedPairs:N0}");
                return IntensityCorrelation.None;
            }
        }

        var correlation = new IntensityCorrelation(0, pairs.Where(pair => Math.Abs(pair.Value) > 0).ToDictionary());
        if (list.Problems.Count == problemsBefore)
            CheckBlocks(correlation, list);

        return correlation;
    }

    /// <summary>Adds an entry's pairs. A base id that is given twice stands for all the pairs of its copies.</summary>
    private void AddPairs(Value item, NamedIssuers? first, NamedIssuers? second, double correlation)
    {
        if (first is not { Count: > 0 } ones || second is not { Count: > 0 } others || double.IsNaN(correlation))
            return;

        if (ones == others && !ones.IsBaseId)
        {
            item.Report($"it pairs {NameOf(ones.First)} with itself");
            return;
        }

        pairCount += ones == others ? ones.Count * (ones.Count - 1L) / 2 : (long)ones.Count * others.Count;
        if (pairCount > Limits.CorrelatedPairs)
            return;

        foreach (var one in ones.Positions)
        {
            foreach (var other in others.Positions)
            {
                var pair = (Math.Min(one, other), Math.Max(one, other));
                if (one == other || pairs.TryAdd(pair, correlation) || pairs[pair] == correlation)
                    continue;

                item.Report($"{NameOf(one)} and {NameOf(other)} already have the correlation {pairs[pair]:G}");
                return;
            }
        }
    }

    private void CheckBlocks(IntensityCorrelation correlation, Value list)
    {
        // With all the job's issuers given, a position in a block is an issuer's number.
        var blocks = correlation.Blocks([.. Enumerable.Range(0, issuers.Valid.Length)]);
        foreach (var block in blocks.Where(block => block.Length > 2))
        {
            if (block.Length > Limits.CorrelatedIssuers)
            {
                list.Report(
                    $"the pairs link {NameOf(block[0])} into a block of {block.Length:N0} issuers, which is more " +
                    $"than the limit of {Limits.CorrelatedIssuers:N0}; one number for all pairs has no such limit");
            }
            else if (ImpossibleCorrelations.Find(block, correlation) is { } impossible)
            {
                var names = NameList.Of(Array.ConvertAll(impossible, NameOf), MaxNamesListed);
                list.Report(
                    $"the correlations among {names} are impossible together: their matrix is not positive " +
                    "semidefinite (a pair that is not listed has 0)");
            }
        }
    }

    private string NameOf(int issuer) => Spelling.Quote(issuers.Valid[issuer].Id);
}
