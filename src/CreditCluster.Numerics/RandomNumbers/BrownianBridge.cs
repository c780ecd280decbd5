using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// The Brownian bridge construction. It maps independent normals to one normal for each time step, such that the first
/// inputs decide the most: the sum of all the steps, then the sum of the first half, and so on. The best coordinates of
/// a Sobol point thus go where they matter most.
/// </summary>
/// <remarks>
/// Only the sums at a limited number of knots are fixed in advance. The steps between knots are drawn as they are
/// needed, so memory does not grow with the number of steps.
/// </remarks>
public sealed class BrownianBridge
{
    /// <summary>The numbers of steps after which a sum is fixed in advance, rising from 0.</summary>
    private readonly int[] knots;

    /// <summary>
    /// The inner knots in the order in which they are fixed, each with its nearest fixed neighbours at that moment. All
    /// are indices into <see cref="knots"/>.
    /// </summary>
    private readonly List<(int Knot, int Left, int Right)> order = [];

    public BrownianBridge(int steps, int maxDimensions)
    {
        var dimensions = Math.Min(steps, maxDimensions);
        knots = [.. Enumerable.Range(0, dimensions + 1).Select(knot => (int)((long)knot * steps / dimensions))];
        Queue<(int Left, int Right)> intervals = new([(0, dimensions)]);
        while (intervals.TryDequeue(out var interval))
        {
            var middle = (interval.Left + interval.Right) / 2;
            if (middle == interval.Left)
                continue;

            order.Add((middle, interval.Left, interval.Right));
            intervals.Enqueue((interval.Left, middle));
            intervals.Enqueue((middle, interval.Right));
        }
    }

    /// <summary>The number of Sobol dimensions that one path takes: one for each knot after the first.</summary>
    public int Dimensions => knots.Length - 1;

    /// <summary>Builds the steps of one block of paths along the bridge, on one thread.</summary>
    /// <param name="length">The number of vectors that are used in each row.</param>
    public sealed class Builder<T>(BrownianBridge bridge, RowPool rows, int length)
        where T : unmanaged, ILanes<T>
    {
        /// <summary>
        /// The sum of the normals up to each knot. As steps are taken, the row of the last knot passed is overwritten
        /// with the running sum.
        /// </summary>
        private readonly Row[] sums = rows.Rent(bridge.knots.Length);

        private int step;
        private int lastKnot;

        /// <summary>Starts a block of paths, by fixing the sums at all the knots from Sobol points.</summary>
        /// <param name="first">The index of the block's first Sobol point.</param>
        /// <param name="firstDimension">This motion's first Sobol dimension. The motions take them in turn.</param>
        /// <param name="motions">The number of Brownian motions that share the points.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Restart(SobolPoints points, long first, int firstDimension, int motions)
        {
            step = 0;
            lastKnot = 0;
            var knots = bridge.knots;
            Sums(0).Clear();
            points.FillNormal(firstDimension, first, Sums(bridge.Dimensions));
            foreach (ref var sum in Sums(bridge.Dimensions))
                sum *= Math.Sqrt(knots[^1]);

            for (var i = 0; i < bridge.order.Count; i++)
            {
                var (knot, left, right) = bridge.order[i];
                points.FillNormal(firstDimension + (i + 1) * motions, first, Sums(knot));
                var stepsToKnot = knots[knot] - knots[left];
                var stepsBetween = knots[right] - knots[left];
                Interpolate(Sums(knot), Sums(left), Sums(right), stepsToKnot, stepsBetween);
            }
        }

        /// <summary>Writes the standard normals of the next time step.</summary>
        /// <param name="stream">Supplies the pseudo-random normals for the steps between knots.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Next(RandomStream<T> stream, Span<T> normals)
        {
            var sumSoFar = Sums(lastKnot);
            var stepsToKnot = bridge.knots[lastKnot + 1] - step;
            step++;
            if (stepsToKnot == 1)
            {
                lastKnot++;
                var sumAtKnot = Sums(lastKnot);
                for (var i = 0; i < normals.Length; i++)
                    normals[i] = sumAtKnot[i] - sumSoFar[i];

                return;
            }

            stream.FillNormal(normals);
            Interpolate(normals, sumSoFar, Sums(lastKnot + 1), 1, stepsToKnot);
            for (var i = 0; i < normals.Length; i++)
            {
                var nextSum = normals[i];
                normals[i] = nextSum - sumSoFar[i];
                sumSoFar[i] = nextSum;
            }
        }

        /// <summary>
        /// Replaces standard normals by samples of the sum after <paramref name="taken"/> steps, conditional on two
        /// known sums that are <paramref name="steps"/> apart.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Interpolate(Span<T> values, Span<T> from, Span<T> to, double taken, double steps)
        {
            T share = taken / steps;
            T standardDeviation = Math.Sqrt(taken * (steps - taken) / steps);
            for (var i = 0; i < values.Length; i++)
                values[i] = T.Fma(standardDeviation, values[i], T.Fma(share, to[i] - from[i], from[i]));
        }

        private Span<T> Sums(int knot) => sums[knot].As<T>()[..length];
    }
}
