namespace CreditCluster.Jobs.Results;

/// <summary>One netting set's part of a result. Its amounts are in the currency of its trades.</summary>
/// <param name="Measures">
/// The CVA, any DVA and the effective EPE; the three profiles by date; the CVA by trade; and any changes of the CVA.
/// </param>
public sealed record NettingSetResult(string Id, IReadOnlyList<MeasureResult> Measures);
