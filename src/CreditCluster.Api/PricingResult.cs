using System.Text;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Api;

/// <summary>
/// The result of a pricing job. Issuers, trades and netting sets are in the job's order; those that failed appear only
/// in <see cref="Errors"/>.
/// </summary>
public sealed class PricingResult
{
    private readonly byte[] json;

    internal PricingResult(byte[] json)
    {
        this.json = json;
        var document = ResultDocument.Parse(json);
        Status = document.Status switch
        {
            JobStatus.Succeeded => ResultStatus.Succeeded,
            JobStatus.Partial => ResultStatus.Partial,
            _ => ResultStatus.Failed,
        };
        Trades = document.Trades.ToOrderedDictionary(trade => trade.Id, trade => new TradeValue(trade));
        NettingSets = document.NettingSets.ToOrderedDictionary(set => set.Id, set => new NettingSetValue(set));
        Totals = document.Totals.Count > 0 ? new BookTotals(document) : null;
        Issuers = document.Issuers.ToOrderedDictionary(issuer => issuer.Id, issuer => new ModelFit(issuer));
        Indices = document.Indices.ToOrderedDictionary(index => index.Id, index => new ModelFit(index));
        ShortRate = document.ShortRate is { } rate ? new ModelFit(rate) : null;
        Warnings = [.. document.Warnings.Select(ResultNotice.Of)];
        Errors = [.. document.Errors.Select(ResultNotice.Of)];
        Fingerprint = document.Fingerprint;
        Paths = document.Run?.Paths ?? 0;
    }

    /// <summary>Whether all, part or none of the job was valued.</summary>
    public ResultStatus Status { get; }

    /// <summary>The value of each trade, by the trade's id.</summary>
    public IReadOnlyDictionary<string, TradeValue> Trades { get; }

    /// <summary>The exposure and CVA of each netting set, by the set's id; empty if the job has none.</summary>
    public IReadOnlyDictionary<string, NettingSetValue> NettingSets { get; }

    /// <summary>The totals; null unless the job asked for them.</summary>
    public BookTotals? Totals { get; }

    /// <summary>The fitted model of each issuer, by the issuer's id.</summary>
    public IReadOnlyDictionary<string, ModelFit> Issuers { get; }

    /// <summary>The curve, smile and base correlations of each index, by its id; empty if the job has none.</summary>
    public IReadOnlyDictionary<string, ModelFit> Indices { get; }

    /// <summary>The calibrated short-rate model; null unless the job calibrated one.</summary>
    public ModelFit? ShortRate { get; }

    /// <summary>Warnings about values that were nevertheless given.</summary>
    public IReadOnlyList<ResultNotice> Warnings { get; }

    /// <summary>What could not be valued, and why.</summary>
    public IReadOnlyList<ResultNotice> Errors { get; }

    /// <summary>
    /// A hash of all the result's numbers. A job has the same fingerprint wherever one release runs it.
    /// </summary>
    public string Fingerprint { get; }

    /// <summary>The largest number of Monte Carlo paths on which any issuer, basket or set was simulated.</summary>
    public long Paths { get; }

    /// <summary>Reads a result that was saved as JSON.</summary>
    /// <exception cref="FormatException">The text is not the JSON of a result.</exception>
    public static PricingResult Parse(string json)
    {
        var utf8 = Encoding.UTF8.GetBytes(json);
        try
        {
            return new PricingResult(utf8);
        }
        catch (Exception error) when (SavedResult.IsDamage(error))
        {
            throw new FormatException($"this is not the JSON of a result: {error.Message}", error);
        }
    }

    /// <summary>The whole result, as <c>creditcluster run --json</c> prints it.</summary>
    public string ToJson() => Encoding.UTF8.GetString(json);
}
