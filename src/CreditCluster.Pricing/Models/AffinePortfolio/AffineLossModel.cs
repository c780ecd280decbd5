using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.SquareRoot;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Models.AffinePortfolio;

/// <summary>
/// The joint defaults of a basket in the <see cref="AffinePortfolioModel"/>. Given the integral Z of the common
/// intensity, an issuer survives with probability e^(−Z) times the survival probability of its own part.
/// </summary>
internal sealed class AffineLossModel(SquareRootProcess common, Constituent[] constituents) : DefaultLossModel
{
    /// <summary>Paths are checked for defaults about monthly. In between, a default's time is interpolated.</summary>
    private const int ObservationsPerYear = 13;

    /// <summary>Each constituent's own part of the intensity, and its number of identical issuers.</summary>
    private readonly (SquareRootProcess Process, int Count)[] ownParts = Array.ConvertAll(constituents, constituent =>
    {
        var model = (AffinePortfolioModel)constituent.Issuer.Model;
        return (model.ModelOf(model.Own).Process(), constituent.Count);
    });

    public override TimeGrid CreateTimeGrid(SimulationSettings settings, IReadOnlyCollection<double> dates)
    {
        var checkDates = TimeGrid.LegDates(settings.StepsPerYear, dates.Max(), ObservationsPerYear);
        return new TimeGrid(settings.StepsPerYear, [.. checkDates.Union(dates)], knots: []);
    }

    public override IEnumerable<FactorState> FactorStates(double time, bool withDensities)
    {
        var distribution = new IntegralDistribution(common, time, ownParts.Sum(part => part.Count));
        var weights = distribution.Weights();
        var levelWeights = withDensities ? distribution.LevelWeights() : [];
        var ownSurvivals = Array.ConvertAll(ownParts, part => part.Process.Probability(time));
        var ownHazards = withDensities
            ? Array.ConvertAll(ownParts, part => new SquareRootDistribution(part.Process, time).Mean)
            : [];
        for (var node = 0; node < weights.Length; node++)
        {
            var survival = Elementary.Exp(-distribution.Nodes[node]);
            var densities = new double[ownHazards.Length];
            for (var i = 0; i < densities.Length; i++)
                densities[i] = survival * ownSurvivals[i] * (weights[node] * ownHazards[i] + levelWeights[node]);

            var probabilities = GC.AllocateUninitializedArray<double>(ownSurvivals.Length);
            Array.Fill(probabilities, 1);
            SpanMath.AddScaled(probabilities, -survival, ownSurvivals);
            yield return new FactorState(weights[node], probabilities, densities);
        }
    }

    public override IDefaultSampler CreateSampler<T>(SamplerSetup setup, RowPool rows) =>
        new IntensitySampler<T>(common, ownParts, setup, rows);
}
