using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Claims;

/// <summary>
/// The defaults on a block of paths, nearly in order of time, and exactly so on any one path. Each member of a
/// <see cref="DefaultEvent"/> has an array, so that a layer can look through many defaults at once.
/// </summary>
internal sealed class DefaultColumns
{
    /// <summary>The size of one default.</summary>
    public const int Bytes = 2 * sizeof(int) + 4 * sizeof(double);

    private byte[] masks = [];

    public int Count { get; private set; }

    /// <summary>The defaults that come before these on every path.</summary>
    public PriorDefaults Prior { get; private set; } = PriorDefaults.InAnyOrder([]);

    public int[] Paths { get; private set; } = [];

    /// <summary>Each default's number on its path, from 1 and with the prior defaults counted.</summary>
    public int[] Numbers { get; private set; } = [];

    public double[] Times { get; private set; } = [];

    public double[] LossesGivenDefault { get; private set; } = [];

    public double[] LossesBefore { get; private set; } = [];

    public double[] LossesAfter { get; private set; } = [];

    /// <summary>For each path, the loss after all its defaults.</summary>
    public double[] FinalLosses { get; } = new double[Row.Length];

    /// <summary>For each path, the number of all its defaults, with the prior ones.</summary>
    public int[] FinalCounts { get; } = new int[Row.Length];

    /// <summary>One bit for each default, with which a layer marks those that write it down.</summary>
    public Span<byte> Marks => masks.AsSpan(0, (Count + IndexList.MaskLength - 1) / IndexList.MaskLength);

    /// <summary>Makes room for a block's defaults, and for one mask of an <see cref="IndexList"/> more.</summary>
    public void Reset(int count, PriorDefaults prior)
    {
        Count = count;
        Prior = prior;
        if (Count + IndexList.MaskLength <= Paths.Length)
            return;

        var capacity = Count + Count / 4 + IndexList.MaskLength;
        masks = new byte[capacity / IndexList.MaskLength];
        Paths = new int[capacity];
        Numbers = new int[capacity];
        Times = new double[capacity];
        LossesGivenDefault = new double[capacity];
        LossesBefore = new double[capacity];
        LossesAfter = new double[capacity];
    }

    /// <summary>Lists the marked defaults in a buffer. Marks beyond the last default are ignored.</summary>
    public Span<int> ListMarked(Span<int> buffer)
    {
        var inLastMask = Count % IndexList.MaskLength;
        if (inLastMask > 0)
            Marks[^1] &= (byte)((1 << inLastMask) - 1);

        return IndexList.Of(Marks, buffer);
    }
}
