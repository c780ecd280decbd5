using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Divides a simulation group into subgroups of bounded size and cost. No result depends on how.</summary>
/// <param name="SubgroupBytes">The size of prepared payoffs at which a subgroup is full.</param>
/// <param name="WholeBytes">
/// The size up to which a group whose trades are summed stays whole. Beyond it the sums are a subgroup of their own,
/// which values every trade a second time.
/// </param>
public sealed record GroupDivider(double SubgroupBytes = 4 << 20, double WholeBytes = 40 << 20)
{
    /// <summary>The cost of payoffs on one path at which a subgroup is full: about 0.25 seconds a block.</summary>
    private const double MaxPathCost = 160_000;

    /// <summary>The same in the base variant, where control variates are fitted on up to 32 pilot blocks.</summary>
    private const double MaxPilotPathCost = 5_000;

    /// <summary>The size of a block's paths, on the trades' own dates, at which a subgroup is full.</summary>
    private const double MaxPathBytes = 8 << 20;

    /// <summary>The cost of adding one trade in one variant to its sums on one path, in time steps.</summary>
    private const double SumCost = 0.4;

    /// <summary>The size of one trade's term in the sums, for each variant.</summary>
    private const double TermBytes = 64;

    private const double RowBytes = Row.Length * sizeof(double);

    /// <summary>The most blocks whose sums are held at once, and for which the payoffs are prepared once.</summary>
    private const int MaxSumBlocks = 32;

    /// <summary>The group's subgroups, in the order in which their statistics are joined.</summary>
    /// <param name="sets">Gives the sets of trades to sum on each path; null if there is no set of several.</param>
    public Subgroup[] Divide(SimulationGroup group, Func<TradeSets>? sets)
    {
        Subgroup SubgroupOf(int[] trades) => new(
            cancellation => new MonteCarlo(group, trades, cancellation),
            group.GenerationCost + trades.Sum(trade => group.PayoffSizeOf(trade).Cost),
            trades.Sum(trade => group.PayoffSizeOf(trade).Bytes))
        {
            HasLargeStatistics = Array.Exists(trades, group.HasLargeStatistics),
        };

        var whole = SubgroupOf(group.Representatives);
        if (sets is null)
            return group.CanBeDivided ? [.. Runs(group, group.Representatives).Select(SubgroupOf)] : [whole];

        var terms = (double)group.TradeCount * group.VariantCount;
        if (!group.CanBeDivided || whole.Bytes + BlockBytes(group) <= WholeBytes)
        {
            return
            [
                whole with
                {
                    Prepare = cancellation => new MonteCarlo(sets(), cancellation),
                    PathCost = whole.PathCost + SumCost * terms,
                    Bytes = whole.Bytes + TermBytes * terms,
                },
            ];
        }

        return [.. Runs(group, group.Representatives).Select(SubgroupOf), SubgroupOfSums(sets(), terms)];
    }

    /// <summary>The size of a swap's values on a block, which are kept for the other swaps of its schedule.</summary>
    /// <remarks>It has two legs, and each variant but the base has their changes too.</remarks>
    private static double SharedValueBytes(SimulationGroup group) => RowBytes * (2 + 4 * (group.VariantCount - 1));

    /// <summary>What a thread holds of one block while it values and sums all the group's trades.</summary>
    private static double BlockBytes(SimulationGroup group)
    {
        var sharedCount = Math.Min(group.Representatives.Length, group.TradeCount - group.Representatives.Length);
        var dateCount = group.Representatives.SelectMany(group.DatesOf).Distinct().Count();
        return sharedCount * SharedValueBytes(group) + dateCount * group.ObservationBytes;
    }

    private Subgroup SubgroupOfSums(TradeSets sets, double terms)
    {
        var group = sets.Group;
        int[][] runs = [.. Runs(group, sets.Order.Where(trade => sets.SummingSetsOf(trade).Length > 0))];
        double CostOf(int[] run) =>
            group.GenerationCost + run.DistinctBy(group.RepresentativeOf).Sum(trade => group.PayoffSizeOf(trade).Cost);

        var sumBytesPerBlock = RowBytes * sets.SummingSetCount * group.VariantCount;
        return new Subgroup(
            cancellation => new SeparateSums(sets, runs, cancellation),
            runs.Sum(CostOf) + SumCost * terms,
            TermBytes * terms)
        {
            BatchBlocks = (int)Math.Clamp(SubgroupBytes / sumBytesPerBlock, 1, MaxSumBlocks),
        };
    }

    /// <summary>Cuts trades into consecutive runs, each of which ends when it is full.</summary>
    private IEnumerable<int[]> Runs(SimulationGroup group, IEnumerable<int> trades)
    {
        // Every run generates the paths again, so its payoffs may always cost as much as that does.
        var pilotLimit = group.Settings.UsesControls ? MaxPilotPathCost * group.VariantCount : MaxPathCost;
        var maxCost = Math.Max(Math.Min(MaxPathCost, pilotLimit), group.GenerationCost);
        List<int> run = [];
        HashSet<int> valued = [];
        HashSet<int> shared = [];
        HashSet<double> dates = [];
        var cost = 0.0;
        var bytes = 0.0;
        var maxDates = 0.0;
        foreach (var trade in trades)
        {
            if (cost >= maxCost || bytes >= SubgroupBytes || dates.Count > maxDates)
            {
                yield return [.. run];
                run.Clear();
                valued.Clear();
                shared.Clear();
                dates.Clear();
                cost = 0;
                bytes = 0;
            }

            run.Add(trade);
            if (valued.Add(group.RepresentativeOf(trade)))
            {
                var size = group.PayoffSizeOf(trade);
                cost += size.Cost;
                bytes += size.Bytes;
                dates.UnionWith(group.DatesOf(trade));

                // Trades that observe the same dates stay together, however many dates those are.
                if (valued.Count == 1)
                    maxDates = dates.Count + MaxPathBytes / group.ObservationBytes;
            }
            else if (shared.Add(group.RepresentativeOf(trade)))
            {
                bytes += SharedValueBytes(group);
            }
        }

        yield return [.. run];
    }
}
