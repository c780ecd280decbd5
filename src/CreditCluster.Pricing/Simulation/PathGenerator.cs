using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Generates paths of an issuer's factor, and of the short rate's if there is one, from correlated normal variates.
/// </summary>
internal sealed class PathGenerator(ModelledIssuer issuer, TimeGrid timeGrid, Scheme scheme)
{
    private readonly IFactor credit = issuer.Pair is { } pair
        ? new GaussianPairFactor(pair, timeGrid)
        : issuer.Dynamics.PreparePaths(timeGrid, scheme);

    /// <summary>
    /// The short rate's factor. Null if rates are deterministic, or if a <see cref="GaussianPairFactor"/> covers both.
    /// </summary>
    private readonly IFactor? rate =
        issuer.Pair is null ? issuer.Rate?.Dynamics.PreparePaths(timeGrid, Scheme.Qe) : null;

    private readonly double correlation = issuer.Rate?.Correlation ?? 0;
    private readonly int[] observedSteps = timeGrid.ObservedIndices;

    /// <summary>The number of Brownian motions that take their variates from <see cref="NormalGenerator"/>.</summary>
    public int BrownianMotions => rate is null ? 1 : 2;

    /// <summary>Generates blocks of paths on one thread, without allocating.</summary>
    /// <param name="isHalved">Whether the time grid is the one with each step split in two.</param>
    public sealed class BlockGenerator<T>(PathGenerator generator, NormalGenerator normals, bool isHalved, RowPool rows)
        where T : unmanaged, ILanes<T>
    {
        private readonly IFactorEvolver credit = generator.credit.CreateEvolver<T>(rows);
        private readonly IFactorEvolver? rate = generator.rate?.CreateEvolver<T>(rows);
        private readonly NormalGenerator.Source<T> creditStream = new(normals, motion: 0, isHalved, rows);

        private readonly NormalGenerator.Source<T>? rateStream =
            generator.rate is null ? null : new(normals, motion: 1, isHalved, rows);

        private readonly LeadingJumps? leadingJumps = normals.DrivesJumps ? new(normals, rows) : null;
        private readonly Row creditNormals = rows.Rent();
        private readonly Row rateNormals = rows.Rent();

        /// <summary>Simulates one block of paths through the time grid.</summary>
        /// <param name="observations">To be filled: one for each of <see cref="TimeGrid.ObservedIndices"/>.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Generate(StreamAddress block, Observation[] observations, CancellationToken cancellation)
        {
            creditStream.Restart(block with { Purpose = StreamPurpose.Diffusion });
            credit.Restart(block);

            // Pilot blocks have negative indices, and are always pseudo-random.
            if (leadingJumps is not null && block.Block >= 0)
                credit.TakeLeadingJumps(leadingJumps, block.Block);

            rateStream?.Restart(block with { Purpose = StreamPurpose.Rate });
            rate?.Restart(block);

            var step = 0;
            for (var dateIndex = 0; dateIndex < observations.Length; dateIndex++)
            {
                for (; step < generator.observedSteps[dateIndex]; step++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Advance(step);
                }

                credit.Observe(dateIndex, observations[dateIndex]);
                rate?.Observe(dateIndex, observations[dateIndex].Rate!);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Advance(int step)
        {
            if (generator.credit.IsDrivenByNormals)
                creditStream.Fill(creditNormals);

            credit.Advance(step, creditNormals);
            if (rate is null)
                return;

            rateStream!.Fill(rateNormals);
            if (generator.credit.IsDrivenByNormals)
                CorrelateRateNormals(generator.correlation);

            rate.Advance(step, rateNormals);
        }

        /// <summary>Replaces the short rate's variate z by ρ w + √(1 − ρ²) z, where w is the issuer's.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void CorrelateRateNormals(double correlation)
        {
            T rho = correlation;
            T complement = Math.Sqrt(1 - correlation * correlation);
            var w = creditNormals.As<T>();
            var z = rateNormals.As<T>();
            for (var i = 0; i < z.Length; i++)
                z[i] = T.Fma(rho, w[i], complement * z[i]);
        }
    }
}
