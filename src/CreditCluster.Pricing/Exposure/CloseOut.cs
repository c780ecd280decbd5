using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Exposure;

/// <summary>The close-out of a netting set on one date, on a block of paths, summed over its positions.</summary>
internal sealed class CloseOut<T>(Collateral? collateral, RowPool rows)
    where T : unmanaged, ILanes<T>
{
    /// <summary>V(t) + U: the trades' value at the close-out, and what fell due in the margin period.</summary>
    private readonly Row owed = rows.Rent();

    /// <summary>V(m): the trades' value at the last margin call that was met.</summary>
    private readonly Row called = rows.Rent();

    public void Clear()
    {
        owed.Values.Clear();
        called.Values.Clear();
    }

    public void CopyTo(CloseOut<T> other)
    {
        owed.CopyTo(other.owed);
        called.CopyTo(other.called);
    }

    /// <summary>Adds a position or, with a sign of −1, takes it out.</summary>
    /// <param name="revealed">Null unless the counterparty's default has revealed its trigger.</param>
    /// <param name="wanted">If it has, only the paths on which this is not 0 are valued.</param>
    public void Add(
        double sign,
        ValuedPosition position,
        int date,
        in PositionPaths<T> paths,
        RevealedChances? revealed,
        Row wanted)
    {
        if (position.Owed[date] is not { } value)
            return;

        if (revealed is not null && value.Revealed is var (survival, onNodes))
            AddRevealed(sign, survival, onNodes.Netted, paths, revealed, wanted);
        else
            AddSeries(sign, value, paths.AtCloseOut, paths.Thresholds, owed);

        if (collateral is not null && position.Called[date] is { } atCall)
            AddSeries(sign, atCall, paths.AtCall, paths.Thresholds, called);

        for (var path = -1; paths.FindDefault(ref path, out var defaultTime);)
        {
            foreach (var schedule in position.Position.LiveAfter(paths.CallTime))
            {
                var (protection, annuity) = schedule.Legs.DueBetween(paths.CallTime, paths.CloseOutTime, defaultTime);
                var loss = position.Issuer.LossGivenDefault * protection;
                owed.Values[path] += sign * (schedule.Notional * loss - schedule.Premium * annuity);
            }
        }
    }

    /// <summary>Fills in X⁺ or, with a sign of −1, (−X)⁺, where X = V(t) + U − C is the exposure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillExposure(double sign, Row exposures)
    {
        var owedValues = owed.As<T>();
        var calledValues = called.As<T>();
        var values = exposures.As<T>();
        for (var i = 0; i < values.Length; i++)
            values[i] = Elementary.AtLeast(sign * (owedValues[i] - Held(calledValues[i])), 0);
    }

    /// <summary>Fills in C/V(m), the share of the value at the call that is held as collateral.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillHeldShares(Row shares)
    {
        var calledValues = called.As<T>();
        var values = shares.As<T>();
        for (var i = 0; i < values.Length; i++)
            values[i] = T.Select(T.Abs(calledValues[i]) > 0, Held(calledValues[i]) / calledValues[i], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSeries(double sign, FutureValue value, in PathSurvival<T> survival, Row thresholds, Row sums)
    {
        var coefficients = value.OnState.Netted;
        var states = survival.States.As<T>();
        var limits = thresholds.As<T>();
        var values = sums.As<T>();
        for (var i = 0; i < values.Length; i++)
        {
            T polynomial = coefficients[^1];
            var x = coefficients.Length == 1 ? 0 : StateSeries.Variable<T>(value.Rate, states[i]);
            for (var n = coefficients.Length - 2; n >= 0; n--)
                polynomial = T.Fma(polynomial, x, coefficients[n]);

            values[i] += T.Select(survival[i] > limits[i], sign * polynomial, 0);
        }
    }

    /// <summary>The collateral C that we hold, given the value at the call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Held(T value) => collateral is null
        ? 0
        : Elementary.AtLeast(value - collateral.Threshold, 0) - Elementary.AtLeast(-value - collateral.OwnThreshold, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRevealed(
        double sign,
        RevealedSurvival survival,
        double[] weights,
        in PositionPaths<T> paths,
        RevealedChances revealed,
        Row wanted)
    {
        for (var path = 0; path < Row.Length; path++)
        {
            if (wanted.Values[path] != 0 && revealed.On(path, survival, paths) is [_, ..] chances)
                owed.Values[path] += sign * SpanMath.Dot(weights, chances);
        }
    }
}
