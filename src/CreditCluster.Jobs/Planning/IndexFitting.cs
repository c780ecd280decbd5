using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// Fits an index to its quotes, its option quotes and its tranche quotes. Each can fail by itself, and then fails only
/// the trades that need it.
/// </summary>
internal static class IndexFitting
{
    /// <summary>Bootstraps the constituents, and fits the index to its quotes.</summary>
    /// <remarks>An index uses its constituents' curves and not their models, so it needs no earlier stage.</remarks>
    /// <exception cref="PricingException">A constituent or a quote cannot be fitted.</exception>
    public static IndexMarketBuilder CurvesOf(CreditIndex index)
    {
        if (index.SkippedConstituent is { } skipped)
            throw new PricingException("issuerFailed", $"it holds {skipped}, which is invalid");
        if (index is { Constituents: [], Inputs.Quotes: [] })
            throw new PricingException("noQuotes", "all its quotes have matured");

        var curves = index.Constituents.DistinctBy(name => name.Inputs).ToDictionary(name => name.Inputs, CurveOf);
        var constituents = Array.ConvertAll(index.Constituents, name => (name.Inputs, curves[name.Inputs]));
        return new IndexMarketBuilder(index.Inputs, constituents);
    }

    /// <summary>The search for the parameters of an index whose intensity is calibrated.</summary>
    /// <exception cref="PricingException">The index cannot be fitted, or has too few option quotes.</exception>
    public static Calibrator CalibratorOf(CreditIndex index, IndexMarket market)
    {
        var (intensity, settings) = (IntensityIndexModel)index.Model!;
        return IndexSmile.Calibrator(intensity, market, index.OptionQuotes, settings!);
    }

    /// <param name="bestStart">Gives the best search result, for an index whose intensity is calibrated.</param>
    public static FittedIndex Fit(CreditIndex index, Func<SearchResult> bestStart, CancellationToken cancellation)
    {
        var fitted = new FittedIndex { Fit = new FitFigures() };
        IndexMarket? market = null;
        fitted.Error = ErrorOf(() => market = CurvesOf(index).Market);
        if (market is null)
            return fitted;

        fitted.Fit.Figures.Add(new Figure { Name = "factor", Value = index.Inputs.Factor });
        fitted.Curve = market.Hazard is { } hazard ? Messages.Of(hazard) : null;
        AddTable(fitted, IndexCdsPricer.SpreadTable(market, QuotedSchedules(index)));
        if (market.Multipliers is { } multipliers)
            AddTable(fitted, TableOf("multipliers", ["maturity", "multiplier"], multipliers.Pieces));

        fitted.ModelError = ErrorOf(() => FitModel(index, market, bestStart, fitted));
        fitted.CorrelationError = ErrorOf(() => FitCorrelations(index, market, fitted, cancellation));
        return fitted;
    }

    private static HazardCurve CurveOf(Issuer constituent)
    {
        try
        {
            return constituent.Bootstrap().Curve!;
        }
        catch (PricingException)
        {
            throw new PricingException("issuerFailed", $"it holds {constituent.Id}, which could not be fitted");
        }
    }

    private static Remark? ErrorOf(Action fit)
    {
        try
        {
            fit();
            return null;
        }
        catch (PricingException error)
        {
            return Messages.Of(error);
        }
    }

    /// <summary>The swaps that the index or any of its constituents is quoted on.</summary>
    private static IEnumerable<CdsSchedule> QuotedSchedules(CreditIndex index) => index.Inputs.Quotes
        .Concat(index.Constituents.SelectMany(name => name.Inputs.Quotes))
        .Select(quote => quote.Schedule)
        .DistinctBy(schedule => schedule.Maturity)
        .Take(Limits.Quotes)
        .OrderBy(schedule => schedule.Maturity);

    private static Table TableOf(string name, string[] columns, IEnumerable<(double, double)> pairs) =>
        new(name, columns, [.. pairs.Select(pair => new[] { pair.Item1, pair.Item2 })]);

    private static void AddTable(FittedIndex fitted, Table table)
    {
        var rows = Array.FindAll(table.Rows, row => Array.TrueForAll(row, double.IsFinite));
        if (rows.Length > 0)
            fitted.Fit.Tables.Add(Messages.Of(table with { Rows = rows }));
    }

    private static void FitModel(
        CreditIndex index, IndexMarket market, Func<SearchResult> bestStart, FittedIndex fitted)
    {
        if (index is { Model: LognormalIndexModel, OptionQuotes.Length: > 0 })
            AddTable(fitted, IndexSmile.AsQuoted(index.OptionQuotes));
        if (index.Model is not IntensityIndexModel(var model, var settings))
            return;

        if (settings is not null)
        {
            var calibrated = CalibratorOf(index, market).Accept(bestStart());
            model = model.WithParameters(calibrated.Values);
            fitted.Parameters.AddRange(calibrated.Values.Select(Messages.Of));
            fitted.Warnings.AddRange(calibrated.Warnings.Select(Messages.Of));
            fitted.Fit.Figures.Add(new Figure { Name = "starts", Value = bestStart().StartsMade ?? settings.Starts });
        }

        CdsSchedule[] swaps = [.. QuotedSchedules(index), .. index.OptionQuotes.Select(quote => quote.Underlying)];
        var horizon = swaps.Select(swap => swap.Maturity).DefaultIfEmpty().Max();
        fitted.Warnings.AddRange(IndexIntensity.Apply(model, market, swaps).Warnings(horizon).Select(Messages.Of));

        // The trades do not need the comparison, so its failure is only a warning.
        if (index.OptionQuotes.Length > 0 && ErrorOf(() => AddSmile(index, model, market, fitted)) is { } failure)
            fitted.Warnings.Add(new Remark(failure) { Message = $"its smile is left out: {failure.Message}" });
    }

    private static void AddSmile(CreditIndex index, CreditModel model, IndexMarket market, FittedIndex fitted)
    {
        var smile = IndexSmile.Compare(model, market, index.OptionQuotes);
        AddTable(fitted, smile);
        fitted.Fit.Figures.Add(new Figure { Name = "maxVolError", Value = IndexSmile.MaxVolError(smile) });
        if (index.IsCalibrated)
            fitted.Warnings.AddRange(IndexSmile.FitWarnings(smile).Select(Messages.Of));
    }

    private static void FitCorrelations(
        CreditIndex index, IndexMarket market, FittedIndex fitted, CancellationToken cancellation)
    {
        var correlations = index.TrancheQuotes.Length > 0
            ? BaseCorrelationBootstrap.Fit(index.TrancheQuotes, market, cancellation)
            : index.BaseCorrelations;
        if (correlations is null)
            return;

        fitted.Detachments.AddRange(correlations.Points.Select(point => point.Detachment));
        fitted.Correlations.AddRange(correlations.Points.Select(point => point.Correlation));
        foreach (var quote in index.TrancheQuotes.Where(quote => !fitted.Detachments.Contains(quote.Detachment)))
        {
            var tranche = Invariant($"the quote of the tranche from {quote.Attachment:G} to {quote.Detachment:G}");
            var message = $"{tranche} is not repriced: no correlation of its own changes its value";
            fitted.Warnings.Add(new Remark { Code = ReadingWarnings.NoEffect, Message = message });
        }

        AddTable(fitted, TableOf("baseCorrelations", ["detachment", "correlation"], correlations.Points));
    }
}
