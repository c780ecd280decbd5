using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// The default triggers of one block of paths. Each is held as a threshold exp(−trigger) = N(−Z), and an issuer is
/// alive while its path's survival probability exp(−Λ) is above that.
/// </summary>
/// <remarks>
/// Under default correlation the counterparty's trigger is drawn too. Only a path on which it defaults adds to the CVA,
/// so the early triggers are drawn more often than they occur, and each path has a weight that corrects for that.
/// </remarks>
internal sealed class DefaultTriggers<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The share of the counterparty's triggers that are drawn as they occur. It bounds the weights.</summary>
    private const double PlainShare = 0.25;

    /// <summary>The others are early enough for a default probability of this many times the curve's.</summary>
    private const double EarlyRange = 1.5;

    /// <summary>That range is wider by this hazard rate, so that it holds a bump of the safest counterparty.</summary>
    private const double SpareHazard = 1e-3;

    private readonly PreparedSet set;
    private readonly RandomStream<T> stream = new();

    public DefaultTriggers(PreparedSet set, RowPool rows)
    {
        this.set = set;
        Independent = rows.Rent(set.DefaultCorrelations.Length);
        Correlated = [.. Independent.Zip(set.DefaultCorrelations, (own, rho) => rho == 0 ? own : rows.Rent())];
        if (Array.Exists(set.DefaultCorrelations, correlation => correlation != 0))
            Counterparty = new CounterpartyTrigger(rows.Rent(), rows.Rent(), rows.Rent());
    }

    /// <summary>Each position's thresholds without default correlation, for the profiles and the DVA.</summary>
    public Row[] Independent { get; }

    /// <summary>Each position's thresholds for the CVA.</summary>
    public Row[] Correlated { get; }

    /// <summary>Null without default correlation.</summary>
    public CounterpartyTrigger? Counterparty { get; }

    public void Draw(long block)
    {
        if (Counterparty is not null)
            DrawCounterparty(block, Counterparty);

        for (var member = 0; member < Independent.Length; member++)
        {
            Restart(member, block);
            stream.FillNormal(Independent[member]);
            if (set.DefaultCorrelations[member] is var correlation and not 0)
            {
                Independent[member].CopyTo(Correlated[member]);
                Correlated[member].Rescale<T>(Math.Sqrt(1 - correlation * correlation), 0);
                Correlated[member].AddScaled<T>(correlation, Counterparty!.Normals);
                ToThresholds(Correlated[member]);
            }

            ToThresholds(Independent[member]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToThresholds(Row normals)
    {
        foreach (ref var value in normals.As<T>())
            value = Gaussian.Cdf(-value);
    }

    private void Restart(int member, long block) =>
        stream.Restart(set.Members[member].Streams with { Block = block, Purpose = StreamPurpose.Thresholds });

    /// <summary>Draws N(z) from a density that is constant in the early range, and constant beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawCounterparty(long block, CounterpartyTrigger trigger)
    {
        var counterparty = set.Today.Counterparty;
        var defaultProbability = Math.Max(1 - counterparty.Survival[^1], 0);
        var earlyEnd = Math.Min(EarlyRange * defaultProbability + SpareHazard * set.Grid.Times[^1], 1);
        var earlyDensity = PlainShare + (1 - PlainShare) / earlyEnd;
        Restart(counterparty.Member, block);
        stream.FillUniform(trigger.Thresholds);
        for (var path = 0; path < Row.Length; path++)
        {
            var uniform = trigger.Thresholds.Values[path];
            var isEarly = uniform < earlyDensity * earlyEnd;
            var probability = isEarly ? uniform / earlyDensity : 1 - (1 - uniform) / PlainShare;
            trigger.Normals.Values[path] = Gaussian.Quantile(probability);
            trigger.Thresholds.Values[path] = 1 - probability;
            trigger.Weights.Values[path] = 1 / (isEarly ? earlyDensity : PlainShare);
        }
    }
}

/// <summary>The counterparty's drawn triggers: each path's normal z, its threshold N(−z), and its weight.</summary>
internal sealed record CounterpartyTrigger(Row Normals, Row Thresholds, Row Weights);
