using System.Diagnostics;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Modelling;

/// <summary>
/// The dynamics of one issuer under a portfolio model that supplies default times and no state. The issuer is simulated
/// as a basket of one, and a path's weight is 0 from its default on.
/// </summary>
internal sealed class DefaultTimeDynamics(PortfolioModel model, SurvivalCurve curve) : Dynamics
{
    public override SurvivalCurve Survival => curve;

    public override bool HasBinarySurvival => true;

    public override bool PathsDependOnCurve => true;

    public override bool TakesNormals(Scheme scheme) => false;

    public override double Value(EuropeanOption option, DiscountCurve discount) => throw new UnreachableException();

    public override StateValue ValueOn(double date, Leg leg, DiscountCurve discount) =>
        throw new UnreachableException();

    public override IFactor PreparePaths(TimeGrid timeGrid, Scheme scheme)
    {
        var market = new CreditMarket(DiscountCurve.Flat(0), curve, 0);
        var issuer = new ModelledIssuer(market, this) { Model = model };
        var observedDates = Array.ConvertAll(timeGrid.ObservedIndices, step => timeGrid.Times[step]);
        return new Factor(new Basket([(issuer, 1)]), observedDates);
    }

    /// <summary>The issuer's basket of one, prepared for the observed dates.</summary>
    private sealed class Factor(Basket basket, double[] dates) : IFactor
    {
        /// <summary>The weight 1/Q(t) of a path that has survived to each date.</summary>
        private readonly double[] survivorWeights = Array.ConvertAll(
            dates, date => 1 / Math.Max(basket.Constituents[0].Survival.Probability(date), 1e-300));

        public bool IsDrivenByNormals => false;

        public IFactorEvolver CreateEvolver<T>(RowPool rows)
            where T : unmanaged, ILanes<T>
        {
            var sampler =
                basket.LossModel.CreateSampler<T>(new SamplerSetup(dates[^1], NormalGenerator.PseudoRandom), rows);
            return new Evolver(sampler, dates, survivorWeights);
        }
    }

    /// <summary>Draws all the default times of a block at its start, so that a time step has nothing to do.</summary>
    private sealed class Evolver(IDefaultSampler sampler, double[] dates, double[] survivorWeights) : IFactorEvolver
    {
        private readonly DefaultLog defaults = new();

        public void Restart(StreamAddress block) => defaults.Fill(sampler, block, CancellationToken.None);

        public void Advance(int step, Row normals)
        {
        }

        public void Observe(int dateIndex, Observation observation)
        {
            observation.Weight.Values.Fill(survivorWeights[dateIndex]);
            var paths = defaults.Order.Paths;
            var times = defaults.Order.Times;
            for (var i = 0; i < paths.Length; i++)
                observation.Weight.Values[paths[i]] = times[i] <= dates[dateIndex] ? 0 : survivorWeights[dateIndex];
        }
    }
}
