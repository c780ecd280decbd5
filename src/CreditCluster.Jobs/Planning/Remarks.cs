using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Planning;

/// <summary>Puts what the pricers say into the form that units return.</summary>
internal static class Remarks
{
    public static Remark Of(Warning warning) => new() { Code = warning.Code, Message = warning.Message };

    public static Remark Of(PricingException error) => new() { Code = error.Code, Message = error.Message };

    /// <summary>A trade that cannot be valued, or whose value is no number, becomes an error of its own.</summary>
    public static ValuedTrade Attempt(Func<Valuation> value)
    {
        try
        {
            var valuation = value();
            return new ValuedTrade { Measures = { valuation.Measures.Select(Finite) }, Warnings = { valuation.Warnings.Select(Of) } };
        }
        catch (PricingException error)
        {
            return new ValuedTrade { Error = Of(error) };
        }
    }

    private static ValuedMeasure Finite(Measure measure)
    {
        var valued = new ValuedMeasure { Name = measure.Name, Value = measure.Estimate.Value };
        if (measure.Estimate.StdError is { } error)
            valued.StdError = error;

        return double.IsFinite(valued.Value) && double.IsFinite(valued.StdError)
            ? valued
            : throw new PricingException(
                "notFinite",
                $"its {measure.Name} is not finite: default before it starts is all but certain, or the scheme needs shorter steps");
    }
}
