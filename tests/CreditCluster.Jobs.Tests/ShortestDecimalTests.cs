using System.Globalization;
using System.Text;
using CreditCluster.Jobs.Results;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class ShortestDecimalTests
{
    [Fact]
    public void A_number_of_any_size_is_written_as_the_runtime_writes_it() =>
        Gen.Select(Gen.Long[0, (1L << 52) - 1], Gen.Int[-20, 55], Gen.Bool).ForAll(200_000, sample =>
        {
            var (fraction, exponent, isNegative) = sample;
            var number = Math.ScaleB((1L << 52) + fraction, exponent - 52);
            AssertAsRuntime(isNegative ? -number : number);
        });

    [Fact]
    public void A_number_with_few_digits_and_its_neighbours_are_written_as_the_runtime_writes_them() =>
        Gen.Select(Gen.Int[0, 99_999], Gen.Int[-10, 16], Gen.Int[0, 40]).ForAll(50_000, sample =>
        {
            var (digits, exponent, halvings) = sample;
            var number = double.Parse($"{digits}e{exponent}", CultureInfo.InvariantCulture);
            double[] numbers = [number, Math.BitIncrement(number), Math.BitDecrement(number), number + Math.ScaleB(1, -halvings)];
            Array.ForEach(numbers, AssertAsRuntime);
        });

    private static void AssertAsRuntime(double number)
    {
        var text = new byte[ShortestDecimal.MaxLength];
        var length = ShortestDecimal.Write(number, text);
        Assert.Equal(number.ToString(CultureInfo.InvariantCulture), Encoding.ASCII.GetString(text, 0, length));
    }
}
