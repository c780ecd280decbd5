using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// What an index's tranches of one schedule share, at any correlation: the names' amounts, their default probabilities
/// at a few interpolation nodes in time, and the legs as weights on those nodes. The first node is today.
/// </summary>
internal sealed class TranchePool
{
    /// <summary>A share of the pool below this is a rounding error.</summary>
    public const double Rounding = 1e-12;

    private readonly double[] times;

    /// <exception cref="PricingException">A name's default probability is negative.</exception>
    public TranchePool(IndexMarket market, CdsSchedule schedule)
    {
        var names = market.Names;
        var defaults = market.Inputs.Defaults;
        var size = market.Inputs.Size ?? (market.HasConstituents
            ? names.Length + defaults.Length
            : throw new ArgumentException("A tranche needs an index with a size or constituents.", nameof(market)));
        NamesPerCurve = market.HasConstituents ? 1 : size - defaults.Length;

        DefaultAmounts AmountsOf(Func<double, double> shareAtRecovery) => new(
            Array.ConvertAll(names, name => shareAtRecovery(name.Recovery.Mean) / size),
            NamesPerCurve,
            past: defaults.Sum(past => shareAtRecovery(past.Recovery)) / size,
            size);

        Losses = AmountsOf(recovery => Math.Clamp(1 - recovery, 0, 1));
        Recoveries = AmountsOf(recovery => Math.Clamp(recovery, 0, 1));

        var nodes = InterpolationNodes(names, size, schedule.Maturity);
        times = nodes.Times;
        Marginals = MarginalsOf(names);
        ProtectionWeights = nodes.Condense(schedule.ProtectionLeg, market.Discount);
        AnnuityWeights = nodes.Condense(schedule.RiskyAnnuity, market.Discount);
        SettlementDiscount = market.Discount.DiscountFactor(schedule.SettlementTime);
    }

    /// <summary>1 for constituents; otherwise the number of live names, which all have the index's one curve.</summary>
    public int NamesPerCurve { get; }

    public DefaultAmounts Losses { get; }

    public DefaultAmounts Recoveries { get; }

    /// <summary>The names' default probabilities at each node.</summary>
    public Marginals[] Marginals { get; }

    /// <summary>The protection leg is Σ weight × the notional that losses leave at the node.</summary>
    public double[] ProtectionWeights { get; }

    /// <summary>The risky annuity is Σ weight × the notional that is outstanding at the node.</summary>
    public double[] AnnuityWeights { get; }

    /// <summary>The discount factor to cash settlement.</summary>
    public double SettlementDiscount { get; }

    /// <summary>The share of the pool at launch that past defaults have left between two points.</summary>
    public double Outstanding(double attachment, double detachment)
    {
        var outstanding = Math.Min(detachment, 1 - Recoveries.Past) - Math.Max(attachment, Losses.Past);
        return outstanding > Rounding ? outstanding : 0;
    }

    /// <summary>The default probabilities of some names at each node.</summary>
    /// <exception cref="PricingException">A default probability is negative.</exception>
    public Marginals[] MarginalsOf(CreditMarket[] names) => Array.ConvertAll(times, time =>
    {
        var probabilities = Array.ConvertAll(names, name => name.Survival.DefaultProbability(time));
        if (!Array.TrueForAll(probabilities, probability => probability > -Rounding))
        {
            throw new PricingException(
                "negativeHazard", "a curve of its index has a survival probability above 1, which no copula can have");
        }

        return new Marginals(probabilities, Array.ConvertAll(probabilities, Threshold));
    });

    private static double Threshold(double probability) => Math.Clamp(Gaussian.Quantile(probability), -1e3, 1e3);

    /// <summary>Nodes up to maturity, whose first piece is shorter the sooner a first default is likely.</summary>
    /// <remarks>
    /// At a low correlation, the loss passes a detachment within a few standard deviations of the number of defaults.
    /// So a piece also ends each time that the square root of the expected number has grown by 2, which is about four
    /// standard deviations, until hardly a name is left.
    /// </remarks>
    private ChebyshevNodes InterpolationNodes(CreditMarket[] names, int size, double maturity)
    {
        IEnumerable<double> KnotsOf(CreditMarket name)
        {
            for (var knot = name.Survival.KnotAfter(0); knot < maturity; knot = name.Survival.KnotAfter(knot))
                yield return knot;
        }

        var commonKnots = ChebyshevNodes.CommonestKnots(names.SelectMany(KnotsOf));
        var cumulativeHazard = -NamesPerCurve * names.Sum(name => name.Survival.LogProbability(maturity));
        var totalHazard = Math.Clamp(cumulativeHazard / maturity, 1e-6, 1e6);
        var firstLength = Math.Min(1 / totalHazard, 0.25);
        var steps = Enumerable.Range(2, (int)(1.5 * Math.Sqrt(size))).Select(step => 4.0 * step * step / totalHazard);
        return new ChebyshevNodes(
            ChebyshevNodes.GradedBounds(0, maturity, [.. commonKnots, .. steps], firstLength, growth: 3));
    }
}

/// <summary>The default probability on each of a pool's curves, up to one time.</summary>
/// <param name="Thresholds">N⁻¹ of each probability, below which a name's latent variable means default.</param>
internal sealed record Marginals(double[] Probabilities, double[] Thresholds);
