using System.Runtime.InteropServices;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Sets of one simulation group's trades whose amounts are added. The value of such a sum is the sum of the values, but
/// its standard error is that of the sum on each path, which the simulation must therefore take.
/// </summary>
public sealed class TradeSets
{
    private readonly int[][] members;

    /// <summary>For each trade, the sets of several trades that it is in. Equal arrays are shared.</summary>
    private readonly int[][] summingSets;

    /// <summary>Describes the sets.</summary>
    /// <param name="members">The indices of the trades of each set. Each of these trades has a present value.</param>
    /// <param name="order">
    /// The indices of all the group's trades, in the order in which they are added on a path. The last bits of a
    /// standard error depend on it.
    /// </param>
    public TradeSets(SimulationGroup group, int[][] members, int[] order)
    {
        Group = group;
        Order = order;
        this.members = members;
        summingSets = [.. Enumerable.Repeat<int[]>([], group.TradeCount)];
        foreach (var (set, trades) in members.Index().Where(set => set.Item.Length > 1))
        {
            Dictionary<int[], int[]> extended = [];
            foreach (var trade in trades)
            {
                ref var sets = ref CollectionsMarshal.GetValueRefOrAddDefault(extended, summingSets[trade], out _);
                sets ??= [.. summingSets[trade], set];
                summingSets[trade] = sets;
            }
        }
    }

    public SimulationGroup Group { get; }

    internal int[] Order { get; }

    /// <summary>The number of sets of several trades.</summary>
    internal int SummingSetCount => members.Count(trades => trades.Length > 1);

    /// <summary>For each set, the standard error of the sum of each amount that has one.</summary>
    /// <param name="statistics">The statistics of a simulation that was given these sets.</param>
    /// <param name="reportedOf">
    /// Gives the standard errors of the amounts that a trade reports. An amount that is not there, such as any of a
    /// trade that failed, is no part of a sum.
    /// </param>
    public Dictionary<AmountKey, double>[] StdErrors(
        SampleStatistics statistics, Func<int, Dictionary<AmountKey, double>> reportedOf)
    {
        var moments = statistics.Moments;
        var termErrors = Array.ConvertAll(members, _ => new Dictionary<AmountKey, TermErrors>());
        LinearAmount[] CountAmounts(int trade)
        {
            var amounts = Group.Results.LinearAmounts(trade, moments.MeansOf, statistics);
            var raw = amounts.ToDictionary(amount => amount.Key, amount => amount.RawStdError(moments));
            var reported = reportedOf(trade);
            foreach (var key in reported.Keys.Union(raw.Keys))
            {
                foreach (var set in summingSets[trade])
                {
                    ref var errors = ref CollectionsMarshal.GetValueRefOrAddDefault(termErrors[set], key, out _);
                    errors ??= new TermErrors();
                    errors.Add(reported.TryGetValue(key, out var own) ? own : null, raw.GetValueOrDefault(key));
                }
            }

            return amounts;
        }

        var layout = new SumLayout(this, CountAmounts, CancellationToken.None);
        double? RawErrorOf(int set, AmountKey key) =>
            layout.NumberOf(set, key) is { } sum ? moments.Estimates(Group.MomentGroupCount + sum)[0].StdError : null;

        Dictionary<AmountKey, double> StdErrorsOf(int[] trades, int set) => trades is [var only]
            ? reportedOf(only)
            : termErrors[set]
                .Where(sum => sum.Value.Reported > 0)
                .ToDictionary(sum => sum.Key, sum => sum.Value.StdErrorOfSum(RawErrorOf(set, sum.Key)));

        return [.. members.Select(StdErrorsOf)];
    }

    /// <summary>The sets of several trades that a trade is in.</summary>
    internal int[] SummingSetsOf(int trade) => summingSets[trade];

    /// <summary>The standard errors of the terms of one sum. A raw error is not widened for rare events.</summary>
    private sealed class TermErrors
    {
        private readonly ExactSum ownErrors = new();
        private readonly ExactSum ownSquares = new();
        private readonly ExactSum rawSquares = new();
        private readonly ExactSum leftOut = new();

        /// <summary>The number of terms that their trades report.</summary>
        public int Reported { get; private set; }

        /// <summary>Counts one trade's term.</summary>
        /// <param name="reportedError">Null if the trade does not report the amount.</param>
        public void Add(double? reportedError, double rawError)
        {
            if (reportedError is not { } own)
            {
                leftOut.Add(rawError);
                return;
            }

            Reported++;
            ownErrors.Add(own);
            ownSquares.Add(own * own);
            rawSquares.Add(rawError * rawError);
        }

        /// <summary>The standard error of the sum of the reported terms.</summary>
        /// <param name="rawError">That of the sum on each path; null if the sum was not taken.</param>
        public double StdErrorOfSum(double? rawError)
        {
            var upperBound = ownErrors.Value;
            if (Reported == 1 || rawError is null)
                return upperBound;

            // The sum is widened for rare events as much as its terms are.
            var widening = Math.Sqrt(ownSquares.Value) / Math.Sqrt(rawSquares.Value);
            var onPaths = widening * rawError.Value;

            // The paths' sums hold the trades that were left out too, which can have offset at most their own errors.
            // If one of those is not finite, only the upper bound remains.
            return double.MinNumber(onPaths + leftOut.Value, upperBound);
        }
    }
}
