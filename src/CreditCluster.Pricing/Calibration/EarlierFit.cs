using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Calibration;

/// <summary>The outcome of an earlier calibration, from which a search can start.</summary>
public sealed record EarlierFit(Parameter[] Parameters, FitErrors Errors)
{
    /// <summary>Whether the model has the same parameters, by name.</summary>
    public bool IsOf(CreditModel model) =>
        Parameters.Length == model.Parameters.Length
        && Array.TrueForAll(model.Parameters, own => Array.Exists(Parameters, earlier => earlier.Name == own.Name));
}

/// <summary>How far a model was from its quotes. Each error is 0 where there were no such quotes.</summary>
/// <param name="Prices">The sum of the squared relative errors of the unshifted spreads, or of the caps.</param>
/// <param name="Volatilities">The sum of the squared relative errors of the implied volatilities.</param>
/// <param name="Probabilities">The root mean square error of the default probabilities.</param>
public sealed record FitErrors(double Prices, double Volatilities, double Probabilities);
