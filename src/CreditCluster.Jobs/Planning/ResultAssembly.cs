using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>Builds a job's result from the stages' outputs, in the job's order and under the job's ids.</summary>
internal sealed class ResultAssembly(FittedMarket market)
{
    private readonly Job job = market.Job;
    private readonly List<IssuerResult> issuers = [];
    private readonly List<IssuerResult> indices = [];
    private readonly List<WrittenMembers> trades = [];
    private readonly List<Notice> warnings = [.. market.Job.Warnings];
    private readonly List<Notice> errors = [.. market.Job.Errors];
    private readonly TotalsAssembly? totals = market.Job.Totals is { } request ? new(market.Job, request) : null;
    private int valuedCount;

    /// <summary>Collects the issuers, trades, totals, warnings and errors, and decides the job's status.</summary>
    /// <param name="done">The last round of valuation, with the values of the trades that are not in slices.</param>
    /// <param name="slices">The trades that are in slices.</param>
    /// <param name="profits">The profits on the days of the job's history.</param>
    public JobResult Build(ValuationStage done, IEnumerable<WrittenTrades> slices, DailyProfits profits, RunFacts run)
    {
        var rate = market.Rate;
        warnings.AddRange(rate?.Warnings.Select(RateNotice) ?? []);
        if (rate?.Error is { } rateError)
            errors.Add(RateNotice(rateError));

        AddIssuers();
        AddIndices();
        var valued = done.Values();
        AddTrades(slices, Write(valued));
        totals?.Finish(done.TotalErrors(valued));
        warnings.AddRange(totals?.Warnings() ?? []);
        var history = job.History is null ? null : new HistoryAssembly(job, job.History, profits);
        warnings.AddRange(history?.Warnings() ?? []);
        var nettingSets = new NettingSetAssembly(market, done.Exposure);
        warnings.AddRange(nettingSets.Warnings);
        errors.AddRange(nettingSets.Errors);

        var hasAnyResult = job.Trades.Length + job.SkippedTrades.Length > 0
            ? valuedCount > 0
            : rate?.Fit is not null || (job.Calibration is not null && issuers.Count > 0)
                || market.Indices.Any(index => index.Fit.Parameters.Count > 0);
        var status = JobStatus.Succeeded;
        if (errors.Count > 0)
            status = hasAnyResult ? JobStatus.Partial : JobStatus.Failed;

        return new JobResult(status, issuers, trades, warnings, errors, run)
        {
            Indices = indices,
            NettingSets = nettingSets.Results,
            TradeCount = valuedCount,
            HasScenarios = job.Scenarios.Length > 0 || job.History is not null,
            ShortRate = rate?.Fit is null ? null : new ModelResult(rate.Rate!.Model.Parameters, [], FitOf(rate.Fit)),
            Totals = totals?.Results(history) ?? [],
            ReportingCurrency = job.Totals?.Currency,
        };
    }

    private static IssuerResult ResultOf(Issuer issuer, CalibratedIssuer calibrated)
    {
        var model = new ModelResult(calibrated.Model.Parameters, issuer.Choices, FitOf(calibrated.Fit.Fit));
        return new IssuerResult(issuer.Id, model, calibrated.Fit.Curve?.ToPiecewiseConstant());
    }

    private static Notice RateNotice(Remark remark) => new(remark.Code, $"short rate: {remark.Message}");

    private static FitResult? FitOf(FitFigures? fit)
    {
        if (fit is null)
            return null;

        var figures = fit.Figures.Select(figure => (figure.Name, figure.Value));
        return new FitResult([.. figures], [.. fit.Tables.Select(Messages.ToTable)]);
    }

    private void AddIssuers()
    {
        foreach (var (issuer, calibrated) in job.Issuers.Zip(market.Issuers))
        {
            Notice NoticeOf(Remark remark) => new(remark.Code, remark.Message, Issuer: issuer.Id);
            if (issuer.CopyIndex == 0)
                warnings.AddRange(calibrated.Fit.Warnings.Select(NoticeOf));

            if (calibrated.Fit.Error is { } error)
                errors.Add(NoticeOf(error));
            else
                issuers.Add(ResultOf(issuer, calibrated));
        }
    }

