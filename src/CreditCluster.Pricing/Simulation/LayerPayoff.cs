using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// The payoffs of the legs on one layer of a basket, such as a tranche. Each share of the layer gets what a single-name
/// leg would pay if its issuer defaulted at the time when that share is written down.
/// </summary>
internal sealed class LayerPayoff(Layer layer, IEnumerable<Leg> legs, DiscountCurve discount)
{
    private readonly LegByDefaultTime[] legValues = [.. legs.Select(leg => new LegByDefaultTime(leg, discount))];

    public Layer Layer => layer;

    /// <summary>The number of values on each path: one for each leg.</summary>
    public int Rows => legValues.Length;

    /// <summary>The payoffs of the claims, in order. Consecutive claims on the same layer share one payoff.</summary>
    public static LayerPayoff[] Of(LayerLeg[] claims, DiscountCurve discount)
    {
        var count = claims.TakeWhile(claim => claim.Layer == claims[0].Layer).Count();
        if (count == 0)
            return [];

        var first = new LayerPayoff(claims[0].Layer, claims[..count].Select(claim => claim.Leg), discount);
        return [first, .. Of(claims[count..], discount)];
    }

    /// <summary>Fills one row for each leg with its present value on each path.</summary>
    /// <param name="prior">The defaults before those on the paths. The legs are on what they leave.</param>
    public void Evaluate(BlockDefaults defaults, PriorDefaults prior, ReadOnlySpan<Row> values)
    {
        var outstanding = layer.OutstandingAfter(prior);
        for (var leg = 0; leg < legValues.Length; leg++)
            values[leg].Values.Fill(outstanding * legValues[leg].WithoutDefault);

        for (var first = 0; outstanding != 0 && first < defaults.All.Length; first += Row.Length)
        {
            var count = Math.Min(Row.Length, defaults.All.Length - first);
            AddDefaults(defaults.All.Slice(first, count), values);
        }
    }

    /// <summary>A leg's present value if nothing is written down.</summary>
    public double WithoutDefault(int leg) => legValues[leg].WithoutDefault;

    /// <summary>Finds for each time what a write-down of the whole layer would add to a leg's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillEffects(int leg, ReadOnlySpan<double> times, Span<double> effects)
    {
        for (var i = 0; i < times.Length; i++)
            effects[i] = -discount.ForwardRates.Integral(times[i]);

        SpanMath.Exp(effects);
        var legValue = legValues[leg];
        for (var i = 0; i < times.Length; i++)
            effects[i] = legValue.OnDefault(times[i], discountFactor: effects[i]) - legValue.WithoutDefault;
    }

    /// <summary>Adds to the legs' values the effect of up to <see cref="Row.Length"/> defaults.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDefaults(ReadOnlySpan<DefaultEvent> defaults, ReadOnlySpan<Row> values)
    {
        Span<double> shares = stackalloc double[Row.Length];
        Span<double> discountFactors = stackalloc double[Row.Length];
        Span<int> hits = stackalloc int[Row.Length];
        layer.FillWriteDowns(defaults, shares);

        // Lists the defaults that write the layer down. Every index is stored, so that the loop needs no branch.
        var hitCount = 0;
        for (var i = 0; i < defaults.Length; i++)
        {
            hits[hitCount] = i;
            hitCount += shares[i] > 0 ? 1 : 0;
        }

        for (var hit = 0; hit < hitCount; hit++)
            discountFactors[hit] = -discount.ForwardRates.Integral(defaults[hits[hit]].Time);

        SpanMath.Exp(discountFactors[..hitCount]);
        for (var leg = 0; leg < legValues.Length; leg++)
        {
            var legValue = legValues[leg];
            var sums = values[leg].Values;
            for (var hit = 0; hit < hitCount; hit++)
            {
                ref readonly var each = ref defaults[hits[hit]];
                sums[each.Path] +=
                    shares[hits[hit]] * (legValue.OnDefault(each.Time, discountFactors[hit]) - legValue.WithoutDefault);
            }
        }
    }

    /// <summary>A leg's present value as a function of the time of default.</summary>
    private sealed class LegByDefaultTime
    {
        /// <summary>The number of equal cells of time in the table that speeds up the search for a piece.</summary>
        private const int Cells = 256;

        private readonly PiecewiseConstant forwards;
        private readonly double cellsPerYear;

        /// <summary>For each cell of time, the piece at which the search begins.</summary>
        private readonly int[] firstPieces;

        /// <summary>The start of each piece: the times at which the leg's terms change, increasing from 0.</summary>
        private readonly double[] starts;

        /// <summary>For each piece: the present value earned by its start, and what accrues during it.</summary>
        private readonly (double Earned, Accrual Accrual)[] pieces;

        public LegByDefaultTime(Leg leg, DiscountCurve discount)
        {
            forwards = discount.ForwardRates;

            // A running premium is integrated exactly only where the interest rate is flat.
            var rateKnots = leg.Accruals.Any(accrual => accrual.Running != 0) ? forwards.Knots : [];
            double[] legTimes =
            [
                .. leg.Payments.Select(payment => payment.ObservationTime),
                .. leg.Accruals.SelectMany(accrual => new[] { accrual.From, accrual.To }),
            ];
            var lastTime = legTimes.Max();
            starts = [.. legTimes.Concat(rateKnots.Where(knot => knot < lastTime)).Append(0).Distinct().Order()];
            pieces = new (double, Accrual)[starts.Length];
            foreach (var (i, start) in starts.Index())
            {
                var (early, late) = leg.Split(start);
                var earned = LegPricer.PresentValue(early, discount, new HazardCurve(0));
                pieces[i] = (earned, Array.Find(late.Accruals, accrual => accrual.From <= start));
            }

            WithoutDefault = pieces[^1].Earned;
            cellsPerYear = Cells / lastTime;

            int LastPieceBefore(int cell) =>
                Math.Max(Array.FindLastIndex(starts, start => start * cellsPerYear < cell), 0);

            firstPieces = [.. Enumerable.Range(0, Cells + 1).Select(LastPieceBefore)];
        }

        /// <summary>The leg's present value if there is no default.</summary>
        public double WithoutDefault { get; }

        /// <summary>The leg's present value given a default at <paramref name="time"/>.</summary>
        /// <param name="discountFactor">The discount factor to the time of default.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double OnDefault(double time, double discountFactor)
        {
            var cell = double.ConvertToIntegerNative<int>(double.MinNative(time * cellsPerYear, Cells));
            var piece = firstPieces[cell];
            while (piece < starts.Length - 1 && starts[piece + 1] <= time)
                piece++;

            ref readonly var accrual = ref pieces[piece].Accrual;
            var elapsed = time - accrual.From;
            var running = accrual.Running == 0
                ? 0
                : accrual.Running * elapsed * Elementary.MeanDecay(-forwards.ValueAfter(time) * elapsed);
            return pieces[piece].Earned + discountFactor * (accrual.DueOnDefault(time) + running);
        }
    }
}
