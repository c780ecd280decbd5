using System.Runtime.InteropServices;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Scenarios;
using CreditCluster.Pricing.Simulation.Payoffs;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Fits an exercise rule by least-squares regression, backwards through the exercise dates, on paths that are used for
/// nothing else.
/// </summary>
public static class LongstaffSchwartz
{
    /// <summary>The number of blocks of paths in the regression of an option with few dates.</summary>
    private const int MaxBlocks = 128;

    /// <summary>The number of blocks below which the regression never goes, however many dates there are.</summary>
    private const int MinBlocks = 16;

    /// <summary>
    /// The budget for blocks times dates. All paths are in memory at once, so with many dates there are fewer paths.
    /// </summary>
    private const int MaxBlockDates = 4096;

    /// <summary>
    /// With fewer paths than this in the money on a date there is no regression, and the holder takes any positive
    /// exercise value.
    /// </summary>
    private const int MinPaths = 4 * ContinuationValue.Terms;

    /// <summary>Fits the exercise rule of one contract.</summary>
    /// <param name="name">Selects the random streams.</param>
    /// <param name="contract">A contract with <see cref="Contract.HasEarlyExercise"/>.</param>
    public static ExerciseRule FitExerciseRule(
        string name,
        ModelledIssuer issuer,
        Contract contract,
        SimulationSettings settings,
        CancellationToken cancellation = default)
    {
        var claim = contract.Claims(issuer.Market).OfType<BermudanExercise>().Single();
        var payoff = new ExercisePayoff(claim, issuer, rule: null, cancellation);
        return new Regression(name, issuer, payoff, settings, cancellation).Run(Kernels.Widest);
    }

    /// <summary>Fits a contract's exercise rule in a scenario, where today's rule may be far from the best.</summary>
    /// <exception cref="PricingException">The issuer cannot follow the scenario.</exception>
    public static ExerciseRule FitExerciseRule(
        string name,
        IssuerScenarios scenarios,
        int scenario,
        Contract contract,
        SimulationSettings settings,
        CancellationToken cancellation)
    {
        var fixedContract = contract.WithTermsFixed(scenarios.Today.Market);
        return FitExerciseRule(name, scenarios.In(scenario), fixedContract, settings, cancellation);
    }

    /// <summary>The backward induction, as a kernel that runs at any vector width.</summary>
    private sealed class Regression(
        string name,
        ModelledIssuer issuer,
        ExercisePayoff payoff,
        SimulationSettings settings,
        CancellationToken cancellation) : IKernel<ExerciseRule>
    {
        private readonly TimeGrid timeGrid = new(issuer.StepsPerYear(settings), payoff.Dates, issuer.Knots);

        public ExerciseRule Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var rows = new RowPool();
            var blocks = Simulate<T>(rows);
            var scratch = rows.Rent(IPayoff.ScratchRows);
            var continuations = Array.ConvertAll(payoff.Dates, _ => ContinuationValue.Zero);
            for (var k = continuations.Length - 1; k >= 0; k--)
            {
                cancellation.ThrowIfCancellationRequested();
                var dateIndex = timeGrid.ObservationIndexOf(payoff.Dates[k]);
                var isLastDate = k == continuations.Length - 1;
                var samples = isLastDate ? null : SamplesInTheMoney<T>(k, dateIndex, blocks, scratch);
                if (samples is not null)
                    continuations[k] = Fit<T>(samples);

                foreach (var (observations, payoffs) in blocks)
                    payoff.Decide<T>(k, continuations[k], observations[dateIndex], payoffs, scratch);
            }

            return new ExerciseRule(continuations.SelectMany(continuation => continuation.Numbers));
        }

