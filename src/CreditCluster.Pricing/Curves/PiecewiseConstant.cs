using System.Runtime.CompilerServices;

namespace CreditCluster.Pricing.Curves;

/// <summary>
/// A function of time that is constant between knots. Each piece's value holds until the piece's end, and the last
/// value is extrapolated flat.
/// </summary>
public sealed class PiecewiseConstant
{
    private readonly ConstantPiece[] pieces;

    /// <summary>The end time that was given for the last piece, whose value also holds beyond it.</summary>
    private readonly double lastEnd;

    /// <summary>Builds the function from the end time and the value of each piece.</summary>
    /// <param name="pieces">At least one piece, with positive, increasing end times.</param>
    public PiecewiseConstant(IEnumerable<(double Until, double Value)> pieces)
        : this(pieces.ToArray().AsSpan())
    {
    }

    private PiecewiseConstant(ReadOnlySpan<(double Until, double Value)> pieces)
    {
        ArgumentOutOfRangeException.ThrowIfZero(pieces.Length, nameof(pieces));
        this.pieces = new ConstantPiece[pieces.Length];
        var from = 0.0;
        var integral = 0.0;
        for (var i = 0; i < pieces.Length; i++)
        {
            var (until, value) = pieces[i];
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(until, from, nameof(pieces));
            var nextKnot = i < pieces.Length - 1 ? until : double.PositiveInfinity;
            this.pieces[i] = new ConstantPiece(from, nextKnot, value, integral);
            integral = this.pieces[i].IntegralTo(until);
            from = until;
        }

        lastEnd = from;
    }

    /// <summary>The end time and the value of each piece. The list is made when it is first needed.</summary>
    public IReadOnlyList<(double Until, double Value)> Pieces =>
        field ??= Array.ConvertAll(pieces, piece => (Math.Min(piece.Until, lastEnd), piece.Value));

    /// <summary>True if it is one number for all time: a single piece that was given no end.</summary>
    public bool IsConstant => pieces.Length == 1 && double.IsPositiveInfinity(lastEnd);

    /// <summary>The value at time 0, today.</summary>
    public double InitialValue => pieces[0].Value;

    /// <summary>The times at which the value may change.</summary>
    internal IReadOnlyList<double> Knots => field ??= Array.ConvertAll(pieces[1..], piece => piece.From);

    internal ReadOnlySpan<ConstantPiece> IntegratedPieces => pieces;

    public static implicit operator PiecewiseConstant(double constant) => Of([(double.PositiveInfinity, constant)]);

    /// <summary>A function with this one's knots and new values. Values beyond the last piece are ignored.</summary>
    public PiecewiseConstant WithValues(ReadOnlySpan<double> values)
    {
        var changed = new (double, double)[pieces.Length];
        for (var i = 0; i < changed.Length; i++)
            changed[i] = (Math.Min(pieces[i].Until, lastEnd), values[i]);

        return Of(changed);
    }

    /// <summary>Builds the function as the constructor does, without a copy of the pieces on the way.</summary>
    internal static PiecewiseConstant Of(ReadOnlySpan<(double Until, double Value)> pieces) => new(pieces);

    /// <summary>The union of the functions' knots, in increasing order.</summary>
    internal static double[] KnotsOf(params PiecewiseConstant[] functions) =>
        Array.TrueForAll(functions, function => function.pieces.Length == 1)
            ? []
            : [.. functions.SelectMany(function => function.Knots).Distinct().Order()];

    /// <summary>The value just after <paramref name="time"/>.</summary>
    internal double ValueAfter(double time) => PieceAt(time).Value;

    /// <summary>The first knot later than <paramref name="time"/>, or infinity.</summary>
    internal double KnotAfter(double time) => PieceAt(time).Until;

    /// <summary>The integral from 0 to <paramref name="time"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Integral(double time) => PieceAt(time).IntegralTo(time);

    /// <summary>The piece in force just after <paramref name="time"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ref readonly ConstantPiece PieceAt(double time) => ref pieces[PieceIndexAfter(time)];

    /// <summary>The index of the piece in force just after <paramref name="time"/>, by binary search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int PieceIndexAfter(double time)
    {
        var first = 0;
        for (var count = pieces.Length - 1; count > 0; count /= 2)
            first += pieces[first + count / 2].Until <= time ? count - count / 2 : 0;
        return first;
    }
}
