namespace CreditCluster.Numerics.Optimisation;

/// <summary>How a least-squares search ended, from best to worst.</summary>
public enum Convergence
{
    Converged,

    /// <summary>The search reached its limit of iterations while still making progress, or was given up.</summary>
    Unfinished,

    /// <summary>The search ended with a constraint violated.</summary>
    Infeasible,

    /// <summary>
    /// The functions are undefined at the starting point, or next to a point that the search reached.
    /// </summary>
    Undefined,
}

/// <summary>The point at which a least-squares search ended, and how good that point is.</summary>
/// <param name="Violation">The greatest violation of any constraint.</param>
public sealed record LeastSquaresResult(Convergence Convergence, double[] Point, double SumOfSquares, double Violation)
{
    /// <summary>
    /// The sum of squares with the constraints' penalties, and the violation, at the end of the search's first round.
    /// </summary>
    internal (double Sum, double Violation) FirstRound { get; init; }
}
