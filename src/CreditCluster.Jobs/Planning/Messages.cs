using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>Converts the pricers' results to the protobuf messages that units return (see stages.proto).</summary>
internal static class Messages
{
    public static Remark Of(Warning warning) => new() { Code = warning.Code, Message = warning.Message };

    public static Remark Of(PricingException error) => new() { Code = error.Code, Message = error.Message };

    public static StepValues Of(PiecewiseConstant steps) => new()
    {
        Until = { steps.Pieces.Select(piece => piece.Until) },
        Value = { steps.Pieces.Select(piece => piece.Value) },
    };

    public static PiecewiseConstant ToPiecewiseConstant(this StepValues steps) => new(steps.Until.Zip(steps.Value));

    /// <summary>
    /// Encodes a fit without its non-finite numbers, such as the spreads of an issuer that defaults immediately.
    /// </summary>
    /// <param name="starts">The number of searches; null unless the model was calibrated.</param>
    public static FitFigures Of(FitReport fit, int? starts)
    {
        IEnumerable<(string Name, double Value)> figures =
            starts is { } count ? fit.Figures.Append(("starts", count)) : fit.Figures;
        return new FitFigures
        {
            Figures =
            {
                from figure in figures
                where double.IsFinite(figure.Value)
                select new Figure { Name = figure.Name, Value = figure.Value },
            },
            Tables = { fit.Tables.Select(Of) },
        };
    }

    /// <summary>Values one trade. A <see cref="PricingException"/> becomes the error of that trade alone.</summary>
    public static ValuedTrade ValueOrError(Func<ValuedTrade> value)
    {
        try
        {
            return value();
        }
        catch (PricingException error)
        {
            return new ValuedTrade { Error = Of(error) };
        }
    }

    /// <summary>Encodes a valuation, with its sensitivities as further measures.</summary>
    /// <exception cref="PricingException">A measure is not finite.</exception>
    public static ValuedTrade Of(Valuation valuation) => new()
    {
        Measures = { valuation.Measures.Concat(valuation.Risk.Select(MeasureOf)).Select(ToFiniteResult).Select(Of) },
        Warnings = { valuation.Warnings.Select(Of) },
        Tables = { valuation.Tables.Select(Of) },
        FailedScenarios = { valuation.FailedScenarios.Select(Of) },
    };

    public static FailedScenario Of(ScenarioFailure failure) =>
        new() { Scenario = failure.Scenario, Cause = failure.Cause };

    /// <summary>The amount that a measure is; null for one that cannot be added across trades.</summary>
    public static AmountKey? AsAmount(this ValuedMeasure measure) =>
        AsAmount(measure.Name, measure.HasBucket ? measure.Bucket : null);

    /// <inheritdoc cref="AsAmount(ValuedMeasure)"/>
    public static AmountKey? AsAmount(string name, string? bucket)
    {
        if (name == Measure.Pv)
            return AmountKey.Pv;

        return Names.All<RiskMeasure>().TryGetValue(name, out var risk) ? new AmountKey(risk, bucket) : null;
    }

    public static AmountName Of(AmountKey key)
    {
        var name = new AmountName();
        if (key.Risk is { } risk)
            name.Risk = (int)risk;
        if (key.Bucket is { } bucket)
            name.Bucket = bucket;

        return name;
    }

    public static AmountKey ToAmountKey(AmountName name) =>
        new(name.HasRisk ? (RiskMeasure)name.Risk : null, name.HasBucket ? name.Bucket : null);

    public static Table ToTable(NumberTable table) =>
        new(table.Name, [.. table.Columns], [.. table.Cells.Chunk(table.Columns.Count)]);

    public static MeasureResult ToResult(ValuedMeasure measure)
    {
        double? stdError = measure.HasStdError ? measure.StdError : null;
        double? gridError = measure.HasGridError ? measure.GridError : null;
        var bucket = measure.HasBucket ? measure.Bucket : null;
        return new MeasureResult(measure.Name, measure.Value, stdError, bucket) { GridError = gridError };
    }

    /// <summary>A measure as a result shows it.</summary>
    /// <exception cref="PricingException">The measure is not finite.</exception>
    public static MeasureResult ToFiniteResult(Measure measure)
    {
        var (name, estimate, gridError, bucket) = measure;
        var stdError = estimate.StdError;
        if (double.IsFinite(estimate.Value + (stdError ?? 0) + (gridError ?? 0)))
            return new MeasureResult(name, estimate.Value, stdError, bucket) { GridError = gridError };

        throw new PricingException(
            "notFinite",
            $"its {name} is not finite: default before it starts is all but certain, " +
            "or the scheme needs shorter steps");
    }

    public static Measure MeasureOf(Sensitivity sensitivity) =>
        new(Names.Of(sensitivity.Measure), sensitivity.Change, Bucket: sensitivity.Bucket);

    public static NumberTable Of(Table table) => new()
    {
        Name = table.Name,
        Columns = { table.Columns },
        Cells = { table.Rows.Where(row => row.All(double.IsFinite)).SelectMany(row => row) },
    };

    private static ValuedMeasure Of(MeasureResult measure)
    {
        var valued = new ValuedMeasure { Name = measure.Name, Value = measure.Value };
        if (measure.StdError is { } stdError)
            valued.StdError = stdError;
        if (measure.GridError is { } gridError)
            valued.GridError = gridError;
        if (measure.Bucket is { } bucket)
            valued.Bucket = bucket;

        return valued;
    }
}
