using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using static CreditCluster.Pricing.Scenarios.ScenarioColumns;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>One issuer's hazard curve in each of many scenarios, and the legs of swaps on those curves.</summary>
/// <remarks>
/// The scenarios are valued in vector lanes, and the bits of each depend on that scenario alone. One that the lanes
/// cannot solve goes to the plain bootstrap, which applies the policy for negative hazard rates and words the errors.
/// A scenario in which the issuer defaults, or that moves no curve, keeps today's curve and changes no leg. Any thread
/// may use an instance.
/// </remarks>
internal sealed class ScenarioCurves
{
    /// <summary>The legs of further schedules are valued on each call, so memory does not grow with trades.</summary>
    private const int MaxCachedSchedules = 128;

    private readonly DiscountCurve discount;
    private readonly HazardCurve today;
    private readonly MarketMove[] moves;
    private readonly LaneWidth width;
    private readonly ScenarioColumns columns;
    private readonly Dictionary<int, PricingException> failures = [];
    private readonly Dictionary<CdsSchedule, (double[], double[])> legChanges = new(SameCashFlows.Comparer);
    private readonly Lock cacheLock = new();

    /// <summary>Bootstraps the curves.</summary>
    /// <param name="curve">Today's curve, which follows from <paramref name="inputs"/>.</param>
    /// <param name="width">The width of the vectors, which changes no result; by default the widest.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScenarioCurves(CurveInputs inputs, HazardCurve curve, MarketMove[] moves, LaneWidth? width = null)
    {
        discount = inputs.Discount;
        today = curve;
        this.moves = moves;
        this.width = width ?? Kernels.Widest;
        var pieces = curve.Hazard.IntegratedPieces.Length;
        columns = new ScenarioColumns(moves.Length, pieces, 1 - inputs.Recovery.Mean, this.width);

        var curveMoves = new MarketMove?[columns.Count];
        for (var scenario = 0; scenario < moves.Length; scenario++)
        {
            if (!HasOwnCurve(scenario))
                continue;

            var move = curveMoves[scenario] = moves[scenario];
            columns.SetRateShift(scenario, move.RateShift);
            columns.LossesGivenDefault[scenario] = 1 - (inputs.Recovery.Mean + move.RecoveryShift);
        }

        var hasQuotes = inputs.Quotes.Length > 0;
        if (hasQuotes && Array.Exists(curveMoves, move => move is not null))
            new LaneBootstrap(inputs, curve, curveMoves, columns).Run(this.width);

        var lastHazards = columns.HazardRow(pieces - 1);
        for (var column = 0; column < columns.Count; column++)
        {
            if (curveMoves[column] is null)
                columns.SetHazards(column, curve);
            else if (!hasQuotes || double.IsNaN(lastHazards[column]))
                BuildPlainCurve(inputs, column);
        }
    }

    /// <summary>Why the curve cannot follow a scenario; null if it can.</summary>
    public PricingException? FailureOf(int scenario) => failures.GetValueOrDefault(scenario);

    /// <summary>The curve in a scenario that has no failure.</summary>
    public HazardCurve CurveOf(int scenario) =>
        HasOwnCurve(scenario) ? new HazardCurve(today.Hazard.WithValues(columns.HazardsOf(scenario))) : today;

    /// <summary>
    /// By scenario, the change from today in a swap's protection leg, with its loss given default, and in its risky
    /// annuity, for a notional of 1. The protection is NaN in a scenario that failed. The arrays may be shared.
    /// </summary>
    public (double[] Protection, double[] Annuity) LegChanges(CdsSchedule schedule)
    {
        lock (cacheLock)
        {
            if (legChanges.TryGetValue(schedule, out var cached))
                return cached;
        }

        var changes = new LegKernel(this, schedule).Run(width);
        lock (cacheLock)
        {
            if (legChanges.Count < MaxCachedSchedules)
                legChanges.TryAdd(schedule, changes);
        }

        return changes;
    }

    private bool HasOwnCurve(int scenario) => moves[scenario] is { MovesCurves: true, Defaults: false };

    private void BuildPlainCurve(CurveInputs inputs, int scenario)
    {
        try
        {
            columns.SetHazards(scenario, moves[scenario].Apply(inputs).BuildCurve()!);
        }
        catch (PricingException error)
        {
            failures[scenario] = error;
            columns.SetHazards(scenario, today);
            columns.LossesGivenDefault[scenario] = double.NaN;
        }
    }

    /// <summary>Values a schedule's legs in every column, and subtracts those in today's column.</summary>
    private sealed class LegKernel(ScenarioCurves curves, CdsSchedule schedule) : IKernel<(double[], double[])>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (double[], double[]) Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var columns = curves.columns;
            using var steps = new SwapSteps(schedule, curves.discount, curves.today.Hazard);
            using var legs = new LaneLegs<T>(columns);
            legs.Add(steps.All);
            var protections = legs.Protections;
            var losses = Vectors<T>(columns.LossesGivenDefault);
            for (var i = 0; i < protections.Length; i++)
                protections[i] *= losses[i];

            return (
                ChangesFrom(columns.Today, MemoryMarshal.Cast<T, double>(protections)),
                ChangesFrom(columns.Today, MemoryMarshal.Cast<T, double>(legs.Annuities)));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double[] ChangesFrom(int todaysColumn, ReadOnlySpan<double> row)
        {
            var changes = new double[todaysColumn];
            var valueToday = row[todaysColumn];
            for (var scenario = 0; scenario < changes.Length; scenario++)
                changes[scenario] = row[scenario] - valueToday;

            return changes;
        }
    }
}
