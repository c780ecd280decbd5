using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Results;

/// <summary>
/// A job's result, ready to be written. Issuers and trades are in the job's order; a failed one is only in the errors.
/// </summary>
/// <param name="Run">Null if the job could not be run to its end.</param>
internal sealed record JobResult(
    JobStatus Status,
    IReadOnlyList<IssuerResult> Issuers,
    IReadOnlyList<WrittenMembers> Trades,
    IReadOnlyList<Notice> Warnings,
    IReadOnlyList<Notice> Errors,
    RunFacts? Run)
{
    /// <summary>The number of trades that are written in <see cref="Trades"/>.</summary>
    public int TradeCount { get; init; }

    /// <summary>Whether the job has named scenarios or a history.</summary>
    public bool HasScenarios { get; init; }

    /// <summary>The indices that could be fitted, each in the form of an issuer.</summary>
    public IReadOnlyList<IssuerResult> Indices { get; init; } = [];

    /// <summary>The netting sets that could be simulated, in the job's order.</summary>
    public IReadOnlyList<NettingSetResult> NettingSets { get; init; } = [];

    /// <summary>The short rate's model; null unless it was calibrated.</summary>
    public ModelResult? ShortRate { get; init; }

    /// <summary>The total over all trades, and then each label's groups; empty if the job asks for no totals.</summary>
    public IReadOnlyList<TotalResult> Totals { get; init; } = [];

    /// <summary>The currency of the totals; null if there are none, or the job names no currency.</summary>
    public string? ReportingCurrency { get; init; }
}

/// <summary>One issuer's part of a result.</summary>
/// <param name="Hazard">The hazard rates bootstrapped from the issuer's quotes; null if it has no quotes.</param>
internal sealed record IssuerResult(string Id, ModelResult Model, PiecewiseConstant? Hazard);

/// <summary>The model of an issuer or of the short rate, as a result shows it.</summary>
/// <param name="Choices">The model's settings that are words and not numbers.</param>
/// <param name="Fit">Null if there are no quotes to compare the model with.</param>
internal sealed record ModelResult(Parameter[] Parameters, (string Key, string Word)[] Choices, FitResult? Fit);

/// <summary>How well a model reprices its quotes: summary figures, and tables of market and model values.</summary>
internal sealed record FitResult((string Name, double Value)[] Figures, Table[] Tables);
