namespace CreditCluster.Numerics.Optimisation;

/// <summary>
/// The Levenberg-Marquardt method for a sum of squares within bounds. A function that must not be negative counts in
/// the sum only while it is negative.
/// </summary>
/// <remarks>
/// Each step is solved again with a correction for the curvature that the step met, so that the search follows a narrow
/// curved valley in which the plain method would take tiny steps (Transtrum and Sethna, 2012).
/// </remarks>
internal sealed class LevenbergMarquardt
{
    private const int MaxIterations = 400;
    private const int MaxCorrections = 3;

    /// <summary>
    /// The search has converged when this many iterations together lower the sum of squares by less than
    /// <see cref="MinRelativeGain"/> of the sum plus <see cref="MinAbsoluteGain"/>.
    /// </summary>
    private const int ProgressWindow = 5;
    private const double MinRelativeGain = 1e-5;

    /// <summary>A fall in the sum of squares that is too small for any quote to show.</summary>
    private const double MinAbsoluteGain = 1e-13;

    /// <summary>
    /// The search has also converged after a step, if no step of any length promised more than this share of the sum.
    /// </summary>
    private const double LastRelativeGain = 1e-9;

    /// <summary>A step that promised less than this share of the sum, and failed, has met rounding error.</summary>
    private const double RoundingRelativeGain = 1e-11;

    private const double MinDamping = 1e-9;
    private const double MaxDamping = 1e9;

    /// <summary>The relative bump of a variable in the finite differences of the Jacobian.</summary>
    private const double RelativeBump = 1e-6;

    private readonly Variable[] variables;
    private readonly ResidualFunction evaluate;
    private readonly bool[] isOneSided;
    private readonly BoundedStepSolver solver;
    private readonly double[] step;
    private readonly double[] undampedStep;
    private readonly double[] modelValues;
    private readonly Iterate trial;
    private readonly Iterate best;
    private readonly Iterate current;

    public LevenbergMarquardt(LeastSquaresProblem problem)
    {
        variables = problem.Variables;
        evaluate = problem.Evaluate;
        isOneSided = Array.ConvertAll(problem.Roles, role => role == FunctionRole.NotNegative);
        solver = new BoundedStepSolver(variables.Length, isOneSided);
        step = new double[variables.Length];
        undampedStep = new double[variables.Length];
        modelValues = new double[isOneSided.Length];
        trial = NewIterate();
        best = NewIterate();
        current = NewIterate();

        Iterate NewIterate() => new(new double[variables.Length], new double[isOneSided.Length]);
    }

    /// <summary>The sum of squares at the point last reached.</summary>
    public double Sum => current.Sum;

    /// <summary>Iterates to a local minimum.</summary>
    /// <param name="point">The starting point, which is overwritten by the point reached.</param>
    /// <param name="damping">The initial damping. A higher value gives shorter steps.</param>
    public Convergence Minimise(double[] point, double damping, CancellationToken cancellation)
    {
        point.CopyTo(current.Point, 0);
        Evaluate(current);
        List<double> sums = [current.Sum];
        while (sums.Count <= MaxIterations)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!TryLinearise())
                return Convergence.Undefined;

            if (!TryAdvance(ref damping, out var isLast))
                return Convergence.Converged;

