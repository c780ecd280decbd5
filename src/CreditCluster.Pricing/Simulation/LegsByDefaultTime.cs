using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Simulation;

/// <summary>What a default adds to the present values of up to four legs, as a function of its time.</summary>
/// <remarks>
/// Time is cut into pieces on which the legs' terms and the interest rate r stay the same. A default at a time s into
/// a piece gives what was earned before the piece, e^(−rs) times the amount that is then due, and the integral of
/// e^(−rs) times the running premium. That is a short Taylor series in s, with one leg in each lane of a vector.
/// </remarks>
internal readonly struct LegsByDefaultTime
{
    /// <summary>The greatest |rs| on a piece. The series then leaves out less than 10⁻¹¹ of any amount.</summary>
    private const double MaxDiscounting = 1.0 / 64;

    /// <summary>The number of equal cells of time in the table that speeds up the search for a piece.</summary>
    private const int Cells = 512;

    private readonly double cellsPerYear;

    /// <summary>For each cell of time, the piece at which the search begins.</summary>
    private readonly int[] firstPieces = new int[Cells + 1];

    private readonly Piece[] pieces;

    public LegsByDefaultTime(Leg[] legs, DiscountCurve discount)
    {
        var starts = PieceStarts(legs, discount.ForwardRates);
        WithoutDefault = Array.ConvertAll(legs, leg => LegPricer.RiskFreeValue(leg, discount));
        pieces = new Piece[starts.Count];
        for (var piece = 0; piece < pieces.Length; piece++)
        {
            var end = piece + 1 < pieces.Length ? starts[piece + 1] : double.PositiveInfinity;
            pieces[piece] = PieceOf(legs, discount, starts[piece], end);
        }

        cellsPerYear = Cells / starts[^1];
        for (int cell = 0, piece = 0; cell <= Cells; cell++)
        {
            while (pieces[piece].End * cellsPerYear < cell)
                piece++;

            firstPieces[cell] = piece;
        }
    }

    /// <summary>Each leg's present value if there is no default.</summary>
    public double[] WithoutDefault { get; }

    /// <summary>Each leg's present value given a default at a time, less its value without default.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> EffectsAt(double time) => PieceAt(time).EffectsAt(time);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Piece PieceAt(double time)
    {
        var index = firstPieces[double.ConvertToIntegerNative<int>(double.MinNative(time * cellsPerYear, Cells))];
        while (pieces[index].End <= time)
            index++;

        return ref pieces[index];
    }

    /// <summary>The starts of the pieces, increasing from 0. The last is where the legs end.</summary>
    private static List<double> PieceStarts(Leg[] legs, PiecewiseConstant forwards)
    {
        List<double> legTimes = [];
        foreach (var leg in legs)
        {
            foreach (var payment in leg.Payments)
                legTimes.Add(payment.ObservationTime);
            foreach (var accrual in leg.Accruals)
                legTimes.AddRange(accrual.From, accrual.To);
        }

        legTimes.Sort();
        List<double> starts = [0];
        foreach (var time in legTimes)
        {
            while (starts[^1] < time)
            {
                var longest = MaxDiscounting / Math.Abs(forwards.ValueAfter(starts[^1]));
                starts.Add(Math.Min(Math.Min(starts[^1] + longest, forwards.KnotAfter(starts[^1])), time));
            }
        }

        return starts;
    }

    private static Piece PieceOf(Leg[] legs, DiscountCurve discount, double start, double end)
    {
        var rate = discount.ForwardRates.ValueAfter(start);
        var series = default(Series);
        for (var lane = 0; lane < legs.Length; lane++)
        {
            var late = legs[lane].Split(start).Late;
            var (_, _, due, growth, running) = Array.Find(late.Accruals, accrual => accrual.From <= start);
            var lost = LegPricer.RiskFreeValue(late, discount);

            // The discount factor to the start, times (−r)^(k − 1)/(k − 1)! for the power k.
            var scale = discount.DiscountFactor(start);
            series[0] = series[0].WithElement(lane, scale * due - lost);
            for (var power = 1; power < Series.Length; power++)
            {
                series[power] = series[power].WithElement(lane, scale * (growth + (running - rate * due) / power));
                scale *= -rate / power;
            }
        }

        return new Piece(series, start, end);
    }

    /// <summary>The coefficients of a polynomial for each leg, from the constant term up.</summary>
    [InlineArray(Length)]
    internal struct Series
    {
        public const int Length = 6;

        private Vector256<double> first;
    }

    internal readonly struct Piece(Series series, double start, double end)
    {
        private readonly Series series = series;

        public double Start => start;

        public double End => end;

        /// <summary>The same as <see cref="LegsByDefaultTime.EffectsAt"/>, for a time in this piece.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> EffectsAt(double time)
        {
            var s = Vector256.Create(time - start);
            var sum = Vector256.FusedMultiplyAdd(series[5], s, series[4]);
            sum = Vector256.FusedMultiplyAdd(sum, s, series[3]);
            sum = Vector256.FusedMultiplyAdd(sum, s, series[2]);
            sum = Vector256.FusedMultiplyAdd(sum, s, series[1]);
            return Vector256.FusedMultiplyAdd(sum, s, series[0]);
        }
    }
}
