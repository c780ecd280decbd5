using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// For each name, how much less the expected shortfall below a cap is if the name defaults than if it survives, in
/// each state of a panel.
/// </summary>
/// <remarks>
/// A forward recursion gives the distribution of the sum over the names before each one. A backward recursion gives the
/// expected shortfall after the names behind it, as a function of the sum so far. Their inner product leaves the name
/// out. Both only take weighted means, so they are stable at any default probability, whereas dividing a name out of
/// the whole distribution amplifies rounding errors.
/// </remarks>
internal sealed class DefaultImpacts
{
    /// <summary>
    /// The forward distributions are held for this many names at a time. Those of a larger pool are computed twice,
    /// from the start of each block, which bounds the memory.
    /// </summary>
    private const int BlockLength = 128;

    private readonly LatticeStep[] steps;
    private readonly Vector512<double>[] shortfalls;

    /// <summary>The most units that one name can add.</summary>
    private readonly int reach;

    /// <summary>The expected shortfall after the names behind the present one, by the sum so far.</summary>
    private readonly Vector512<double>[] expected;

    private readonly PanelDistribution[] blockStarts;

    /// <summary>The distribution before each name of the present block, and after its last.</summary>
    private readonly PanelDistribution[] block;

    /// <param name="steps">Each name's amount.</param>
    /// <param name="shortfalls">The shortfall at each of the lattice's points below the cap.</param>
    public DefaultImpacts(LatticeStep[] steps, Vector512<double>[] shortfalls)
    {
        static PanelDistribution[] Distributions(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new PanelDistribution())];

        this.steps = steps;
        this.shortfalls = shortfalls;
        reach = steps.Max(step => step.Reach);
        expected = new Vector512<double>[shortfalls.Length + 2 * reach];
        blockStarts = Distributions((steps.Length + BlockLength - 1) / BlockLength);
        block = Distributions(Math.Min(steps.Length, BlockLength) + 1);
    }

    /// <summary>Fills in each name's impact.</summary>
    /// <param name="probabilities">For each name, the default probability in each state.</param>
    /// <returns>In each state, a bound on the probability that the sum without any one name is below the cap.</returns>
    public Vector512<double> Fill(Vector512<double>[] probabilities, Vector512<double>[] impacts)
    {
        var last = blockStarts.Length - 1;
        blockStarts[0].Reset();
        for (var index = 0; index < last; index++)
            blockStarts[index + 1].CopyFrom(RecurseForward(index, probabilities));

        var nearCap = RecurseForward(last, probabilities).TotalProbability();
        shortfalls.CopyTo(expected, 0);
        for (var name = steps.Length - 1; name >= 0; name--)
        {
            var (index, place) = Math.DivRem(name, BlockLength);
            if (index < last && place == BlockLength - 1)
                RecurseForward(index, probabilities);

            impacts[name] = ImpactOf(steps[name], block[place]);
            StepBack(steps[name], probabilities[name], block[place]);
        }

        return nearCap;
    }

    /// <summary>Fills in the distributions of one block, and returns the one after its last name.</summary>
    private PanelDistribution RecurseForward(int index, Vector512<double>[] probabilities)
    {
        var first = index * BlockLength;
        var count = Math.Min(BlockLength, steps.Length - first);
        var points = shortfalls.Length + reach;
        block[0].CopyFrom(blockStarts[index]);
        for (var place = 0; place < count; place++)
            block[place + 1].Convolve(block[place], probabilities[first + place], steps[first + place], points);

        return block[count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector512<double> ImpactOf(LatticeStep step, PanelDistribution before)
    {
        var onDefault = before.Expect(expected, step.Units);
        if (step.Fraction > 0)
            onDefault += (before.Expect(expected, step.Units + 1) - onDefault) * step.Fraction;

        return before.Expect(expected) - onDefault;
    }

    /// <summary>Takes the expectation over one more name's default.</summary>
    /// <param name="before">
    /// The distribution before the name. Only points within one name's reach of it are ever given weight.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepBack(LatticeStep step, Vector512<double> p, PanelDistribution before)
    {
        var values = expected;
        var end = Math.Min(before.Start + before.Probabilities.Length + reach, shortfalls.Length);
        var survives = Vector512<double>.One - p;
        var addsUnits = p * (1 - step.Fraction);
        var addsOneMore = p * step.Fraction;
        var units = step.Units;
        var mostUnits = step.Reach;
        for (var i = Math.Max(before.Start - reach, 0); i < end; i++)
            values[i] = survives * values[i] + addsUnits * values[i + units] + addsOneMore * values[i + mostUnits];
    }
}
