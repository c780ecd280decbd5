using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Indices;

/// <summary>Sums the changes in a value when each constituent alone has a bumped curve, or defaults today.</summary>
/// <remarks>
/// Given the common factor, a value is linear in one name's default probability. So its change is the change in that
/// probability times the impact of the name's default. A default today changes the probability to 1.
/// </remarks>
internal sealed class NameChanges(TranchePool pool, CreditMarket[] bumpedNames)
{
    /// <summary>The bumped default probabilities at each of the pool's nodes.</summary>
    public Marginals[] Bumped { get; } = pool.MarginalsOf(bumpedNames);

    public double[] OnBump { get; } = new double[bumpedNames.Length];

    public double[] OnDefault { get; } = new double[bumpedNames.Length];

    /// <summary>Adds the changes in a weight times a capped sum today, when no other name has defaulted.</summary>
    public void AddDefaultsToday(double[] amounts, double cap, double weight)
    {
        for (var name = 0; name < amounts.Length; name++)
            OnDefault[name] += weight * Math.Min(amounts[name], cap);
    }

    /// <summary>Adds the changes in a weight times the expected sum of the defaults' amounts at a node.</summary>
    public void AddUncapped(double[] amounts, int node, double weight)
    {
        var probabilities = pool.Marginals[node].Probabilities;
        var bumped = Bumped[node].Probabilities;
        for (var name = 0; name < amounts.Length; name++)
        {
            OnBump[name] += weight * amounts[name] * (bumped[name] - probabilities[name]);
            OnDefault[name] += weight * amounts[name] * (1 - probabilities[name]);
        }
    }

    /// <summary>Adds the changes over one panel, from each name's impact and default probabilities there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        FactorPanel panel, Vector512<double>[] impacts, Vector512<double>[] probabilities, Vector512<double>[] bumped)
    {
        for (var name = 0; name < impacts.Length; name++)
        {
            OnBump[name] += panel.Integrate(impacts[name] * (bumped[name] - probabilities[name]));
            OnDefault[name] += panel.Integrate(impacts[name] * (Vector512<double>.One - probabilities[name]));
        }
    }
}
