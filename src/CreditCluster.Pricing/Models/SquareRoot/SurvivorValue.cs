using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Formulas;
using MathNet.Numerics.RootFinding;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// The present value of a pool option's leg on a name that has survived to expiry, as a falling function
/// g(y) = Σ c·exp(−B y) of the state y ≥ 0.
/// </summary>
internal sealed class SurvivorValue(ExponentialTerm[] terms)
{
    /// <summary>No exercise boundary is sought above this state, at which default is a matter of days.</summary>
    private const double HighestState = 100;

    public ExponentialTerm[] Terms => terms;

    public double At(double state)
    {
        var sum = 0.0;
        foreach (var term in terms)
            sum += term.At(state);

        return sum;
    }

    /// <summary>−d ln g/dy.</summary>
    public double DecayAt(double state) => terms.Sum(term => term.Rate * term.At(state)) / At(state);

    /// <summary>The state at which g(y) exp(−decay × y) falls to a positive level; 0 if it starts below it.</summary>
    /// <exception cref="PricingException">It does not fall so far.</exception>
    public double StateAt(double level, double decay = 0)
    {
        double Excess(double state) => At(state) * Elementary.Exp(-decay * state) - level;

        if (Excess(0) <= 0)
            return 0;

        var upper = 0.1;
        while (Excess(upper) > 0 && upper < HighestState)
            upper *= 4;

        return Brent.TryFindRoot(Excess, 0, upper, 1e-14, maxIterations: 200, out var root)
            ? root
            : throw FourierContour.NoConvergence();
    }

    /// <summary>
    /// The same function with few terms, for states up to a bound: exp(−B y) is interpolated in B, on pieces over which
    /// B y changes by at most 1.
    /// </summary>
    public SurvivorValue Condensed(double highestState)
    {
        const int NodesPerPiece = 8;
        var maxRate = terms.Max(term => term.Rate);
        var pieces = Math.Ceiling(maxRate * highestState);
        if (!(pieces >= 1 && pieces * NodesPerPiece < terms.Length))
            return this;

        var nodes = new ChebyshevNodes(Enumerable.Range(0, (int)pieces + 1).Select(end => maxRate * end / pieces));
        var coefficients = nodes.Condense(terms.Select(term => (term.Rate, term.Coefficient)));
        return new SurvivorValue([.. coefficients.Zip(nodes.Times, (c, rate) => new ExponentialTerm(c, rate))]);
    }
}
