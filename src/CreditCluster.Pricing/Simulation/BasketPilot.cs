using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation.Controls;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// The pilot paths on which a basket's control variates are fitted, as blocks that any threads can simulate beforehand.
/// End to end, the blocks are the <see cref="SimulationGroup.PilotValues"/> of a group with the same arguments.
/// </summary>
public sealed class BasketPilot(string name, Basket basket, BasketContract[] contracts, SimulationSettings settings)
{
    private readonly BasketSimulationGroup group = new(name, basket, contracts, settings);

    public int Blocks => 2 * ControlFit.BlocksPerSet(settings);

    /// <summary>The approximate cost of one block, in time steps; 0 if no trade takes control variates.</summary>
    public double BlockCost => RowsPerBlock == 0 ? 0 : Row.Length * group.GenerationCost;

    /// <summary>The size of all the blocks' values.</summary>
    public long Bytes => (long)Blocks * RowsPerBlock * Row.Length * sizeof(double);

    private int RowsPerBlock => contracts.Sum(contract =>
        BasketControl.TimesFor(contract, settings) is [_, ..] times ? contract.Claims.Length + times.Length : 0);

    /// <summary>Simulates one of the blocks, and encodes the trades' values on it.</summary>
    public byte[] Simulate(int block, CancellationToken cancellation) =>
        new Kernel(new BasketPayoffs(group, cancellation), block, cancellation).Run(Kernels.Widest);

    private sealed class Kernel(IPreparedGroup prepared, int block, CancellationToken cancellation) : IKernel<byte[]>
    {
        public byte[] Run<T>()
            where T : unmanaged, ILanes<T> => RecordedPilot.Record<T>(prepared, block, cancellation);
    }
}
