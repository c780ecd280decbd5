using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// Supplies the standard normals that drive the Brownian motions of one simulation: pseudo-random or Sobol, and
/// antithetic if the settings ask. Under Sobol points it also supplies the uniforms of each path's first jumps. An
/// instance is immutable, and threads share it.
/// </summary>
internal sealed class NormalGenerator
{
    private readonly SimulationSettings settings;
    private readonly int motions;

    /// <summary>The number of leading Sobol dimensions that drive jumps.</summary>
    private readonly int jumpDimensions;

    private readonly (SobolPoints Points, BrownianBridge Bridge)? sobol;

    /// <summary>Prepares the Sobol points and the Brownian bridge, if the settings ask for them.</summary>
    /// <param name="streams">The address from which the Sobol scramblings are drawn.</param>
    /// <param name="steps">The number of time steps in a path.</param>
    /// <param name="motions">The number of Brownian motions that share the Sobol dimensions.</param>
    /// <param name="hasJumps">Whether jumps share them too.</param>
    public NormalGenerator(
        SimulationSettings settings, StreamAddress streams, int steps, int motions, bool hasJumps = false)
    {
        this.settings = settings;
        this.motions = motions;
        if (settings.Sampler != Sampler.Sobol)
            return;

        jumpDimensions = hasJumps ? LeadingJumps.Uniforms : 0;
        var bridge = new BrownianBridge(Math.Max(steps, 1), (SobolPoints.MaxDimensions - jumpDimensions) / motions);
        var dimensions = jumpDimensions + bridge.Dimensions * motions;
        var address = streams with { Purpose = StreamPurpose.Scrambling };
        var points = new SobolPoints(address, dimensions, settings.Blocks * PointsPerBlock);
        sobol = (points, bridge);
    }

    /// <summary>Independent pseudo-random normals.</summary>
    public static NormalGenerator PseudoRandom { get; } = new(new SimulationSettings(), default, steps: 0, motions: 0);

    /// <summary>Whether Sobol points drive each path's first jumps.</summary>
    public bool DrivesJumps => jumpDimensions > 0;

    /// <summary>The number of Sobol points that one block takes from each scrambling.</summary>
    private int PointsPerBlock => settings.SamplesPerBlock / SobolPoints.Scramblings;

    /// <summary>Fills a row for each dimension of the jumps. An antithetic pair has u and 1 − u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillJumpUniforms<T>(long block, ReadOnlySpan<Row> uniforms)
        where T : unmanaged, ILanes<T>
    {
        var length = settings.SamplesPerBlock / T.Count;
        for (var dimension = 0; dimension < jumpDimensions; dimension++)
        {
            var all = uniforms[dimension].As<T>();
            sobol!.Value.Points.FillUniform(dimension, block * PointsPerBlock, all[..length]);
            for (var i = length; i < all.Length; i++)
                all[i] = 1 - all[i - length];
        }
    }

    /// <summary>Generates one Brownian motion on one thread, as a row of standard normals for each time step.</summary>
    /// <param name="motion">
    /// The motion's index among those that share the Sobol dimensions; null for a motion that is always pseudo-random.
    /// </param>
    /// <param name="isHalved">
    /// True to give two rows for each step, whose Brownian increments add up to the increment of the whole step.
    /// </param>
    public sealed class Source<T>(NormalGenerator normals, int? motion, bool isHalved, RowPool rows)
        where T : unmanaged, ILanes<T>
    {
        private readonly RandomStream<T> stream = new();
        private readonly RandomStream<T>? halvingStream = isHalved ? new() : null;
        private readonly Row? secondHalf = isHalved ? rows.Rent() : null;

        /// <summary>
        /// The number of vectors that are drawn for each row. With antithetic paths, the rest of the row is their
        /// negation.
        /// </summary>
        private readonly int length = normals.settings.SamplesPerBlock / T.Count;

        private readonly BrownianBridge.Builder<T>? bridgePaths = motion is not null && normals.sobol is not null
            ? new(normals.sobol.Value.Bridge, rows, normals.settings.SamplesPerBlock / T.Count)
            : null;

        private bool isBridged;

        /// <summary>True between the two halves of a halved step.</summary>
        private bool isMidStep;

        /// <summary>Starts a block of paths.</summary>
        /// <param name="address">
        /// The block's stream. The blocks of preliminary runs, such as the regression's, have negative indices and are
        /// always pseudo-random.
        /// </param>
        public void Restart(StreamAddress address)
        {
            stream.Restart(address);
            halvingStream?.Restart(address with { Purpose = address.Purpose + StreamPurpose.Halving });
            isBridged = bridgePaths is not null && address.Block >= 0;
            isMidStep = false;
            if (isBridged)
            {
                var firstPoint = address.Block * normals.PointsPerBlock;
                var firstDimension = normals.jumpDimensions + motion!.Value;
                bridgePaths!.Restart(normals.sobol!.Value.Points, firstPoint, firstDimension, normals.motions);
            }
        }

        /// <summary>Fills a row with the normals of the next time step, or of the next half step.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Fill(Row row)
        {
            var all = row.As<T>();
            var drawn = all[..length];
            if (isMidStep)
                secondHalf!.As<T>()[..length].CopyTo(drawn);
            else if (isBridged)
                bridgePaths!.Next(stream, drawn);
            else
                stream.FillNormal(drawn);

            isMidStep = isHalved && !isMidStep;
            if (isMidStep)
                Split(drawn, secondHalf!.As<T>()[..length]);

            var mirrored = all[length..];
            for (var i = 0; i < mirrored.Length; i++)
                mirrored[i] = -drawn[i];
        }

        /// <summary>
        /// Splits a step's normals z into (z + z′)/√2 for the first half and (z − z′)/√2 for the second, with new
        /// normals z′.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Split(Span<T> first, Span<T> second)
        {
            halvingStream!.FillNormal(second);
            T scale = Math.Sqrt(0.5);
            for (var i = 0; i < first.Length; i++)
            {
                var whole = first[i];
                var extra = second[i];
                first[i] = scale * (whole + extra);
                second[i] = scale * (whole - extra);
            }
        }
    }
}
