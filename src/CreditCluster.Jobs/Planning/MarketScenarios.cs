using System.Collections.Concurrent;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The scenarios under which trades are revalued: a job's named ones, or some days of its history. An issuer's curves
/// are built on the node that first needs them, which costs less than sending them.
/// </summary>
/// <param name="issuerMoves">Gives the moves of the issuer at a position among the job's.</param>
/// <param name="indexMoves">The same for an index.</param>
internal sealed class MarketScenarios(
    Job job,
    CalibratedIssuer[] issuers,
    string[] ids,
    Func<int, MarketMove[]> issuerMoves,
    Func<int, MarketMove[]> indexMoves)
{
    private readonly ConcurrentDictionary<int, IssuerScenarios> byIssuer = new();

    public string[] Ids => ids;

    /// <summary>A job's named scenarios; null if it has none.</summary>
    public static MarketScenarios? Named(Job job, CalibratedIssuer[] issuers) => job.Scenarios.Length == 0
        ? null
        : new MarketScenarios(
            job,
            issuers,
            Array.ConvertAll(job.Scenarios, scenario => scenario.Id),
            issuer => Array.ConvertAll(job.Scenarios, scenario => scenario.MoveOfIssuer(issuer)),
            index => Array.ConvertAll(job.Scenarios, scenario => scenario.MoveOfIndex(index)));

    /// <summary>The scenarios of a fitted issuer. Copies that always move as the first does share its object.</summary>
    public IssuerScenarios OfIssuer(int position) => byIssuer.GetOrAdd(position, Create);

    public MarketMove[] MovesOfIndex(int position) => indexMoves(position);

    /// <summary>An issuer that has defaulted has no spread or volatility to move, and cannot default again.</summary>
    private static MarketMove AfterDefault(MarketMove move) =>
        new() { RateShift = move.RateShift, RecoveryShift = move.RecoveryShift };

    private IssuerScenarios Create(int position)
    {
        var issuer = job.Issuers[position];
        var moves = issuerMoves(position);
        if (issuer.HasDefaulted)
            moves = Array.ConvertAll(moves, AfterDefault);

        var first = issuer.CopyIndex > 0 ? OfIssuer(position - issuer.CopyIndex) : null;
        return first is not null && first.Moves.SequenceEqual(moves) ? first : issuers[position].Under(ids, moves);
    }
}
