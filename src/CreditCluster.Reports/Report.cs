using CreditCluster.Jobs.Charts;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports.Html;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Reports;

/// <summary>
/// Renders a job and its result as one HTML page that needs no network and runs no script. For a large job, the page
/// shows only the first trades and calibrations.
/// </summary>
public static class Report
{
    /// <summary>The content security policy, for a server to send as a header. The page also declares it.</summary>
    public const string SecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'";

    private const int MaxCalibrations = 40;
    private const int MaxNoticesPerCode = 10;

    /// <summary>The report, as UTF-8.</summary>
    /// <param name="source">The job's id, or the name of its file.</param>
    public static byte[] Of(Job job, ResultDocument result, string source, DateTimeOffset ended)
    {
        using var style = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream("report.css")!);
        var page = new HtmlBuilder();
        var title = job.Name ?? source;
        var viewport = new Markup("""<meta name="viewport" content="width=device-width, initial-scale=1">""");
        page.Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">{viewport}
            <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy}">
            <title>{title}</title><style>{new Markup(style.ReadToEnd())}</style></head><body><main>
            <header><p class="brand">CreditCluster report</p><h1>{title}</h1>
            """);
        var book = BookFacts.Of(job);
        AddFacts(page, job, book, result, source, ended);
        AddNotices(page, "Errors", result.Errors);
        AddNotices(page, "Warnings", result.Warnings);
        TotalsSection.Add(page, result);
        var plots = new PlotGrid(page);
        NettingSetSection.Add(page, plots, job, result);
        plots.Add(HistoryCharts.Of(job, result));
        if (BookProfits.Of(job, result) is [_, ..] profits)
        {
            ScenarioSection.Add(page, profits, result);
            plots.Add(ScenarioCharts.Of(profits, result));
        }

        TradesSection.Add(page, result, book);
        plots.Add(Chart.For(job, result));
        AddCalibrations(page, [.. result.Calibrations.Take(MaxCalibrations + 1)]);
        AddInputs(page, job);
        page.Add($"</main></body></html>");
        return page.ToBytes();
    }

    /// <summary>Completes the page's header with the job's status, timing and fingerprint.</summary>
    private static void AddFacts(
        HtmlBuilder page, Job job, BookFacts book, ResultDocument result, string source, DateTimeOffset ended)
    {
        void Fact(string name, FormattableString value) =>
            page.Add($"<div><dt>{name}</dt><dd>{Invariant(value)}</dd></div>");

        var status = Names.Of(result.Status);
        page.Add($"<p><span class=\"status {status}\">{status}</span> {string.Join(" · ", job.Describe())}</p><dl>");
        Fact("job", $"{source}");
        Fact("ended (UTC)", $"{ended.UtcDateTime:yyyy-MM-dd HH:mm}");
        if (book.TradeCount > 0)
            Fact("trades valued", $"{result.TradeCount:N0} of {book.TradeCount:N0}");
        if (result.Run is { } run)
        {
            Fact("time", $"{run.Seconds:#,0.00} s");
            Fact("nodes", $"{run.Batches.Count}");
            if (run.Paths > 0)
                Fact("paths", $"{run.Paths:N0}");
            if (run.Release is not null)
                page.Add($"<div><dt>release</dt><dd><code>{run.Release}</code></dd></div>");
        }

        page.Add($"<div><dt>fingerprint</dt><dd><code>{result.Fingerprint}</code></dd></div></dl></header>");
    }

    private static void AddNotices(HtmlBuilder page, string heading, IReadOnlyList<Notice> notices)
    {
        if (notices.Count == 0)
            return;

        page.Add($"<section class=\"notices {heading}\"><h2>{heading}</h2>");
        var byCode = notices.ToLookup(notice => notice.Code);
        var rows =
            from ofCode in byCode
            from each in ofCode.Take(MaxNoticesPerCode).Index()
            let subject = each.Item.Trade ?? each.Item.Issuer ?? ""
            select new[] { each.Index == 0 ? ofCode.Key : "", subject, each.Item.Message };
        page.AddTable(["code", "about", "message"], rows);
        if (byCode.Any(ofCode => ofCode.Count() > MaxNoticesPerCode))
        {
            var counts = string.Join(", ", byCode.Select(ofCode => Invariant($"{ofCode.Count():N0} × {ofCode.Key}")));
            page.AddTruncationNote($"In all: {counts}. The first {MaxNoticesPerCode} of each are shown.");
        }

        page.Add($"</section>");
    }

    private static void AddCalibrations(HtmlBuilder page, CalibrationResult[] fits)
    {
        if (fits.Length == 0)
            return;

        var rows =
            from fit in fits.Take(MaxCalibrations)
            from number in fit.Numbers.Index()
            let subject = number.Index == 0 ? fit.Issuer ?? "short rate" : ""
            select new[] { subject, number.Item.Label, number.Item.ToText().Value };
        page.Add($"<section><h2>Calibration</h2>");
        page.AddTable(["issuer", "parameter or fit", "value"], rows, 2);
        if (fits.Length > MaxCalibrations)
            page.AddTruncationNote($"These are the first {MaxCalibrations} fits.");
        page.Add($"</section>");
    }

    private static void AddInputs(HtmlBuilder page, Job job)
    {
        page.Add($"<section class=\"inputs\"><h2>Inputs</h2>");
        var rows =
            from input in InputListing.Of(job)
            from line in input.Lines.Index()
            select new[] { line.Index == 0 ? input.Key : "", line.Item };
        page.AddTable(["key", "value"], rows);
        page.Add($"</section>");
    }
}
