using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Records what <see cref="SpreadPaths"/> report: a histogram for each date and quantity, and the first few paths in
/// full. The quantities are the state variables, and for each tenor a default probability and a par spread.
/// </summary>
/// <remarks>
/// A path is weighted by its survival probability, so the quantiles are conditional on the issuer's survival.
/// </remarks>
internal sealed class SpreadPathRecorder
{
    private const int Bins = 512;

    /// <summary>The size of a state variable up to which the histogram's bins are of equal width.</summary>
    private const double StateUnit = 1e-2;

    /// <summary>The probability up to which the histogram's bins are of equal width.</summary>
    private const double ProbabilityUnit = 1e-4;

    /// <summary>The spread, in basis points, up to which the histogram's bins are of equal width.</summary>
    private const double SpreadUnit = 1;

    /// <summary>The number of paths that are kept in full.</summary>
    private readonly int samplePaths;

    private readonly RecordedDate[] recordedDates;

    /// <summary>
    /// The floor on a probability or a spread. Only an intensity model can make one negative; in other models a
    /// negative value is the rounding error of a table.
    /// </summary>
    private readonly double floor;

    public SpreadPathRecorder(
        SpreadPaths contract, ModelledIssuer issuer, TimeGrid timeGrid, CancellationToken cancellation)
    {
        var market = issuer.Market;
        var dynamics = issuer.Dynamics;

        TenorLegs LegsFrom(double date, double tenor)
        {
            cancellation.ThrowIfCancellationRequested();
            var schedule = new TextbookCdsSchedule(date, date + tenor, contract.Premium);

            // Survival given the state does not depend on interest rates, so the issuer's own dynamics value it.
            return new TenorLegs(
                dynamics.ValueOn(date, Leg.SurvivalProbability(schedule.Maturity), market.Discount),
                issuer.ValueOn(date, market.LossGivenDefault / BasisPoints.One * schedule.ProtectionLeg),
                issuer.ValueOn(date, schedule.RiskyAnnuity));
        }

        RecordedDate Prepare(double date) => new(
            timeGrid.ObservationIndexOf(date),
            market.Survival.Probability(date),
            dynamics.StateOffsets(date),
            Array.ConvertAll(contract.Tenors, tenor => LegsFrom(date, tenor)));

        samplePaths = contract.Samples;
        recordedDates = [.. contract.Dates.Select(Prepare)];
        floor = dynamics.HasBinarySurvival ? 0 : double.NegativeInfinity;
    }

    /// <summary>An empty sketch, with its histograms ordered by date and then by quantity.</summary>
    public Sketch NewSketch()
    {
        static IEnumerable<double> UnitsOn(RecordedDate date) =>
        [
            .. date.StateOffsets.Select(_ => StateUnit),
            .. date.Tenors.SelectMany(_ => new[] { ProbabilityUnit, SpreadUnit }),
        ];

        return new Sketch([.. recordedDates.SelectMany(UnitsOn).Select(unit => new Histogram(unit, Bins))], []);
    }

    /// <summary>Adds one block of paths to the sketch. The sample paths all come from block 0.</summary>
    /// <param name="counted">1 for each path that counts, and 0 for the spare paths of the last block.</param>
    public void Record<T>(Observation[] observations, long block, Row counted, Sketch sketch, Row[] scratch)
        where T : unmanaged, ILanes<T>
    {
        var values = scratch[0];
        var weights = scratch[1];
        var annuities = scratch[2];
        var keptPaths = block == 0 ? counted.Values[..samplePaths].Count(1) : 0;
        var nextHistogram = 0;

        void RecordValues()
        {
            sketch.Histograms[nextHistogram++].Add(values, weights);
            sketch.Samples.AddRange(values.Values[..keptPaths]);
        }

        foreach (var (dateIndex, survival, stateOffsets, tenors) in recordedDates)
        {
            var observation = observations[dateIndex];
            observation.Weight.CopyTo(weights);
            weights.Multiply<T>(counted);
            foreach (var weight in weights.Values[..keptPaths])
                sketch.Samples.Add(survival * weight);

            for (var variable = 0; variable < stateOffsets.Length; variable++)
            {
                var states = variable == 0 ? observation.State : observation.Second;
                states!.CopyTo(values);
                values.Rescale<T>(1, stateOffsets[variable]);
                RecordValues();
            }

            foreach (var (survivalLeg, protection, annuity) in tenors)
            {
                // The default probability over the tenor.
                survivalLeg.Evaluate<T>(observation, values);
                values.Rescale<T>(-1 / survival, 1);
                ApplyFloor<T>(values);
                RecordValues();

                // The par spread.
                protection.Evaluate<T>(observation, values);
                annuity.Evaluate<T>(observation, annuities);
                values.Divide<T>(annuities);
                ApplyFloor<T>(values);
                RecordValues();
            }
        }
    }

    private void ApplyFloor<T>(Row values)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref var value in values.As<T>())
            value = T.Select(value < floor, floor, value);
    }

    /// <summary>What is needed to record the paths on one date.</summary>
    /// <param name="DateIndex">The date's index among the observations.</param>
    /// <param name="Survival">The survival probability to the date, on today's curve.</param>
    private sealed record RecordedDate(int DateIndex, double Survival, double[] StateOffsets, TenorLegs[] Tenors);

    /// <summary>The legs of a CDS of one tenor from a recorded date. The protection leg is in basis points.</summary>
    private sealed record TenorLegs(StateValue Survival, StateValue Protection, StateValue Annuity);
}
