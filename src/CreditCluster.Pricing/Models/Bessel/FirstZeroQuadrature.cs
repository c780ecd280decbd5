using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Functions;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace CreditCluster.Pricing.Models.Bessel;

/// <summary>
/// A quadrature rule over the time s of the stopped common process's first zero, for defaults up to t. Given s, an
/// issuer has defaulted if its own last zero before t is later than s.
/// </summary>
/// <remarks>
/// The issuer's last zero g has the density (sin πν/π) g^(ν − 1) (t − g)^(−ν) exp(−x/2g) for ν = 1 − δ/2. Its
/// integral is the Poisson sum of beta functions in Klaas's slides, which needs ever more terms as s falls. In
/// y = ln((t − s)/s) both densities are smooth, so one sweep along the rule's nodes gives the probability at each
/// node.
/// </remarks>
internal sealed class FirstZeroQuadrature
{
    /// <summary>The upper limit of y, and of the exponent (x/2t)·e^y in the first zero's density.</summary>
    private const double Cutoff = 40;

    /// <summary>The mesh for a single issuer is the same at all times, except for where it ends.</summary>
    private static readonly Mesh SingleIssuerMesh = new(issuers: 1, withDensities: false);

    /// <summary>The same mesh with the panels that densities need.</summary>
    private static readonly Lazy<Mesh> DensityMesh = new(() => new Mesh(issuers: 1, withDensities: true));

    private readonly Mesh mesh;
    private readonly double time;

    /// <summary>Each node's weight divided by t − s.</summary>
    private readonly double[] weightsPerYear;

    /// <summary>Builds the rule for defaults up to a time.</summary>
    /// <param name="issuers">
    /// The number of issuers. The more there are, the more sharply their loss varies with s.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FirstZeroQuadrature(BesselProcess common, double time, int issuers, bool withDensities)
    {
        this.time = time;
        if (issuers > Mesh.FewIssuers)
            mesh = new Mesh(issuers, withDensities);
        else
            mesh = withDensities ? DensityMesh.Value : SingleIssuerMesh;

        var start = common.Initial / (2 * time);
        var count = mesh.NodesUpTo(Elementary.Log(Cutoff / start));
        var logScale = common.Index > 0 && start > 0
            ? common.Index * Elementary.Log(start) - SpecialFunctions.GammaLn(common.Index)
            : double.NegativeInfinity;

        Weights = new double[count];
        weightsPerYear = new double[count];
        for (var node = 0; node < count; node++)
        {
            var (_, odds, logRatio, _) = mesh.Nodes[node];
            weightsPerYear[node] = logScale + (common.Index - 1) * logRatio - start * (1 + odds);
        }

        SpanMath.Exp(weightsPerYear);
        for (var node = 0; node < count; node++)
        {
            var (_, odds, _, weight) = mesh.Nodes[node];
            var density = weightsPerYear[node];
            Weights[node] = weight * density * odds;
            weightsPerYear[node] = weight * density * (1 + odds) / time;
        }

        // The last node takes the probability of all earlier times s.
        if (count == mesh.Nodes.Length)
            Weights[^1] += Math.Max(common.HittingProbability(time) - Weights.Sum(), 0);
    }

    /// <summary>The weight of each node. The weights sum to the probability that s is no later than t.</summary>
    public double[] Weights { get; }

    /// <summary>The unconditional probability that an issuer with this process of its own defaults by t.</summary>
    public double DefaultProbability(BesselProcess own) =>
        SpanMath.Dot(Weights, ConditionalDefaults(own).Probabilities);

