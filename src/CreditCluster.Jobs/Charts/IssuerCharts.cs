using CreditCluster.Jobs.Planning;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Charts;

/// <summary>The issuers' curves, from their models as the result gives them.</summary>
internal static class IssuerCharts
{
    private const int MostIssuers = 6, Points = 240;

    public static IEnumerable<Chart> Of(Job job, ResultDocument result)
    {
        var uses = IssuerUse.Of(job);
        var originals = job.Issuers.Index().Where(each => each.Item.Copy == 0).ToDictionary(each => each.Item.Id);
        var views = result.Issuers.Where(fitted => originals.ContainsKey(fitted.Id)).Take(MostIssuers)
            .Select((fitted, colour) => View(originals[fitted.Id].Item, fitted, uses[originals[fitted.Id].Index].Horizon, colour))
            .ToList();
        var scope = originals.Count > MostIssuers ? $", first {MostIssuers} issuers" : "";
        Chart Curve(string title, string column, string unit, double scale) => new(title + scope, ChartAxis.Years, new(unit),
        [
            .. from view in views
               where view.Curves.Columns.Contains(column)
               select ChartTrace.Of(view.Id, TraceStyle.Line, view.Colour, view.Curves, "time", column, scale),
        ]);

        ChartTrace[] spreads = [.. views.SelectMany(Spreads)];
        yield return new Chart($"Market and model spreads{scope}", new("maturity (years)"), new("par spread (bp)"), spreads);
        yield return Curve("Survival", "survival", "probability (%)", 100);
        yield return Curve("Hazard rate", "hazard", "hazard (% a year)", 100);
        yield return Curve("Shift", "shift", "shift (% a year)", 100);
    }

    private static IssuerView View(Issuer issuer, ModelDocument fitted, double horizon, int colour)
    {
        var model = issuer.Model.With([.. fitted.Parameters.Select(parameter => parameter.Value)]);
        var quotes = new IssuerQuotes(issuer.Inputs, fitted.Hazard is null ? issuer.Inputs.Hazard : new HazardCurve(fitted.Hazard), []);
        var modelled = model.Apply(issuer.Inputs, quotes.Curve);
        var spreads = Fit.Of(modelled, quotes).Tables.FirstOrDefault(table => table.Name == "quotes");
        return new IssuerView(issuer.Id, colour, modelled.Curves(Math.Max(Math.Max(horizon, quotes.Horizon), 1), Points), spreads);
    }

    private static IEnumerable<ChartTrace> Spreads(IssuerView view)
    {
        (string Column, string Name, TraceStyle Style)[] kinds =
        [
            ("marketBp", "market", TraceStyle.Markers),
            ("modelBp", "model", TraceStyle.Line),
            ("unshiftedBp", "no shift", TraceStyle.Dashed),
        ];
        return
            from kind in kinds
            where view.Spreads?.Columns.Contains(kind.Column) == true
            let name = view.Colour == 0 || kind.Style == TraceStyle.Line ? $"{view.Id}: {kind.Name}" : null
            select ChartTrace.Of(name, kind.Style, view.Colour, view.Spreads!, "maturity", kind.Column);
    }

    private sealed record IssuerView(string Id, int Colour, Table Curves, Table? Spreads);
}
