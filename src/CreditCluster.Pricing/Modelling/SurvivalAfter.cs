namespace CreditCluster.Pricing.Modelling;

/// <summary>The probability of surviving to each of some times, seen from today and from a date before them.</summary>
/// <param name="Today">Today's probability for each time.</param>
/// <param name="Coefficients">
/// For each time, the c in c·exp(−B y): today's probability of reaching the date, times that of going on to the time
/// from the state y.
/// </param>
/// <param name="Rates">For each time, that B.</param>
internal sealed record SurvivalAfter(double[] Today, double[] Coefficients, double[] Rates);
