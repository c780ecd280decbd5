using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Claims;

/// <summary>
/// The defaults on a block of paths, ordered by path and then by time. Each member of a <see cref="DefaultEvent"/> has
/// an array, so that a layer can look through many defaults at once.
/// </summary>
internal sealed class DefaultColumns
{
    /// <summary>The size of one default.</summary>
    public const int Bytes = sizeof(int) + 4 * sizeof(double);

    /// <summary>For each path, the index of its first default; and then the number of defaults.</summary>
    public int[] Starts { get; } = new int[Row.Length + 1];

    public int Count => Starts[Row.Length];

    /// <summary>The defaults that come before these on every path.</summary>
    public PriorDefaults Prior { get; private set; } = PriorDefaults.InAnyOrder([]);

    public int[] Paths { get; private set; } = [];

    public double[] Times { get; private set; } = [];

    public double[] LossesGivenDefault { get; private set; } = [];

    public double[] LossesBefore { get; private set; } = [];

    public double[] LossesAfter { get; private set; } = [];

    /// <summary>Makes room for a block's defaults, and for one mask of an <see cref="IndexList"/> more.</summary>
    public void Reset(ReadOnlySpan<int> starts, PriorDefaults prior)
    {
        starts.CopyTo(Starts);
        Prior = prior;
        if (Count + IndexList.MaskLength <= Paths.Length)
            return;

        var capacity = Count + Count / 4 + IndexList.MaskLength;
        Paths = new int[capacity];
        Times = new double[capacity];
        LossesGivenDefault = new double[capacity];
        LossesBefore = new double[capacity];
        LossesAfter = new double[capacity];
    }
}
