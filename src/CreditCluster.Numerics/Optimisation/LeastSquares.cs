namespace CreditCluster.Numerics.Optimisation;

/// <summary>
/// Constrained least squares by Powell's augmented Lagrangian method. Each constraint becomes one more square, heavily
/// weighted, whose target is moved from round to round until the constraint holds. MathNet's optimisers take only
/// bounds.
/// </summary>
public static class LeastSquares
{
    /// <summary>The greatest violation at which a constraint counts as satisfied.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>
    /// The violation at which the rounds stop early. Where more constraints are active than there are variables,
    /// convergence is too slow to reach this, and <see cref="Tolerance"/> decides.
    /// </summary>
    private const double TargetViolation = 1e-9;

    private const double InitialWeight = 10;
    private const double MaxWeight = 1e6;
    private const int MaxRounds = 30;

    /// <summary>A search is hopeless above this multiple of another's sum of squares.</summary>
    private const double HopelessFactor = 3;

    /// <summary>
    /// The amount by which a function's value violates its constraint; 0 for a function that is no constraint.
    /// </summary>
    public static double Violation(this FunctionRole role, double value) => role switch
    {
        FunctionRole.Zero => Math.Abs(value),
        FunctionRole.NotNegative => Math.Max(-value, 0),
        _ => 0,
    };

    /// <summary>
    /// Searches for a local minimum of the sum of squares that satisfies the constraints. It gives up between rounds if
    /// it cannot hope to beat another search.
    /// </summary>
    /// <param name="start">The initial guess, within the variables' bounds.</param>
    /// <param name="rival">
    /// Gives the result of another search of the same problem, if any. Called only if one round does not suffice.
    /// </param>
    public static LeastSquaresResult Minimise(
        LeastSquaresProblem problem, double[] start, Func<LeastSquaresResult?> rival, CancellationToken cancellation)
    {
        var roles = problem.Roles;
        var targets = new double[roles.Length];
        var weight = InitialWeight;

        void Penalised(ReadOnlySpan<double> at, Span<double> values)
        {
            problem.Evaluate(at, values);
            for (var i = 0; i < values.Length; i++)
                values[i] = roles[i] == FunctionRole.Small ? values[i] : weight * (values[i] - targets[i]);
        }

        var descent = new LevenbergMarquardt(problem with { Evaluate = Penalised });
        var point = (double[])start.Clone();
        var values = new double[roles.Length];
        var lastViolation = double.PositiveInfinity;
        (double, double)? firstRound = null;
        for (var round = 1; ; round++)
        {
            var convergence = descent.Minimise(point, damping: round == 1 ? 1 : 1e-3, cancellation);
            problem.Evaluate(point, values);
            var sumOfSquares = 0.0;
            var violation = 0.0;
            for (var i = 0; i < values.Length; i++)
            {
                sumOfSquares += roles[i] == FunctionRole.Small ? values[i] * values[i] : 0;
                violation = double.MaxNumber(violation, roles[i].Violation(values[i]));
            }

            firstRound ??= (descent.Sum, violation);
            var result =
                new LeastSquaresResult(convergence, point, sumOfSquares, violation) { FirstRound = firstRound.Value };
            if (convergence == Convergence.Undefined || violation <= TargetViolation)
                return result;

            if (weight > MaxWeight || round == MaxRounds)
                return violation <= Tolerance ? result : result with { Convergence = Convergence.Infeasible };

            if (rival() is { Convergence: Convergence.Converged } other && IsHopeless(result, other))
                return result with { Convergence = Convergence.Unfinished };

            // A target is the constraint's Lagrange multiplier over the squared weight.
            var growth = violation > lastViolation / 30 ? 10 : 1;
            for (var i = 0; i < targets.Length; i++)
            {
                var moved = targets[i] - values[i];
                targets[i] = (roles[i] == FunctionRole.Zero ? moved : Math.Max(moved, 0)) / (growth * growth);
            }

            weight *= growth;
            lastViolation = violation;
        }
    }

    /// <summary>
    /// Whether a search that still violates its constraints is far above a rival, or has ended its first round where
    /// the rival did, and so would only repeat it. Meeting the constraints tends to raise the sum further.
    /// </summary>
    private static bool IsHopeless(LeastSquaresResult search, LeastSquaresResult rival)
    {
        var (sum, violation) = rival.FirstRound;
        var repeatsRival = Math.Abs(search.FirstRound.Sum - sum) < 1e-4 * sum
            && Math.Abs(search.FirstRound.Violation - violation) < 0.02 * violation;
        return repeatsRival || search.SumOfSquares > HopelessFactor * rival.SumOfSquares;
    }
}