        /// <summary>Regresses the realised continuation values on the basis functions.</summary>
        private static ContinuationValue Fit<T>(List<Sample> samples)
            where T : unmanaged, ILanes<T>
        {
            const int Terms = ContinuationValue.Terms;
            if (samples.Count < MinPaths)
                return ContinuationValue.Zero;

            var mean = samples.Average(sample => sample.SecondState);
            var variance = samples.Average(sample => (sample.SecondState - mean) * (sample.SecondState - mean));
            var scale = samples.Average(sample => sample.ExerciseValue);
            var unfitted = ContinuationValue.Unfitted(scale, mean, Math.Sqrt(variance));

            // The normal equations. The basis is evaluated on vectors whose lanes are all equal, and the first is read.
            var normalMatrix = new double[Terms, Terms];
            var rightSide = new double[Terms];
            Span<T> terms = stackalloc T[Terms];
            var lanes = MemoryMarshal.Cast<T, double>(terms);
            foreach (var (exerciseValue, secondState, continuation) in samples)
            {
                unfitted.EvaluateBasis<T>(exerciseValue, secondState, terms);
                for (var i = 0; i < Terms; i++)
                {
                    rightSide[i] += lanes[i * T.Count] * continuation / (exerciseValue + unfitted.Scale);
                    for (var j = 0; j <= i; j++)
                        normalMatrix[i, j] += lanes[i * T.Count] * lanes[j * T.Count];
                }
            }

            var cholesky = new Cholesky(Terms, (i, j) => normalMatrix[i, j], tolerance: 1e-9);
            return unfitted.WithCoefficients(cholesky.Solve(rightSide));
        }

        /// <summary>
        /// Simulates all the regression's paths. The blocks have negative numbers, which no valuation uses. Their rows
        /// are allocated and not rented, because they are too many to leave in a thread's pool.
        /// </summary>
        private PathBlock[] Simulate<T>(RowPool rows)
            where T : unmanaged, ILanes<T>
        {
            Observation NewObservation() => issuer.NewObservation(needsState: true, () => new Row());

            var pathGenerator = new PathGenerator(issuer, timeGrid, settings.Scheme);
            var generator =
                new PathGenerator.BlockGenerator<T>(pathGenerator, NormalGenerator.PseudoRandom, isHalved: false, rows);
            var blocks = new PathBlock[Math.Clamp(MaxBlockDates / payoff.Dates.Length, MinBlocks, MaxBlocks)];
            for (var block = 0; block < blocks.Length; block++)
            {
                var observations = Array.ConvertAll(timeGrid.ObservedIndices, _ => NewObservation());
                var streams = new StreamAddress(settings.Seed, StreamAddress.SubjectOf(name), ~block);
                generator.Generate(streams, observations, cancellation);
                blocks[block] = new PathBlock(observations, new Row());
            }

            return blocks;
        }

        /// <summary>One sample for each path that is in the money on a decision's date and has not defaulted.</summary>
        /// <returns>Null on a date without exercise.</returns>
        private List<Sample>? SamplesInTheMoney<T>(int decision, int dateIndex, PathBlock[] blocks, Row[] scratch)
            where T : unmanaged, ILanes<T>
        {
            List<Sample> samples = [];
            var exerciseValues = scratch[0];
            var weights = scratch[1];
            foreach (var (observations, payoffs) in blocks)
            {
                var observation = observations[dateIndex];
                if (!payoff.TryGetExerciseValues<T>(decision, observation, exerciseValues))
                    return null;

                weights.Values.Fill(1);
                observation.ApplyWeights<T>(weights);
                for (var path = 0; path < Row.Length; path++)
                {
                    var exerciseValue = exerciseValues.Values[path];
                    var weight = weights.Values[path];
                    if (exerciseValue > 0 && weight > 0)
                    {
                        var secondState = observation.SecondRegressor?.Values[path] ?? 0;
                        samples.Add(new Sample(exerciseValue, secondState, payoffs.Values[path] / weight));
                    }
                }
            }

            return samples;
        }
    }

    /// <summary>A block of paths on all its dates, with each path's payoff from the decisions made so far.</summary>
    private readonly record struct PathBlock(Observation[] Observations, Row Payoffs);

    /// <summary>One path's data for the regression on one date.</summary>
    /// <param name="Continuation">The path's payoff from later dates, in the units of the exercise value.</param>
    private readonly record struct Sample(double ExerciseValue, double SecondState, double Continuation);
}
