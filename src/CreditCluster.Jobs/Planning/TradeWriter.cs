using System.Buffers.Binary;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>Writes consecutive trades' part of a result, in the form that <see cref="WrittenTrades"/> reads.</summary>
/// <param name="hasTotals">Whether the trades' amounts are wanted for totals.</param>
internal sealed class TradeWriter(bool hasTotals) : IDisposable
{
    private readonly HashingWriter output = new();
    private readonly TradeIndex index = new();
    private readonly Dictionary<AmountKey, int> keyIndices = [];
    private readonly List<MeasureResult> measures = [];

    /// <summary>Writes a trade that was valued in this process.</summary>
    /// <exception cref="PricingException">A measure is not finite. Nothing has been written then.</exception>
    public void Add(Trade trade, Valuation valuation)
    {
        measures.Clear();
        for (var i = 0; i < valuation.Measures.Count; i++)
            measures.Add(Messages.ToFiniteResult(valuation.Measures[i]));
        for (var i = 0; i < valuation.Risk.Count; i++)
            measures.Add(Messages.ToFiniteResult(Messages.MeasureOf(valuation.Risk[i])));
        for (var i = 0; i < valuation.Warnings.Count; i++)
            AddRemark(Messages.Of(valuation.Warnings[i]), isError: false);

        if (valuation.FailedScenarios.Count > 0)
            AddRemark(ScenarioErrors.Of([.. valuation.FailedScenarios.Select(Messages.Of)]), isError: true);

        Write(trade, valuation.Tables);
    }

    /// <summary>Writes a trade that a unit of an earlier stage valued.</summary>
    public void Add(Trade trade, ValuedTrade value)
    {
        foreach (var warning in value.Warnings)
            AddRemark(warning, isError: false);

        if (value.Error is not null)
        {
            AddError(value.Error);
            return;
        }

        if (value.FailedScenarios.Count > 0)
            AddRemark(ScenarioErrors.Of([.. value.FailedScenarios]), isError: true);

        measures.Clear();
        measures.AddRange(value.Measures.Select(Messages.ToResult));
        Write(trade, [.. value.Tables.Select(Messages.ToTable)]);
    }

    /// <summary>Records a trade that has no value.</summary>
    public void AddError(Remark error)
    {
        AddRemark(error, isError: true);
        EndTrade();
    }

    /// <summary>The trades so far: three lengths, and then the index, the JSON and the bits of the numbers.</summary>
    public byte[] ToBytes()
    {
        var json = output.Json.Span;
        var numbers = output.Numbers.Span;
        int[] lengths = [index.CalculateSize(), json.Length, numbers.Length];
        var bytes = GC.AllocateUninitializedArray<byte>(WrittenTrades.HeaderLength + lengths.Sum());
        for (var i = 0; i < lengths.Length; i++)
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(i * sizeof(int)), lengths[i]);

        var body = bytes.AsSpan(WrittenTrades.HeaderLength);
        index.WriteTo(body[..lengths[0]]);
        json.CopyTo(body[lengths[0]..]);
        numbers.CopyTo(body[^numbers.Length..]);
        return bytes;
    }

    public void Dispose() => output.Dispose();

    private void Write(Trade trade, IReadOnlyList<Table> tables)
    {
        var result = new TradeResult(trade.Id, Names.Of(trade.Method), measures) { Tables = tables };
        ResultWriter.WriteTrade(output, result);
        if (hasTotals)
            measures.ForEach(AddAmount);

        EndTrade();
    }

    private void AddAmount(MeasureResult measure)
    {
        if (Messages.AsAmount(measure.Name, measure.Bucket) is not { } key)
            return;

        if (!keyIndices.TryGetValue(key, out var keyIndex))
        {
            keyIndex = keyIndices.Count;
            keyIndices[key] = keyIndex;
            index.Keys.Add(Messages.Of(key));
        }

        if (measure.GridError is { } gridError)
            index.GridErrors[index.Amounts.Count] = gridError;

        index.AmountKeys.Add(keyIndex);
        index.Amounts.Add(measure.Value);
    }

    private void AddRemark(Remark remark, bool isError) =>
        index.Remarks.Add(new TradeRemark { Trade = index.JsonEnds.Count, IsError = isError, Remark = remark });

    private void EndTrade()
    {
        index.JsonEnds.Add(output.JsonLength);
        index.NumberEnds.Add(output.Numbers.Length);
        index.AmountEnds.Add(index.Amounts.Count);
    }
}