    /// <summary>
    /// At each node: the issuer's conditional default probability, and its derivative in t times the node's weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Probabilities, double[] Densities) ConditionalDefaults(
        BesselProcess own, bool withDensities = false)
    {
        var probabilities = new double[Weights.Length];
        var densities = new double[withDensities ? Weights.Length : 0];
        if (own.Index <= 0)
            return (probabilities, densities);

        var power = own.Dimension / 2;
        var start = own.Initial / (2 * time);
        var scale = ComplexElementary.Exp(new(0, Math.PI * power)).Imaginary / Math.PI;
        double LogDensity(in Point point) => power * point.Y - start * (1 + point.Odds) - point.LogRatio;

        var lastZeroDensities = new double[Mesh.PointsPerNode * Weights.Length];
        for (var i = 0; i < lastZeroDensities.Length; i++)
            lastZeroDensities[i] = LogDensity(mesh.SweepPoints[i]);
        SpanMath.Exp(lastZeroDensities);

        // Below the first node the density is a single exponential. For δ = 0 all the probability lies there, since
        // the process stays at its first zero.
        var probability = (power > 0 ? scale / power : 1) * Elementary.Exp(power * mesh.Lowest - start);
        var growth = probability;
        for (var node = 0; node < probabilities.Length; node++)
        {
            for (var i = node * Mesh.PointsPerNode; i < (node + 1) * Mesh.PointsPerNode; i++)
            {
                var mass = scale * mesh.SweepPoints[i].Weight * lastZeroDensities[i];
                probability += mass;
                growth += mass * (1 + mesh.SweepPoints[i].Odds);
            }

            probabilities[node] = Math.Min(probability, 1);
            if (withDensities)
            {
                var density = Elementary.Exp(LogDensity(mesh.Nodes[node]));
                densities[node] = weightsPerYear[node] * scale * density + Weights[node] * growth * start / time;
            }
        }

        return (probabilities, densities);
    }

    /// <summary>A quadrature point in y.</summary>
    /// <param name="Odds">e^y.</param>
    /// <param name="LogRatio">ln(t/s).</param>
    private readonly record struct Point(double Y, double Odds, double LogRatio, double Weight);

    /// <summary>
    /// Gauss-Legendre nodes on panels of y, and a few more points between each node and the one before.
    /// </summary>
    private sealed class Mesh
    {
        public const int PointsPerNode = 3;

        /// <summary>Up to this many issuers the even panels have width 1; for more they are narrower.</summary>
        public const int FewIssuers = 100;

        private static readonly GaussLegendreRule PanelRule = new(0, 1, 8);
        private static readonly GaussLegendreRule SweepRule = new(0, 1, PointsPerNode);

        /// <summary>The panel bounds where s is close to t. Little changes there, so the panels can be wide.</summary>
        private static readonly double[] LeftBounds = [-24, -16, -10, -6];

        /// <summary>
        /// Further panel bounds for default densities, which are unbounded as s nears t: issuers of a small dimension
        /// default in quick succession just after s.
        /// </summary>
        private static readonly double[] DensityBounds =
            [.. Enumerable.Range(1, 28).Select(power => Math.ScaleB(-24, power)).Reverse()];

        private readonly double[] bounds;

        public Mesh(int issuers, bool withDensities)
        {
            var width = Math.Sqrt((double)FewIssuers / Math.Max(issuers, FewIssuers));
            var evenPanels = (int)((Cutoff - LeftBounds[^1]) / width);
            var even = Enumerable.Range(1, evenPanels).Select(i => LeftBounds[^1] + i * width);
            bounds = [.. withDensities ? DensityBounds : [], .. LeftBounds, .. even];
            Nodes = Points(PanelRule, bounds);
            SweepPoints = Points(SweepRule, [Lowest, .. Nodes.Select(node => node.Y)]);
        }

        public double Lowest => bounds[0];

        public Point[] Nodes { get; }

        /// <summary>The points between the nodes, over which an issuer's density is accumulated.</summary>
        public Point[] SweepPoints { get; }

        /// <summary>The number of nodes in the whole panels that are needed to reach y.</summary>
        public int NodesUpTo(double y)
        {
            var panels = bounds.Count(bound => bound <= Math.Max(y, LeftBounds[^1]));
            return PanelRule.Order * Math.Min(panels, bounds.Length - 1);
        }

        private static Point[] Points(GaussLegendreRule rule, double[] bounds) =>
        [
            .. from span in bounds.Zip(bounds.Skip(1))
               from node in Enumerable.Range(0, rule.Order)
               let y = span.First + (span.Second - span.First) * rule.GetAbscissa(node)
               let odds = Elementary.Exp(y)
               let weight = (span.Second - span.First) * rule.GetWeight(node)
               select new Point(y, odds, Elementary.Log(1 + odds), weight),
        ];
    }
}
