using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Models.SquareRoot;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Models.AffinePortfolio;

/// <summary>
/// Draws default times in the <see cref="AffinePortfolioModel"/>, one issuer after another, so that memory does not
/// grow with their number. An issuer defaults where its survival probability on the path falls below a uniform random
/// threshold.
/// </summary>
internal sealed class IntensitySampler<T>(
    SquareRootProcess common, (SquareRootProcess Process, int Count)[] ownParts, SamplerSetup setup, RowPool rows)
    : IDefaultSampler
        where T : unmanaged, ILanes<T>
{
    private readonly TimeGrid grid = setup.Grid!;
    private readonly NormalGenerator.Source<T> commonNormals = new(setup.Normals, motion: 0, setup.IsHalved, rows);
    private readonly NormalGenerator.Source<T> ownNormals = new(setup.Normals, motion: null, setup.IsHalved, rows);
    private readonly RandomStream<T> uniforms = new();
    private readonly Row shocks = rows.Rent();
    private readonly Row thresholds = rows.Rent();
    private readonly Row previousSurvival = rows.Rent();
    private readonly Observation own = new(rows.Rent(), State: null);

    /// <summary>The common part's survival on each observed date.</summary>
    private readonly Observation[] commonSurvival =
        Array.ConvertAll(rows.Rent(setup.Grid!.ObservedIndices.Length), row => new Observation(row, null));

    public void Draw(StreamAddress block, DefaultLog defaults, CancellationToken cancellation)
    {
        void KeepCommonSurvival(int dateIndex, int _) => own.Weight.CopyTo(commonSurvival[dateIndex].Weight);
        Simulate(common, count: 1, commonNormals, _ => block, KeepCommonSurvival, cancellation);

        var first = 0;
        foreach (var (process, count) in ownParts)
        {
            StreamAddress StreamsOf(int copy) =>
                block with { Subject = block.Subject + (ulong)(1 + first + copy) };

            void Detect(int dateIndex, int copy) =>
                DetectDefaults(dateIndex, first + copy, StreamsOf(copy), defaults);

            Simulate(process, count, ownNormals, StreamsOf, Detect, cancellation);
            first += count;
        }
    }

    /// <summary>Simulates a number of independent copies of a process, one after another.</summary>
    /// <param name="onObservedDate">
    /// Called with the date's index and the copy on each observed date, when <see cref="own"/> holds the survival
    /// probability on each path.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Simulate(
        SquareRootProcess process,
        int count,
        NormalGenerator.Source<T> normals,
        Func<int, StreamAddress> streams,
        Action<int, int> onObservedDate,
        CancellationToken cancellation)
    {
        using var evolverRows = new RowPool();
        var factor = new SquareRootFactor(process, grid, setup.Scheme);
        var evolver = factor.CreateEvolver<T>(evolverRows);
        var means = Array.ConvertAll(grid.ObservedIndices, step => process.Probability(grid.Times[step]));
        for (var copy = 0; copy < count; copy++)
        {
            normals.Restart(streams(copy) with { Purpose = StreamPurpose.Diffusion });
            evolver.Restart(streams(copy));
            for (int dateIndex = 0, step = 0; dateIndex < means.Length; dateIndex++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (; step < grid.ObservedIndices[dateIndex]; step++)
                {
                    if (factor.IsDrivenByNormals)
                        normals.Fill(shocks);
                    evolver.Advance(step, shocks);
                }

                evolver.Observe(dateIndex, own);
                own.Weight.Rescale<T>(means[dateIndex], 0);
                onObservedDate(dateIndex, copy);
            }
        }
    }

    /// <summary>Finds the paths on which an issuer has defaulted since the previous observed date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DetectDefaults(int dateIndex, int issuer, StreamAddress streams, DefaultLog defaults)
    {
        if (dateIndex == 0)
        {
            uniforms.Restart(streams with { Purpose = StreamPurpose.Thresholds });
            uniforms.FillUniform(thresholds);
        }

        own.Weight.Multiply<T>(commonSurvival[dateIndex].Weight);
        var survivals = own.Weight.As<T>();
        var levels = thresholds.As<T>();
        for (var i = 0; dateIndex > 0 && i < survivals.Length; i++)
        {
            for (var path = i * T.Count; T.Any(survivals[i] < levels[i]); path++)
                RecordDefault(path, dateIndex, issuer, defaults);
        }

        own.Weight.CopyTo(previousSurvival);
    }

    /// <summary>
    /// Records the default on one path, if there is one. The intensity is taken as flat since the previous observed
    /// date.
    /// </summary>
    private void RecordDefault(int path, int dateIndex, int issuer, DefaultLog defaults)
    {
        var before = previousSurvival.Values[path];
        var threshold = thresholds.Values[path];
        var after = own.Weight.Values[path];
        if (!(after < threshold))
            return;

        var from = grid.Times[grid.ObservedIndices[dateIndex - 1]];
        var to = grid.Times[grid.ObservedIndices[dateIndex]];
        var time = from + (to - from) * Elementary.Log(before / threshold) / Elementary.Log(before / after);
        defaults.Add(path, issuer, time);

        // No survival probability falls below this threshold, so the issuer defaults only once.
        thresholds.Values[path] = -1;
    }
}
