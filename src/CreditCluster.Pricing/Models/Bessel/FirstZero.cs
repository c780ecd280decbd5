using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Calibration;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace CreditCluster.Pricing.Models.Bessel;

/// <summary>
/// A quadrature rule for the time s of the stopped common process's first zero, as it bears on defaults up to t. Given s, an issuer has
/// defaulted if its own last zero before t is later than s.
/// </summary>
/// <remarks>
/// That last zero has the density (sin πν/π) g^(ν − 1) (t − g)^(−ν) exp(−x/2g) for ν = 1 − δ/2. Its integral is the slides' Poisson
/// sum of beta functions, which needs ever more terms as s falls. In y = ln((t − s)/s) both densities are smooth, so one sweep along
/// the rule's nodes gives the probability at each of them.
/// </remarks>
internal sealed class FirstZero
{
    private const double Highest = 40;

    private static readonly GaussLegendreRule Panel = new(0, 1, 8), Between = new(0, 1, 3);

    /// <summary>
    /// Where s is all but t, little changes and panels can be wide. The first few matter only to rates, which have no bound there.
    /// </summary>
    private static readonly double[] LeftBounds = [-700, -350, -180, -90, -45, -24, -16, -10, -6];

    private readonly double time;
    private readonly double lowest;

    /// <summary>Each with what its weight would be if divided by t − s.</summary>
    private readonly (Point At, double PerYear)[] nodes;

    /// <summary>For each node, a few points between it and the one before.</summary>
    private readonly Point[] sweep;

    /// <param name="issuers">The more there are, the more sharply their loss turns with s.</param>
    public FirstZero(BesselProcess common, double time, int issuers, bool withRates)
    {
        var (width, start) = (Math.Min(1, 10 / Math.Sqrt(issuers)), common.Initial / (2 * time));
        var panels = (int)((Math.Clamp(Elementary.Log(Highest / start), -5, Highest) - LeftBounds[^1]) / width) + 1;
        double[] bounds = [.. LeftBounds[(withRates ? 0 : 5)..], .. Enumerable.Range(1, panels).Select(i => LeftBounds[^1] + i * width)];
        (this.time, lowest) = (time, bounds[0]);

        var logGamma = common.Index > 0 && start > 0 ? SpecialFunctions.GammaLn(common.Index) : double.PositiveInfinity;
        (Point, double) Weighted(Point point)
        {
            var gamma = Math.Max(start * (1 + point.Odds), 1e-300);
            var density = start * point.Weight * Elementary.Exp((common.Index - 1) * Elementary.Log(gamma) - gamma - logGamma);
            return (point with { Weight = density * point.Odds }, density * (1 + point.Odds) / time);
        }

        // The last node takes all that is earlier still.
        var last = new Point(bounds[^1], Elementary.Exp(bounds[^1]), 0);
        var early = common.ChanceOfZeroBy(time / (1 + last.Odds));
        nodes = [.. Points(Panel, bounds).Select(Weighted), (last with { Weight = early }, early / time)];
        sweep = [.. Points(Between, [lowest, .. nodes.Select(node => node.At.Y)])];
        Weights = Array.ConvertAll(nodes, node => node.At.Weight);
    }

    /// <summary>What they leave of 1 is the chance that s is later than t.</summary>
    public double[] Weights { get; }

    public double DefaultProbability(BesselProcess own) => QuoteGrid.Dot(Weights, Given(own).Probabilities);

    /// <summary>At each node: the issuer's default probability, and its derivative in t times the node's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Probabilities, double[] Rates) Given(BesselProcess own, bool withRates = false)
    {
        var (probabilities, rates) = (new double[nodes.Length], new double[withRates ? nodes.Length : 0]);
        if (own.Index <= 0)
            return (probabilities, rates);

        var (power, start) = (own.Dimension / 2, own.Initial / (2 * time));
        var scale = ComplexElementary.Exp(new(0, Math.PI * power)).Imaginary / Math.PI;
        double Density(Point point) => scale * Elementary.Exp(power * point.Y - start * (1 + point.Odds)) / (1 + point.Odds);

        // Below the first node the density is one exponential. For δ = 0 that part is all: the process stays at its first zero.
        var probability = (power > 0 ? scale / power : 1) * Elementary.Exp(power * lowest - start);
        var growth = probability * start / time;
        for (var node = 0; node < nodes.Length; node++)
        {
            foreach (var point in sweep.AsSpan(node * Between.Order, Between.Order))
            {
                var mass = point.Weight * Density(point);
                (probability, growth) = (probability + mass, growth + mass * start * (1 + point.Odds) / time);
            }

            probabilities[node] = Math.Min(probability, 1);
            if (withRates)
                rates[node] = nodes[node].PerYear * Density(nodes[node].At) + Weights[node] * growth;
        }

        return (probabilities, rates);
    }

    private static IEnumerable<Point> Points(GaussLegendreRule rule, double[] bounds) =>
        from span in bounds.Zip(bounds.Skip(1))
        from node in Enumerable.Range(0, rule.Order)
        let y = span.First + (span.Second - span.First) * rule.GetAbscissa(node)
        select new Point(y, Elementary.Exp(y), (span.Second - span.First) * rule.GetWeight(node));

    /// <param name="Odds">e^y.</param>
    private readonly record struct Point(double Y, double Odds, double Weight);
}
