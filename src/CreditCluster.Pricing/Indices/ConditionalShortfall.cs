using System.Runtime.Intrinsics;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// E[(cap − S)⁺] in each state of a panel, where S is the sum of the amounts of the names that default.
/// </summary>
internal sealed class ConditionalShortfall(DefaultAmounts amounts, int namesPerCurve, double cap)
{
    /// <summary>A binomial probability below this share of the greatest is dropped.</summary>
    private const double NegligibleRatio = 1e-17;

    private PanelDistribution current = new();
    private PanelDistribution next = new();

    /// <summary>cap − S at each of the lattice's points below the cap.</summary>
    public Vector512<double>[] AtPoints => field ??=
    [
        .. Enumerable.Range(0, (int)Math.Ceiling(cap / amounts.Unit))
            .Select(units => Vector512.Create(cap - units * amounts.Unit)),
    ];

    /// <summary>The expected shortfall, and the probability that there is any.</summary>
    /// <param name="probabilities">For each curve, the default probability in each state.</param>
    public (Vector512<double> Mean, Vector512<double> Probability) Given(Vector512<double>[] probabilities)
    {
        if (namesPerCurve > 1)
            return OfEqualNames(probabilities[0]);

        var points = AtPoints.Length;
        current.Reset();
        for (var name = 0; name < probabilities.Length; name++)
        {
            next.Convolve(current, probabilities[name], amounts.Steps[name], points);
            (current, next) = (next, current);
        }

        return (current.Expect(AtPoints), current.TotalProbability());
    }

    private (Vector512<double> Mean, Vector512<double> Probability) OfEqualNames(Vector512<double> probabilities)
    {
        Span<double> means = stackalloc double[Vector512<double>.Count];
        Span<double> chances = stackalloc double[Vector512<double>.Count];
        for (var state = 0; state < means.Length; state++)
            (means[state], chances[state]) = Binomial(probabilities[state]);

        return (Vector512.Create<double>(means), Vector512.Create<double>(chances));
    }

    /// <summary>
    /// Sums over the binomial distribution outwards from its mode, by the ratios of neighbouring probabilities. So no
    /// term underflows, and the work grows as the square root of the number of names.
    /// </summary>
    private (double Mean, double Probability) Binomial(double p)
    {
        var total = 0.0;
        var shortfall = 0.0;
        var below = 0.0;
        void Add(int defaults, double weight)
        {
            var left = cap - defaults * amounts.Greatest;
            total += weight;
            shortfall += left > 0 ? weight * left : 0;
            below += left > 0 ? weight : 0;
        }

        var n = namesPerCurve;
        var mode = Math.Min((int)((n + 1) * p), n);
        var odds = p / (1 - p);
        Add(mode, 1);
        for (var (k, weight) = (mode + 1, 1.0); k <= n && weight > NegligibleRatio; k++)
        {
            weight *= odds * (n - k + 1) / k;
            Add(k, weight);
        }

        for (var (k, weight) = (mode - 1, 1.0); k >= 0 && weight > NegligibleRatio; k--)
        {
            weight *= (k + 1) / (odds * (n - k));
            Add(k, weight);
        }

        return (shortfall / total, below / total);
    }
}