            current.Point.CopyTo(point, 0);
            sums.Add(current.Sum);
            var hasStalled = sums.Count > ProgressWindow
                && sums[^(ProgressWindow + 1)] - current.Sum < MinRelativeGain * current.Sum + MinAbsoluteGain;
            if (current.Sum < MinAbsoluteGain || hasStalled || isLast)
                return Convergence.Converged;
        }

        return Convergence.Unfinished;
    }

    private double SumOfSquares(double[] values)
    {
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
            sum += isOneSided[i] && values[i] > 0 ? 0 : values[i] * values[i];

        return sum;
    }

    private void Evaluate(Iterate iterate)
    {
        evaluate(iterate.Point, iterate.Values);
        iterate.Sum = SumOfSquares(iterate.Values);
    }

    private double Magnitude(int variable) => Math.Max(Math.Abs(current.Point[variable]), variables[variable].Scale);

    /// <summary>
    /// Gives the step solver the Jacobian at the current point, by finite differences, and the bounds of the step.
    /// </summary>
    /// <returns>False if the sum of squares or a derivative is not finite.</returns>
    private bool TryLinearise()
    {
        for (var j = 0; j < variables.Length; j++)
        {
            var x = current.Point[j];
            solver.LowerBounds[j] = variables[j].Lower - x;
            solver.UpperBounds[j] = variables[j].Upper - x;
            var bump = RelativeBump * Math.Max(Math.Abs(x), variables[j].Scale / 100);
            trial.CopyFrom(current);
            trial.Point[j] += bump <= solver.UpperBounds[j] ? bump : -bump;
            Evaluate(trial);
            for (var i = 0; i < modelValues.Length; i++)
            {
                var change = trial.Values[i] - current.Values[i];
                solver.Jacobian[i * variables.Length + j] = change / (trial.Point[j] - x);
            }
        }

        return double.IsFinite(current.Sum) && Array.TrueForAll(solver.Jacobian, double.IsFinite);
    }

    /// <summary>Moves to a point with a lower sum of squares, raising the damping until a step succeeds.</summary>
    /// <param name="isLast">Whether the point was already a minimum, to <see cref="LastRelativeGain"/>.</param>
    /// <returns>False if no step, however short, lowers the sum.</returns>
    private bool TryAdvance(ref double damping, out bool isLast)
    {
        isLast = false;
        for (; damping < MaxDamping; damping *= 4)
        {
            var predictedGain = Solve(damping, step);
            if (predictedGain <= 1e-15 * current.Sum)
                return false;

            var leastGain = LastRelativeGain * current.Sum;
            isLast = predictedGain < leastGain && Solve(MinDamping, undampedStep) < leastGain;
            SetDamping(damping);
            var gainRatio = TryStepWithCorrections(predictedGain);
            if (gainRatio > 0)
            {
                var dampingFactor = gainRatio switch
                {
                    > 0.75 => 0.3,
                    > 0.25 => 1,
                    _ => 2,
                };
                damping = Math.Max(damping * dampingFactor, MinDamping);
                current.CopyFrom(best);
                return true;
            }

            if (isLast || predictedGain < RoundingRelativeGain * current.Sum)
                return false;
        }

        return false;
    }

    private void SetDamping(double damping)
    {
        for (var j = 0; j < variables.Length; j++)
            solver.Damping[j] = damping / Magnitude(j);
    }

    /// <summary>Finds the step for a damping, and returns the fall in the sum that the linear model predicts.</summary>
    private double Solve(double damping, double[] solution)
    {
        SetDamping(damping);
        solver.Solve(current.Values, solution);
        for (var i = 0; i < modelValues.Length; i++)
            modelValues[i] = current.Values[i] + solver.PredictedChange(i, solution);

        return current.Sum - SumOfSquares(modelValues);
    }

    /// <summary>Tries the step, and corrects it for curvature as long as that lowers the sum of squares.</summary>
    /// <returns>The gain ratio of the best trial: its fall in the sum over the predicted fall.</returns>
    private double TryStepWithCorrections(double predictedGain)
    {
        best.Sum = double.PositiveInfinity;
        for (var corrections = 0; ; corrections++)
        {
            // A step to a bound ends exactly on the bound, whatever the rounding.
            for (var j = 0; j < step.Length; j++)
            {
                if (step[j] <= solver.LowerBounds[j])
                    trial.Point[j] = variables[j].Lower;
                else if (step[j] >= solver.UpperBounds[j])
                    trial.Point[j] = variables[j].Upper;
                else
                    trial.Point[j] = current.Point[j] + step[j];
            }

            Evaluate(trial);
            if (!(trial.Sum < best.Sum))
                break;

            best.CopyFrom(trial);
            if (corrections == MaxCorrections || current.Sum - best.Sum > 0.75 * predictedGain)
                break;

            for (var i = 0; i < modelValues.Length; i++)
                modelValues[i] = trial.Values[i] - solver.PredictedChange(i, step);

            solver.Solve(modelValues, step);
        }

        return (current.Sum - best.Sum) / predictedGain;
    }

    /// <summary>A point, with the functions' values and their sum of squares there.</summary>
    private sealed record Iterate(double[] Point, double[] Values)
    {
        public double Sum { get; set; }

        public void CopyFrom(Iterate other)
        {
            other.Point.CopyTo(Point, 0);
            other.Values.CopyTo(Values, 0);
            Sum = other.Sum;
        }
    }
}
