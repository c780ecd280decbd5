using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>
/// Draws default times in the Gaussian copula. Most issuers survive, which one random byte is enough to show. Only the
/// candidates of a <see cref="DefaultScreen"/> get a whole latent variable.
/// </summary>
/// <remarks>
/// An issuer's latent variable on a path depends on no curve. The curves only decide which of them are computed.
/// </remarks>
internal sealed class CopulaSampler<T> : IDefaultSampler
    where T : unmanaged, ILanes<T>
{
    /// <summary>Paths are drawn in batches of about this many latent variables, which fit the fastest cache.</summary>
    private const int VariablesPerBatch = 8192;

    private const int IssuerMask = (1 << DefaultScreen.IssuerBits) - 1;

    private readonly NormalGenerator.Source<T> commonNormals;
    private readonly StagedNormals<T> ownNormals = new();
    private readonly DefaultScreen screen;
    private readonly Issuer[] issuers;
    private readonly Row factor;

    /// <summary>The number of paths with random numbers of their own. Any others mirror them.</summary>
    private readonly int drawnPaths;

    /// <summary>A power of two that divides <see cref="drawnPaths"/>.</summary>
    private readonly int pathsPerBatch;

    public CopulaSampler(Marginal[] marginals, SamplerSetup setup, RowPool rows)
    {
        Issuer IssuerOf(Marginal each) =>
            new(each.Curve.Hazard, each.Loading, each.IdiosyncraticLoading, each.Curve.Hazard.Integral(setup.Horizon));

        commonNormals = new(setup.Normals, motion: 0, isHalved: false, rows);
        screen = new DefaultScreen(marginals, setup.Horizon);
        issuers = [.. marginals.SelectMany(each => Enumerable.Repeat(IssuerOf(each), each.Count))];
        factor = rows.Rent();
        drawnPaths = setup.IsAntithetic ? Row.Length / 2 : Row.Length;
        pathsPerBatch = Math.Min(1 << BitOperations.Log2((uint)(VariablesPerBatch / issuers.Length)), drawnPaths);
    }

    public void Draw(StreamAddress block, DefaultLog defaults, CancellationToken cancellation)
    {
        const int BytesPerDraw = StagedNormals<T>.BytesPerDraw;
        commonNormals.Restart(block with { Purpose = StreamPurpose.Diffusion });
        commonNormals.Fill(factor);

        // The scratch arrays are borrowed, since each scenario has a sampler of its own.
        var variables = (pathsPerBatch * issuers.Length + BytesPerDraw - 1) / BytesPerDraw * BytesPerDraw;
        var leadingBytes = ArrayPool<byte>.Shared.Rent(variables + DefaultScreen.Width);
        var found = ArrayPool<int>.Shared.Rent(variables + IndexList.MaskLength);
        var bits = ArrayPool<ulong>.Shared.Rent(variables);
        for (var firstPath = 0; firstPath < Row.Length; firstPath += pathsPerBatch)
        {
            cancellation.ThrowIfCancellationRequested();
            if (firstPath % drawnPaths == 0)
                ownNormals.Restart(block with { Purpose = StreamPurpose.Thresholds });

            ownNormals.FillLeading(leadingBytes.AsSpan(0, variables));
            var factors = factor.Values.Slice(firstPath, pathsPerBatch);
            var count = screen.Find(factors, leadingBytes, isMirrored: firstPath >= drawnPaths, found);
            var candidates = found.AsSpan(0, count);
            CompleteUniforms(firstPath, candidates, leadingBytes, bits);
            var normals = StagedNormals<T>.ToNormals(bits.AsSpan(0, (count + T.Count - 1) / T.Count * T.Count));
            RecordDefaults(firstPath, candidates, normals, defaults);
        }

        ArrayPool<byte>.Shared.Return(leadingBytes);
        ArrayPool<int>.Shared.Return(found);
        ArrayPool<ulong>.Shared.Return(bits);
    }

    /// <summary>Finds all the bits of each candidate's uniform number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CompleteUniforms(int firstPath, ReadOnlySpan<int> candidates, byte[] leadingBytes, Span<ulong> bits)
    {
        var inversion = firstPath >= drawnPaths ? ulong.MaxValue : 0;
        var firstIndex = (firstPath % drawnPaths) << DefaultScreen.IssuerBits;
        var trailing = ownNormals.Trailing;
        var count = issuers.Length;
        for (var i = 0; i < candidates.Length; i++)
        {
            var candidate = candidates[i];
            var leadingByte = leadingBytes[(candidate >> DefaultScreen.IssuerBits) * count + (candidate & IssuerMask)];
            bits[i] = StagedNormals<T>.Join(leadingByte, trailing.At(firstIndex + candidate)) ^ inversion;
        }
    }

    /// <summary>Turns each candidate's latent variable into a cumulative hazard, and so into a default time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordDefaults(
        int firstPath, ReadOnlySpan<int> candidates, ReadOnlySpan<double> normals, DefaultLog defaults)
    {
        var table = LatentHazardTable.Shared;
        var factors = factor.Values[firstPath..];
        var entries = defaults.Reserve(candidates.Length);
        var all = issuers;
        var count = 0;
        for (var i = 0; i < candidates.Length; i++)
        {
            var path = candidates[i] >> DefaultScreen.IssuerBits;
            var number = candidates[i] & IssuerMask;
            ref readonly var issuer = ref all[number];
            var latent = Math.FusedMultiplyAdd(issuer.Loading, factors[path], issuer.IdiosyncraticLoading * normals[i]);
            var level = table.At(latent);

            // A survivor's entry is overwritten by the next, so that the loop needs no branch.
            entries[count] = new DefaultLog.Entry(firstPath + path, number, issuer.Hazard.InverseIntegral(level), 0);
            count += level < issuer.HazardToHorizon ? 1 : 0;
        }

        defaults.Commit(count);
    }

    /// <param name="HazardToHorizon">The integral of the hazard rate up to the horizon.</param>
    private readonly record struct Issuer(
        PiecewiseConstant Hazard, double Loading, double IdiosyncraticLoading, double HazardToHorizon);
}
