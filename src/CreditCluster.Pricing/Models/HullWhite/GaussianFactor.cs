using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Models.HullWhite;

/// <summary>Exact paths of an Ornstein-Uhlenbeck process, from one normal variate for each step.</summary>
/// <remarks>
/// Given both ends of a step, ∫x is their sum times tanh(κh/2)/κ, plus a normal variable that is independent of all
/// else. That variable is not drawn: its factor in a path's weight is replaced by the factor's mean, which leaves every
/// expectation unchanged.
/// </remarks>
internal sealed class GaussianFactor : IFactor
{
    private readonly Step[] steps;

    /// <summary>ln E[exp(−integral)] on each observed date.</summary>
    private readonly double[] logMeanWeights;

    public GaussianFactor(OrnsteinUhlenbeck process, TimeGrid timeGrid)
    {
        steps = [.. timeGrid.Steps.Select(step => StepOf(process, step.To - step.From))];

        // The second moments of the state and of its integral, as the paths accumulate them.
        var stateVariance = 0.0;
        var covariance = 0.0;
        var integralVariances = new double[steps.Length + 1];
        foreach (var (i, (decay, deviation, bridge)) in steps.Index())
        {
            var carried = bridge * (1 + decay);
            var noise = deviation * deviation;
            integralVariances[i + 1] =
                integralVariances[i] + carried * (2 * covariance + carried * stateVariance) + bridge * bridge * noise;
            covariance = decay * (covariance + carried * stateVariance) + bridge * noise;
            stateVariance = decay * decay * stateVariance + noise;
        }

        logMeanWeights = Array.ConvertAll(timeGrid.ObservedIndices, step => integralVariances[step] / 2);
    }

    public bool IsDrivenByNormals => true;

    public IFactorEvolver CreateEvolver<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => new Evolver<T>(this, rows.Rent(), rows.Rent());

    private static Step StepOf(OrnsteinUhlenbeck process, double length)
    {
        var decay = Elementary.Exp(-process.MeanReversion * length);
        var standardDeviation = Math.Sqrt(process.Covariance(process, length));
        return new Step(decay, standardDeviation, process.DecayIntegral(length) / (1 + decay));
    }

    /// <summary>The coefficients of one time step of length h.</summary>
    /// <param name="Decay">e^(−κh).</param>
    /// <param name="Deviation">The standard deviation of the step's end, given its start.</param>
    /// <param name="Bridge">tanh(κh/2)/κ, the weight of each end in ∫x.</param>
    private readonly record struct Step(double Decay, double Deviation, double Bridge);

    private sealed class Evolver<T>(GaussianFactor factor, Row level, Row integral) : IFactorEvolver
        where T : unmanaged, ILanes<T>
    {
        public void Restart(StreamAddress block)
        {
            level.Values.Clear();
            integral.Values.Clear();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(int step, Row normals)
        {
            var current = factor.steps[step];
            T decay = current.Decay;
            T deviation = current.Deviation;
            T bridge = current.Bridge;
            var shocks = normals.As<T>();
            var levels = level.As<T>();
            var sums = integral.As<T>();
            for (var i = 0; i < levels.Length; i++)
            {
                var next = T.Fma(decay, levels[i], deviation * shocks[i]);
                sums[i] = T.Fma(bridge, levels[i] + next, sums[i]);
                levels[i] = next;
            }
        }

        public void Observe(int dateIndex, Observation observation)
        {
            observation.SetWeights<T>(integral, factor.logMeanWeights[dateIndex]);
            if (observation.State is { } state)
                level.Values.CopyTo(state.Values);
        }
    }
}
