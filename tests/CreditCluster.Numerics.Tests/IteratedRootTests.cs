using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CsCheck;

namespace CreditCluster.Numerics.Tests;

public sealed class IteratedRootTests
{
    [Fact]
    public void It_is_the_true_root_to_the_last_place() => Gen.Select(Gen.Double[1, 2], Gen.Int[-1022, 1022]).ForAll(50_000, drawn =>
    {
        var x = Math.ScaleB(drawn.Item1, drawn.Item2);
        Assert.InRange(IteratedRoot.Sqrt<Lanes128>(x).First, Math.BitDecrement(Math.Sqrt(x)), Math.BitIncrement(Math.Sqrt(x)));
    });

    [Fact]
    public void The_root_of_zero_is_zero() => Assert.Equal(0, IteratedRoot.Sqrt<Lanes128>(0).First);
}
