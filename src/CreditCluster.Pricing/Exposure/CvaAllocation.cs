using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// Allocates a block's CVA to the trades, without valuing a trade on any path. A leg is linear in the few functions of
/// the path that its <see cref="LinearValue"/> names, so only those are summed over the paths.
/// </summary>
/// <remarks>The sums are kept for eight batches of each block's paths, from which the standard errors follow.</remarks>
internal sealed class CvaAllocation<T>(PreparedSet set, RowPool rows)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Path p is in batch p modulo this number, which every vector width divides.</summary>
    private const int Batches = Row.LogicalLanes;

    /// <summary>By position: for each schedule's protection leg and then its annuity, the sum of each batch.</summary>
    private readonly double[][] legSums =
        Array.ConvertAll(set.Today.Positions, each => new double[2 * Batches * each.Position.Schedules.Length]);

    private readonly double[] tradeSums = new double[set.Set.Trades.Length];
    private readonly Row terms = rows.Rent();
    private readonly Row variables = rows.Rent();

    /// <summary>Adds one position's part of one date's CVA.</summary>
    /// <param name="onOwed">On each path, the CVA for each unit of exposure; 0 where there is none.</param>
    /// <param name="onCalled">The same for each unit of value at the call; null without collateral.</param>
    /// <param name="revealed">Null without default correlation.</param>
    public void Add(
        ValuedPosition position,
        int date,
        in PositionPaths<T> paths,
        Row onOwed,
        Row? onCalled,
        RevealedChances? revealed)
    {
        if (position.Owed[date] is not { } value)
            return;

        var sums = legSums[position.Issuer.Member];
        if (value.Revealed is var (survival, onNodes))
            AddRevealed(survival, onNodes, paths, revealed!, onOwed, sums);
        else
            AddSeries(value, paths.AtCloseOut, paths.Thresholds, onOwed, sums);

        if (onCalled is not null && position.Called[date] is { } atCall)
            AddSeries(atCall, paths.AtCall, paths.Thresholds, onCalled, sums);

        for (var path = -1; paths.FindDefault(ref path, out var defaultTime);)
        {
            var schedules = position.Position.LiveAfter(paths.CallTime);
            for (var index = 0; index < schedules.Length; index++)
            {
                var due = schedules[index].Legs.DueBetween(paths.CallTime, paths.CloseOutTime, defaultTime);
                sums[2 * index * Batches + path % Batches] += onOwed.Values[path] * due.Protection;
                sums[(2 * index + 1) * Batches + path % Batches] += onOwed.Values[path] * due.Annuity;
            }
        }
    }

    /// <summary>Adds the block's batches to the trades' statistics, and starts the next block.</summary>
    /// <param name="count">The number of the block's paths that count.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndBlock(BatchMeans statistics, int count)
    {
        for (var batch = 0; batch < Math.Min(Batches, count); batch++)
        {
            foreach (var position in set.Today.Positions)
            {
                var sums = legSums[position.Issuer.Member];
                var schedules = position.Position.Schedules;
                for (var index = 0; index < schedules.Length; index++)
                {
                    var protection = position.Issuer.LossGivenDefault * sums[2 * index * Batches + batch];
                    var annuity = sums[(2 * index + 1) * Batches + batch];
                    foreach (var (trade, notional, premium) in schedules[index].Swaps)
                        tradeSums[trade] = notional * protection - premium * annuity;
                }
            }

            statistics.Add(tradeSums, size: (count - batch + Batches - 1) / Batches);
        }

        Array.ForEach(legSums, Array.Clear);
    }

    /// <summary>Adds to each leg's sums its coefficients times the functions' sums, batch by batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Distribute(ReadOnlySpan<double> functionSums, LinearValue value, double[] sums)
    {
        var functions = value.Netted.Length;
        var vectors = Batches / T.Count;
        var ofFunctions = MemoryMarshal.Cast<double, T>(functionSums);
        var ofLegs = MemoryMarshal.Cast<double, T>(sums.AsSpan());
        for (var leg = 0; leg < value.ByLeg.Length / functions; leg++)
        {
            var coefficients = value.ByLeg.AsSpan(leg * functions, functions);
            for (var vector = 0; vector < vectors; vector++)
            {
                var sum = ofLegs[leg * vectors + vector];
                for (var function = 0; function < coefficients.Length; function++)
                    sum = T.Fma(coefficients[function], ofFunctions[function * vectors + vector], sum);

                ofLegs[leg * vectors + vector] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRevealed(
        RevealedSurvival survival,
        LinearValue value,
        in PositionPaths<T> paths,
        RevealedChances revealed,
        Row weights,
        double[] sums)
    {
        var nodes = value.Netted.Length;
        var buffer = ArrayPool<double>.Shared.Rent(nodes * Batches);
        var nodeSums = buffer.AsSpan(0, nodes * Batches);
        nodeSums.Clear();
        for (var path = 0; path < Row.Length; path++)
        {
            var weight = weights.Values[path];
            if (weight == 0 || revealed.On(path, survival, paths) is not [_, ..] chances)
                continue;

            for (var node = 0; node < nodes; node++)
                nodeSums[node * Batches + path % Batches] += weight * chances[node];
        }

        Distribute(nodeSums, value, sums);
        ArrayPool<double>.Shared.Return(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSeries(FutureValue value, in PathSurvival<T> survival, Row thresholds, Row weights, double[] sums)
    {
        var powers = value.OnState.Netted.Length;
        var products = terms.As<T>();
        var xs = variables.As<T>();
        var states = survival.States.As<T>();
        var limits = thresholds.As<T>();
        var pathWeights = weights.As<T>();
        for (var i = 0; i < products.Length; i++)
        {
            products[i] = T.Select(survival[i] > limits[i], pathWeights[i], 0);
            xs[i] = powers == 1 ? 0 : StateSeries.Variable<T>(value.Rate, states[i]);
        }

        Span<double> powerSums = stackalloc double[powers * Batches];
        var vectors = Batches / T.Count;
        var ofPowers = MemoryMarshal.Cast<double, T>(powerSums);
        for (var index = 0; index < ofPowers.Length; index++)
        {
            T sum = 0;
            for (var i = index % vectors; i < products.Length; i += vectors)
            {
                sum += products[i];
                products[i] *= xs[i];
            }

            ofPowers[index] = sum;
        }

        Distribute(powerSums, value.OnState, sums);
    }
}
