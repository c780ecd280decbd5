namespace CreditCluster.Pricing.Indices;

/// <summary>
/// What each default adds to one of a pool's two sums, its losses or its recovered amounts. Amounts are shares of the
/// pool at launch.
/// </summary>
internal sealed class DefaultAmounts
{
    /// <summary>The budget for the pool's size times the lattice's units in one name's amount.</summary>
    private const int NamesTimesUnits = 12_800;

    private const int MinUnits = 4;
    private const int MaxUnits = 1000;

    /// <summary>A lattice that is not exact has this many times fewer units than the finest exact one.</summary>
    private const int InexactCoarsening = 2;

    /// <param name="each">The amount of one name on each of the pool's curves.</param>
    /// <param name="namesPerCurve">The number of names on each curve.</param>
    /// <param name="past">The sum over the past defaults.</param>
    /// <param name="size">The number of names at launch.</param>
    public DefaultAmounts(double[] each, int namesPerCurve, double past, int size)
    {
        Each = each;
        Past = past;
        Total = namesPerCurve * each.Sum();
        Greatest = each.DefaultIfEmpty().Max();
        Unit = Greatest > 0 ? ChooseUnit(Math.Clamp(NamesTimesUnits / size, MinUnits, MaxUnits)) : 1;
        Steps = Array.ConvertAll(each, amount => LatticeStep.Of(amount / Unit));
    }

    /// <summary>The amount of one name on each of the pool's curves.</summary>
    public double[] Each { get; }

    /// <summary>The sum over the past defaults.</summary>
    public double Past { get; }

    /// <summary>The sum over all the live names.</summary>
    public double Total { get; }

    /// <summary>The greatest amount of one name.</summary>
    public double Greatest { get; }

    /// <summary>The distance between two neighbouring points of the lattice on which the amounts are summed.</summary>
    public double Unit { get; }

    /// <summary><see cref="Each"/> amount in units.</summary>
    public LatticeStep[] Steps { get; }

    /// <summary>
    /// The coarsest unit that divides every amount or, if that is too fine, one that divides the commonest amount.
    /// </summary>
    /// <param name="maxUnits">The most units that the greatest amount may have.</param>
    private double ChooseUnit(int maxUnits)
    {
        KeyValuePair<double, int>[] counted = [.. Each.Where(amount => amount > 0).CountBy(amount => amount)];
        for (var units = 1; units <= maxUnits; units++)
        {
            var unit = Greatest / units;
            if (Array.TrueForAll(counted, amount => LatticeStep.Of(amount.Key / unit).Fraction == 0))
                return unit;
        }

        var target = Greatest / Math.Max(maxUnits / InexactCoarsening, MinUnits);
        var commonest = counted.MaxBy(amount => amount.Value).Key;
        return commonest < target ? target : commonest / Math.Round(commonest / target);
    }
}

/// <summary>
/// One name's amount on a lattice. An amount between two points is split between them, which keeps its mean.
/// </summary>
/// <param name="Units">The whole units in the amount.</param>
/// <param name="Fraction">The rest, which is the probability that the default adds one more unit.</param>
internal readonly record struct LatticeStep(int Units, double Fraction)
{
    /// <summary>The most units that the default can add.</summary>
    public int Reach => Fraction > 0 ? Units + 1 : Units;

    public static LatticeStep Of(double units) => Math.Abs(units - Math.Round(units)) < 1e-9
        ? new LatticeStep((int)Math.Round(units), 0)
        : new LatticeStep((int)units, units % 1);
}
