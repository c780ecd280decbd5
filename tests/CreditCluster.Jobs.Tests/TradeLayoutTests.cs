using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Results;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class TradeLayoutTests
{
    [Fact]
    public void Trades_of_many_layouts_are_read_as_written_in_any_order_of_keys_and_any_parts()
    {
        var number = Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);
        var bucket = Gen.OneOfConst(null, "1", "2", "value", "rows", "\":1}");
        var measure = Gen.Select(number, number.Nullable(), bucket, (value, error, name) => new MeasureResult("pv", value, error, name));
        Gen.Select(measure.Array[0, 60], Gen.Bool, Gen.Int[1, 999]).ForAll(100, sample =>
        {
            var (measures, isIndented, partLength) = sample;
            var ids = Enumerable.Range(0, measures.Length).Select(index => $"\":{index}").ToList();
            var trades = new JsonObject(ids.Zip(measures, (id, each) => KeyValuePair.Create<string, JsonNode>(id, TradeWith(each))));
            var json = new JsonObject { ["trades"] = trades }.ToJsonString(new JsonSerializerOptions { WriteIndented = isIndented });
            ReadOnlyMemory<byte>[] parts = [.. Encoding.UTF8.GetBytes(json).Chunk(partLength)];
            var result = ResultDocument.Parse(parts);

            var batched = result.TradeBatches(partLength).SelectMany(batch => batch).Select(trade => trade.ToResult());
            Assert.Equal(ids.Zip(measures), result.Trades.Select(trade => (trade.Id, trade.Measures.Single())));
            Assert.Equal(ids.Zip(measures), batched.Select(trade => (trade.Id, trade.Measures.Single())));
        });
    }

    private static JsonObject TradeWith(MeasureResult measure)
    {
        var numbers = measure.StdError is { } error ? new JsonObject { ["stdError"] = error } : [];
        numbers["value"] = measure.Value;
        return new JsonObject { [measure.Name] = measure.Bucket is null ? numbers : new JsonObject { [measure.Bucket] = numbers } };
    }
}
