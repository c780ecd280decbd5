using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Numerics.Statistics;

namespace CreditCluster.Numerics.Tests;

/// <summary>A width that the processor lacks is emulated, so all three are compared on every machine.</summary>
public sealed class LaneWidthTests
{
    public enum Computation
    {
        Uniform,
        Exponential,
        Normal,
        ChiSquareOfFewDegrees,
        ChiSquareOfManyDegrees,
        Exp,
        Log,
        Cdf,
        ExponentialSum,
        Moments,
    }

    public static TheoryData<Computation> Computations => [.. Enum.GetValues<Computation>()];

    [Theory]
    [MemberData(nameof(Computations))]
    public void Every_width_gives_the_same_bits(Computation computation)
    {
        var kernel = new Kernel(computation);
        var narrowest = kernel.Run(LaneWidth.Bits128);

        Assert.Equal(narrowest, kernel.Run(LaneWidth.Bits256));
        Assert.Equal(narrowest, kernel.Run(LaneWidth.Bits512));
    }

    [Theory]
    [InlineData(LaneWidth.Bits128, 2)]
    [InlineData(LaneWidth.Bits256, 4)]
    [InlineData(LaneWidth.Bits512, 8)]
    public void A_kernel_runs_at_the_width_asked_for(LaneWidth width, int lanes) => Assert.Equal(lanes, new LaneCounter().Run(width));

    private sealed class LaneCounter : IKernel<int>
    {
        public int Run<T>()
            where T : unmanaged, ILanes<T> => T.Count;
    }

    private sealed class Kernel(Computation computation) : IKernel<byte[]>
    {
        public byte[] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var stream = new RandomStream<T>();
            stream.Restart(new StreamAddress(Seed: 7, Subject: 11));
            var (normals, row) = (new Row(), new Row());
            stream.FillNormal(normals);
            stream.FillUniform(row);

            switch (computation)
            {
                case Computation.Exponential:
                    stream.FillExponential(row);
                    break;
                case Computation.Normal:
                    stream.FillNormal(row);
                    break;
                case Computation.ChiSquareOfFewDegrees:
                    stream.DrawChiSquare(0.3, 0.1, row);
                    break;
                case Computation.ChiSquareOfManyDegrees:
                    stream.DrawChiSquare(3.1, 0.1, row);
                    break;
                case Computation.Exp:
                    Map<T>(normals, row, z => Elementary.Exp(400 * z));
                    break;
                case Computation.Log:
                    Map<T>(normals, row, z => Elementary.Log(z * z));
                    break;
                case Computation.Cdf:
                    Map<T>(normals, row, z => Gaussian.Cdf(10 * z));
                    break;
                case Computation.ExponentialSum:
                    // The series reaches to 1, so near and far arguments share vectors.
                    new ExponentialSum([new(1, 0), new(-0.7, 1.3), new(0.2, 4)]).Evaluate<T>(normals, row);
                    break;
                case Computation.Moments:
                    var table = new MomentTable([2]);
                    table.Observe<T>(0, [normals, row], count: 501);
                    return table.ToBytes();
            }

            return [.. row.Values.ToArray().SelectMany(BitConverter.GetBytes)];
        }

        private static void Map<T>(Row from, Row to, Func<T, T> function)
            where T : unmanaged, ILanes<T>
        {
            for (var i = 0; i < from.As<T>().Length; i++)
                to.As<T>()[i] = function(from.As<T>()[i]);
        }
    }
}