    /// <summary>Adds the indices. What cannot be fitted is an error of the trades that need it.</summary>
    private void AddIndices()
    {
        var usage = new IndexUsage(job);
        foreach (var index in market.Indices)
        {
            var fit = index.Fit;
            Notice NoticeOf(Remark remark) => new(remark.Code, index.Describe(remark));

            warnings.AddRange(fit.Warnings.Append(fit.CorrelationError).OfType<Remark>().Select(NoticeOf));
            if ((fit.Error ?? fit.ModelError) is { } error)
                (usage.IsNeeded(index.Terms) ? errors : warnings).Add(NoticeOf(error));
            if (fit.Error is not null)
                continue;

            var parameters = fit.ModelError is null ? index.Intensity?.Parameters : null;
            var model = new ModelResult(parameters ?? [], Choices: [], FitOf(fit.Fit));
            indices.Add(new IssuerResult(index.Terms.Id, model, fit.Curve?.ToPiecewiseConstant()));
        }
    }

    /// <summary>Writes the trades that are not in slices, as the units of slices have written theirs.</summary>
    /// <param name="valued">By id, each such trade whose issuers and short rate were fitted.</param>
    private IEnumerable<WrittenTrades> Write(Dictionary<string, ValuedTrade> valued)
    {
        foreach (var chunk in job.UnslicedTrades.Chunk(ChunkedListNode.ChunkSize))
        {
            using var writer = new TradeWriter(hasTotals: totals is not null);
            foreach (var trade in chunk)
            {
                if (valued.TryGetValue(trade.Id, out var value))
                    writer.Add(trade, value);
                else
                    writer.AddError(Messages.Of(market.FailureOf(trade)!));
            }

            yield return WrittenTrades.Read(writer.ToBytes()).Single();
        }
    }

    /// <summary>Merges the sliced and the other trades into the job's order, a run of neighbours at a time.</summary>
    private void AddTrades(IEnumerable<WrittenTrades> sliced, IEnumerable<WrittenTrades> unsliced)
    {
        using var slicedCursor = new Cursor(sliced);
        using var unslicedCursor = new Cursor(unsliced);
        for (var next = 0; next < job.Trades.Length;)
        {
            var isSliced = job.Trades[next].IsSliced;
            var cursor = isSliced ? slicedCursor : unslicedCursor;
            var available = cursor.Available();
            var count = 1;
            while (count < available && job.Trades[next + count].IsSliced == isSliced)
                count++;

            AddRun(job.Trades.AsSpan(next, count), cursor.Current, cursor.Position);
            cursor.Position += count;
            next += count;
        }
    }

    /// <param name="first">The position of the run's first trade among the written ones.</param>
    private void AddRun(ReadOnlySpan<Trade> run, WrittenTrades written, int first)
    {
        trades.Add(written.MembersOf(first, run.Length));
        foreach (var each in written.RemarksOf(first, run.Length))
        {
            var notice = new Notice(each.Remark.Code, each.Remark.Message, Trade: run[each.Trade - first].Id);
            (each.IsError ? errors : warnings).Add(notice);
        }

        for (var i = 0; i < run.Length; i++)
        {
            valuedCount += written.HasValue(first + i) ? 1 : 0;
            totals?.Add(run[i], written, first + i);
        }
    }

    /// <summary>A position in a sequence of written trades.</summary>
    private sealed class Cursor(IEnumerable<WrittenTrades> source) : IDisposable
    {
        private readonly IEnumerator<WrittenTrades> parts = source.GetEnumerator();
        private int count;

        public WrittenTrades Current => parts.Current;

        /// <summary>The position of the next trade in <see cref="Current"/>.</summary>
        public int Position { get; set; }

        /// <summary>Moves on if the current trades are used up, and returns how many of the current are left.</summary>
        public int Available()
        {
            if (Position == count && parts.MoveNext())
            {
                Position = 0;
                count = Current.Count;
            }

            return count - Position;
        }

        public void Dispose() => parts.Dispose();
    }
}
