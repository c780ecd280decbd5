using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Simulates one block after another on one thread, and values prepared trades on it.</summary>
internal sealed class BlockSimulator<T>(PreparedTrades trades, RowPool rows)
    where T : unmanaged, ILanes<T>
{
    private readonly SimulationSettings settings = trades.Group.Settings;
    private readonly IBlockValuer valuer = trades.Payoffs.CreateValuer<T>(rows);

    /// <summary>The current trade's claims in the base variant, without control variates.</summary>
    private readonly Row[] uncontrolledBase = rows.Rent(trades.Payoffs.Shapes.Max(shape => shape.Claims));

    /// <summary>The current trade's claims in the base variant, with control variates.</summary>
    private readonly Row[] controlledBase = rows.Rent(trades.Payoffs.Shapes.Max(shape => shape.Claims));

    /// <summary>The values of the group of moments that is observed next.</summary>
    private readonly Row[] groupValues = rows.Rent(trades.MomentGroupSizes.Max());

    private readonly Row[] controls = rows.Rent(trades.Payoffs.Shapes.Max(shape => shape.Controls));

    /// <summary>1 for each path that counts, and 0 for the spare paths of the last block.</summary>
    private readonly Row counted = rows.Rent();

    /// <summary>The block's values of each group of moments that several trades add to sums; otherwise null.</summary>
    private readonly Row[]?[] sharedValues = RentSharedValues(trades, rows);

    /// <summary>By position, whether the representative has been valued on the current block.</summary>
    private readonly bool[] isValued = new bool[trades.Representatives.Length];

    /// <summary>The sketch of each position that has one, over the blocks recorded so far.</summary>
    private readonly (int Position, Sketch Sketch)[] sketches =
    [
        .. from position in Enumerable.Range(0, trades.Representatives.Length)
           let sketch = trades.Payoffs.NewSketch(position)
           where sketch is not null
           select (position, sketch),
    ];

    /// <summary>The sketches, by the index of their trade in the simulation group.</summary>
    public SortedDictionary<int, Sketch> Sketches =>
        new(sketches.ToDictionary(each => trades.Representatives[each.Position], each => each.Sketch));

    /// <summary>Simulates a block, and values the trades on it.</summary>
    /// <param name="moments">Takes the representatives' moments; null if they are not wanted.</param>
    /// <param name="sums">Takes every trade's amounts; null if they are not wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Simulate(long block, Moments? moments, PathSums<T>? sums, CancellationToken cancellation)
    {
        valuer.Generate(block, trades.Group.VariantCount, cancellation);
        var samples = settings.SamplesIn(block);
        Array.Clear(isValued);
        for (var i = 0; i < trades.Trades.Length; i++)
        {
            var trade = trades.Trades[i];
            var position = trades.Positions[i];
            var variants = trades.Group.VariantsOf(trade);
            for (var offset = 0; offset < variants.Length; offset++)
            {
                cancellation.ThrowIfCancellationRequested();
                var momentGroup = trades.FirstMomentGroups[position] + offset;
                var shared = sharedValues[momentGroup];
                if (isValued[position])
                {
                    sums?.Add(trade, offset, shared);
                    continue;
                }

                FillGroupValues(position, variants[offset], hasOtherVariants: variants.Length > 1);
                if (shared is not null)
                    Copy(groupValues.AsSpan(0, shared.Length), shared);

                // Taking the moments overwrites the values, so it comes last.
                sums?.Add(trade, offset, groupValues);
                moments?.Observe<T>(momentGroup, groupValues, samples);
            }

            isValued[position] = true;
        }
    }

    /// <summary>Adds the block that was simulated last to the sketches.</summary>
    public void RecordSketches(long block, CancellationToken cancellation)
    {
        if (sketches.Length == 0)
            return;

        // With antithetic paths, each half of the block has that many paths that count.
        counted.Values.Clear();
        for (var first = 0; first < Row.Length; first += settings.SamplesPerBlock)
            counted.Values.Slice(first, settings.SamplesIn(block)).Fill(1);

        foreach (var (position, sketch) in sketches)
        {
            cancellation.ThrowIfCancellationRequested();
            valuer.Record(position, block, counted, sketch);
        }
    }

    private static Row[]?[] RentSharedValues(PreparedTrades trades, RowPool rows)
    {
        var values = new Row[]?[trades.MomentGroupSizes.Length];
        foreach (var (position, _) in trades.Positions.CountBy(position => position).Where(uses => uses.Value > 1))
        {
            var end = trades.FirstMomentGroups[position + 1];
            for (var group = trades.FirstMomentGroups[position]; group < end; group++)
                values[group] = rows.Rent(trades.MomentGroupSizes[group]);
        }

        return values;
    }

    private static void Copy(ReadOnlySpan<Row> from, Row[] to)
    {
        for (var i = 0; i < from.Length; i++)
            from[i].CopyTo(to[i]);
    }

    /// <summary>Fills in the values of one variant's group of moments. The base variant must come first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillGroupValues(int position, int variant, bool hasOtherVariants)
    {
        var claimCount = trades.Payoffs.Shapes[position].Claims;
        if (variant > 0)
        {
            Copy(controlledBase.AsSpan(0, claimCount), groupValues);
            EvaluateChange(position, variant, groupValues.AsSpan(claimCount, claimCount));
            return;
        }

        var baseClaims = groupValues.AsSpan(0, claimCount);
        Evaluate(position, variant: 0, baseClaims);
        if (hasOtherVariants)
            Copy(baseClaims, uncontrolledBase);

        ApplyControls(position, variant: 0, baseClaims);
        if (hasOtherVariants)
            Copy(baseClaims, controlledBase);
    }

    /// <summary>Fills in each claim's value in a variant less its value in the base variant.</summary>
    /// <remarks>
    /// Sensitivities take no control variates: the coefficients were fitted to the price, and add variance to a
    /// difference. The half-step variant takes them, since its change is to show the bias of the controlled value.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateChange(int position, int variant, ReadOnlySpan<Row> changes)
    {
        var isBump = variant <= trades.Group.Bumps.Length;
        Evaluate(position, variant, changes);
        if (!isBump)
            ApplyControls(position, variant, changes);

        var baseClaims = isBump ? uncontrolledBase : controlledBase;
        for (var claim = 0; claim < changes.Length; claim++)
            changes[claim].AddScaled<T>(-1, baseClaims[claim]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(int position, int variant, ReadOnlySpan<Row> claims)
    {
        valuer.Evaluate(position, variant, claims);
        AverageAntitheticPairs(claims);
    }

    /// <summary>Subtracts from each claim its control variates times their coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyControls(int position, int variant, ReadOnlySpan<Row> claims)
    {
        var coefficients = trades.Controls[position].Coefficients;
        if (coefficients.Length == 0)
            return;

        valuer.EvaluateControls(position, variant, controls);
        AverageAntitheticPairs(controls.AsSpan(0, trades.Payoffs.Shapes[position].Controls));
        for (var claim = 0; claim < claims.Length; claim++)
        {
            for (var control = 0; control < coefficients[claim].Length; control++)
                claims[claim].AddScaled<T>(-coefficients[claim][control], controls[control]);
        }
    }

    private void AverageAntitheticPairs(ReadOnlySpan<Row> values)
    {
        if (!settings.IsAntithetic)
            return;

        for (var i = 0; i < values.Length; i++)
            values[i].AveragePairs<T>();
    }
}
