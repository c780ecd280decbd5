using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// On each path, the chance that a party defaults in the current period, and before the other: ∫λ exp(−Λ − Λ′) dt, by
/// the trapezoid rule between observations. No default time is drawn, but for a counterparty that has a trigger.
/// </summary>
/// <param name="other">Null if the other party never defaults.</param>
/// <param name="trigger">Null unless the party's trigger is drawn. The chance is then 0 or the path's weight.</param>
internal sealed class PartyDefaults<T>(
    SimulatedIssuer party,
    SimulatedIssuer? other,
    CounterpartyTrigger? trigger,
    JointPathGenerator.BlockGenerator<T> paths,
    RowPool rows)
    where T : unmanaged, ILanes<T>
{
    public Row Chances { get; } = rows.Rent();

    /// <summary>Starts a period.</summary>
    public void Clear() => Chances.Values.Clear();

    /// <summary>Adds the chance of a default between an observation and the one before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int observation)
    {
        var chances = Chances.As<T>();
        var before = SurvivalOf(party, observation - 1);
        var after = SurvivalOf(party, observation);
        var otherBefore = SurvivalOf(other ?? party, observation - 1);
        var otherAfter = SurvivalOf(other ?? party, observation);
        for (var i = 0; i < chances.Length; i++)
        {
            var fall = trigger is null ? before[i] - after[i] : IfAlive(before[i], i) - IfAlive(after[i], i);
            chances[i] += other is null ? fall : fall * (0.5 * (otherBefore[i] + otherAfter[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T IfAlive(T survival, int i) =>
        T.Select(survival > trigger!.Thresholds.As<T>()[i], trigger.Weights.As<T>()[i], 0);

    private PathSurvival<T> SurvivalOf(SimulatedIssuer issuer, int observation) => new(issuer, paths, observation);
}
