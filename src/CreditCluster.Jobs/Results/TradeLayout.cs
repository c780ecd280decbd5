using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text.Json;
using CreditCluster.Pricing;

namespace CreditCluster.Jobs.Results;

/// <summary>Where one measure's numbers stand among those of a trade. An absent error is at −1.</summary>
public sealed record MeasurePositions(string Name, string? Bucket, int Value, int StdError, int GridError);

/// <summary>Where the cells of one table stand among the numbers of a trade.</summary>
public sealed record TablePositions(string Name, string[] Columns, int[][] Rows);

/// <summary>
/// A trade's JSON without its id and numbers. Most trades of a book have one of a few layouts, and comparing a trade's
/// text with a layout takes a small part of the time that parsing it does.
/// </summary>
public sealed class TradeLayout
{
    /// <summary>The text before each number, and then the text after the last.</summary>
    private readonly byte[][] texts;

    /// <summary>Learns the layout of one trade.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    internal TradeLayout(ReadOnlySpan<byte> json)
    {
        texts = SplitAtNumbers(json);

        // With each number replaced by its position, the usual reader tells which number is which.
        var numbered = TradeReader.Read(id: "", new ReadOnlySequence<byte>(JoinWithPositions(texts)));
        Method = numbered.Method;
        Measures = [.. numbered.Measures.Select(PositionsOf)];
        Tables = [.. numbered.Tables.Select(PositionsOf)];
    }

    /// <summary>The pricing method, as a job spells it; null in a stored result that does not say.</summary>
    public string? Method { get; }

    public MeasurePositions[] Measures { get; }

    public TablePositions[] Tables { get; }

    /// <summary>Reads a trade's numbers in the order of its text; null if the trade has another layout.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double[]? TryRead(ReadOnlySpan<byte> json)
    {
        if (!json.StartsWith(texts[0]))
            return null;

        json = json[texts[0].Length..];
        var numbers = new double[texts.Length - 1];
        for (var i = 0; i < numbers.Length; i++)
        {
            var textAfter = texts[i + 1];
            if (!Utf8Parser.TryParse(json, out numbers[i], out var length) || !json[length..].StartsWith(textAfter))
                return null;

            json = json[(length + textAfter.Length)..];
        }

        return json.IsEmpty ? numbers : null;
    }

    private static byte[][] SplitAtNumbers(ReadOnlySpan<byte> json)
    {
        List<byte[]> texts = [];
        var start = 0;
        var reader = new Utf8JsonReader(json);
        while (reader.Read())
        {
            if (reader.TokenType != JsonTokenType.Number)
                continue;

            texts.Add(json[start..(int)reader.TokenStartIndex].ToArray());
            start = (int)reader.BytesConsumed;
        }

        return [.. texts, json[start..].ToArray()];
    }

    private static ReadOnlyMemory<byte> JoinWithPositions(byte[][] texts)
    {
        const int MaxDigits = 10;
        var json = new ArrayBufferWriter<byte>();
        json.Write(texts[0]);
        for (var position = 0; position < texts.Length - 1; position++)
        {
            Utf8Formatter.TryFormat(position, json.GetSpan(MaxDigits), out var length);
            json.Advance(length);
            json.Write(texts[position + 1]);
        }

        return json.WrittenMemory;
    }

    private static MeasurePositions PositionsOf(MeasureResult numbered) => new(
        numbered.Name,
        numbered.Bucket,
        (int)numbered.Value,
        (int)(numbered.StdError ?? -1),
        (int)(numbered.GridError ?? -1));

    private static TablePositions PositionsOf(Table numbered) => new(
        numbered.Name,
        numbered.Columns,
        Array.ConvertAll(numbered.Rows, row => Array.ConvertAll(row, position => (int)position)));
}
