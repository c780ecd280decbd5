using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Simulation.Controls;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Some of a simulation group's trades, with the payoffs and the control variates' coefficients of their
/// representatives. A <em>position</em> is an index into <see cref="Representatives"/>.
/// </summary>
internal sealed class PreparedTrades
{
    /// <summary>Prepares the payoffs, and fits the coefficients of any control variates.</summary>
    /// <param name="trades">In the order in which they are to be valued on each block.</param>
    public PreparedTrades(SimulationGroup group, int[] trades, CancellationToken cancellation)
    {
        Group = group;
        Trades = trades;
        Representatives = [.. trades.Select(group.RepresentativeOf).Distinct().Order()];
        Positions =
            [.. trades.Select(group.RepresentativeOf).Select(trade => Array.BinarySearch(Representatives, trade))];
        Payoffs = group.Prepare(Representatives, cancellation);

        var shapes = Payoffs.Shapes;
        List<int> sizes = [];
        FirstMomentGroups = new int[Representatives.Length + 1];
        foreach (var (position, trade) in Representatives.Index())
        {
            sizes.AddRange(group.VariantsOf(trade).Select(variant => (variant == 0 ? 1 : 2) * shapes[position].Claims));
            FirstMomentGroups[position + 1] = sizes.Count;
        }

        MomentGroupSizes = [.. sizes];
        Controls = FitControls(cancellation);
    }

    public SimulationGroup Group { get; }

    /// <summary>The trades, in the order in which they are valued. It changes none of their own bits.</summary>
    public int[] Trades { get; }

    /// <summary>The position of the representative of each of <see cref="Trades"/>.</summary>
    public int[] Positions { get; }

    /// <summary>The trades' representatives, in increasing order.</summary>
    public int[] Representatives { get; }

    /// <summary>The payoffs, by position.</summary>
    public IPreparedGroup Payoffs { get; }

    /// <summary>The use of control variates, by position.</summary>
    public TradeControls[] Controls { get; }

    /// <summary>Why representatives take none of the control variates that the settings ask for, by trade.</summary>
    public SortedDictionary<int, ControlObstacle> ControlObstacles => new(
        Representatives
            .Zip(Controls, (trade, controls) => (Trade: trade, controls.Obstacle))
            .Where(each => Group.Settings.UsesControls && each.Obstacle is not null)
            .ToDictionary(each => each.Trade, each => each.Obstacle!.Value));

    /// <summary>The number of values in each group of moments, as <see cref="SimulationGroup"/> lays out.</summary>
    public int[] MomentGroupSizes { get; }

    /// <summary>Each position's first index in <see cref="MomentGroupSizes"/>, and then that array's length.</summary>
    public int[] FirstMomentGroups { get; }

    private TradeControls[] FitControls(CancellationToken cancellation)
    {
        var shapes = Payoffs.Shapes;
        if (!Array.Exists(shapes, shape => shape.Controls > 0))
            return Array.ConvertAll(shapes, _ => TradeControls.None(ControlObstacle.NoneKnown));

        var recorded = Group.PilotValues.IsEmpty ? null : new RecordedPilot(shapes, Group.PilotValues);
        var fitted = new ControlFit(Payoffs, Group.Settings, recorded, cancellation).Run(Kernels.Widest);

        // Without the jumps in the sample, control variates would shrink the error and leave what the jumps add.
        var paths = SimulationRounds.FewestPaths(Group.Settings);
        TradeControls Checked(int trade, TradeControls controls) =>
            Group.ExpectsFewJumps(trade, paths) ? TradeControls.None(ControlObstacle.FewPaths) : controls;

        return [.. Representatives.Zip(fitted, Checked)];
    }
}
