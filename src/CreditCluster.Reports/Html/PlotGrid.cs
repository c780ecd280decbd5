using CreditCluster.Jobs.Charts;

namespace CreditCluster.Reports.Html;

/// <summary>Adds groups of plots to a page, and numbers them throughout.</summary>
internal sealed class PlotGrid(HtmlBuilder page)
{
    private int count;

    /// <summary>Adds the charts that have anything to show, side by side.</summary>
    public void Add(IEnumerable<Chart> charts)
    {
        var shown = charts.Where(chart => !chart.IsEmpty).ToList();
        if (shown.Count == 0)
            return;

        page.Add($"<div class=\"plots\">");
        foreach (var chart in shown)
        {
            Plot.Add(page, chart, count);
            count++;
        }

        page.Add($"</div>");
    }
}
