namespace CreditCluster.Numerics.Algebra;

/// <summary>Solves Σ c·exp(−b y) = 0 by Halley's method, which takes two or three steps if the sum is smooth.</summary>
public static class ExponentialRoot
{
    private const int MaxSteps = 8;

    /// <summary>The error after a step of relative size ε is about ε³.</summary>
    private const double LastStep = 3e-6;

    /// <summary>The root that the method reaches from a guess; NaN if it reaches none in a few steps.</summary>
    /// <param name="terms">Receives each term c·exp(−b y) at the root.</param>
    public static double Near(
        double guess, ReadOnlySpan<double> coefficients, ReadOnlySpan<double> rates, Span<double> terms)
    {
        var root = guess;
        for (var steps = 0; steps < MaxSteps; steps++)
        {
            SpanMath.Scale(terms, -root, rates);
            SpanMath.Exp(terms);
            var value = 0.0;
            var slope = 0.0;
            var curvature = 0.0;
            var greatestRate = 0.0;
            for (var i = 0; i < terms.Length; i++)
            {
                terms[i] *= coefficients[i];
                value += terms[i];
                slope -= rates[i] * terms[i];
                curvature += rates[i] * rates[i] * terms[i];
                greatestRate = double.MaxNative(greatestRate, Math.Abs(rates[i]));
            }

            // Halley's step is also short near an extremum, and Newton's is not.
            var newtonStep = -value / slope;
            var step = newtonStep / (1 + newtonStep * curvature / (2 * slope));
            root += step;
            if (!(Math.Abs(newtonStep) * greatestRate < LastStep))
                continue;

            for (var i = 0; i < terms.Length; i++)
                terms[i] *= 1 - rates[i] * step * (1 - rates[i] * step / 2);

            return root;
        }

        return double.NaN;
    }
}
