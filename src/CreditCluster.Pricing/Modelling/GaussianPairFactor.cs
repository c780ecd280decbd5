using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Modelling;

/// <summary>
/// Exact joint simulation of a <see cref="GaussianPair"/>, from four normal variates for each time step. This one
/// factor fills in the observations of both the issuer and the short rate.
/// </summary>
internal sealed class GaussianPairFactor(GaussianPair pair, TimeGrid timeGrid) : IFactor
{
    /// <summary>The number of simulated quantities: y, ∫y, x and ∫x.</summary>
    private const int QuantityCount = 4;

    private const int CreditIndex = 0;
    private const int RateIndex = 1;

    /// <summary>For each time step: its length, and the Cholesky factor of the quantities' covariance.</summary>
    private readonly (double Length, Cholesky Noise)[] steps =
    [
        .. from step in timeGrid.Steps
           let length = step.To - step.From
           select (length, new Cholesky(QuantityCount, (i, j) => pair.Covariance(i, j, length), tolerance: 1e-13)),
    ];

    private readonly OrnsteinUhlenbeck[] processes = [pair.Credit, pair.Rate];

    /// <summary>ln E[exp(−∫y)] and ln E[exp(−∫x)] on each observed date.</summary>
    private readonly double[][] logMeanWeights = Array.ConvertAll(timeGrid.ObservedIndices, step => new[]
    {
        pair.Covariance(1, 1, timeGrid.Times[step]) / 2,
        pair.Covariance(3, 3, timeGrid.Times[step]) / 2,
    });

    public bool IsDrivenByNormals => true;

    public IFactorEvolver CreateEvolver<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => new Evolver<T>(this, rows);

    /// <summary>
    /// Steps blocks of paths on one thread. The caller supplies each step's first normal variate, and the other three
    /// come from the short rate's random stream.
    /// </summary>
    private sealed class Evolver<T>(GaussianPairFactor factor, RowPool rows) : IFactorEvolver
        where T : unmanaged, ILanes<T>
    {
        private readonly RandomStream<T> stream = new();
        private readonly Row shocks = rows.Rent();

        /// <summary>y, ∫y, x and ∫x on each path, indexed as in <see cref="GaussianPair.Covariance"/>.</summary>
        private readonly Row[] quantities = rows.Rent(QuantityCount);

        public void Restart(StreamAddress block)
        {
            stream.Restart(block with { Purpose = StreamPurpose.Rate });
            foreach (var row in quantities)
                row.Values.Clear();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(int step, Row normals)
        {
            var (length, noise) = factor.steps[step];
            ApplyDrift(factor.processes[CreditIndex], length, quantities[0], quantities[1]);
            ApplyDrift(factor.processes[RateIndex], length, quantities[2], quantities[3]);
            for (var source = 0; source < QuantityCount; source++)
            {
                if (source > 0)
                    stream.FillNormal(shocks);

                for (var target = source; target < QuantityCount; target++)
                    quantities[target].AddScaled<T>(noise.Rows[target][source], source > 0 ? shocks : normals);
            }
        }

        public void Observe(int dateIndex, Observation observation)
        {
            ObserveProcess(CreditIndex, dateIndex, observation);
            ObserveProcess(RateIndex, dateIndex, observation.Rate!);
        }

        /// <summary>Moves a process's level and integral to their conditional means at the end of a step.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void ApplyDrift(OrnsteinUhlenbeck process, double length, Row level, Row integral)
        {
            integral.AddScaled<T>(process.DecayIntegral(length), level);
            level.AddScaled<T>(-process.MeanReversion * process.DecayIntegral(length), level);
        }

        private void ObserveProcess(int process, int dateIndex, Observation observation)
        {
            observation.SetWeights<T>(quantities[2 * process + 1], factor.logMeanWeights[dateIndex][process]);
            if (observation.State is { } state)
                quantities[2 * process].Values.CopyTo(state.Values);
        }
    }
}
