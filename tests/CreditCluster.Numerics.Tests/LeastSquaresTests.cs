using CreditCluster.Numerics.Optimisation;
using CsCheck;

namespace CreditCluster.Numerics.Tests;

/// <summary>Each problem's answer is known by hand.</summary>
public sealed class LeastSquaresTests
{
    private static readonly Variable Wide = new(-10, 10, Scale: 1);

    [Fact]
    public void Rosenbrocks_valley_is_followed_to_its_end() =>
        AssertFinds([1, 1], Solve([Wide, Wide], [FunctionRole.Small, FunctionRole.Small], (x, y) => [100 * (y - x * x), 1 - x], -1.2, 1));

    [Fact]
    public void A_bound_is_met_exactly()
    {
        var result = Solve(
            [Wide with { Upper = 0.3 }, Wide], [FunctionRole.Small, FunctionRole.Small], (x, y) => [10 * (y - x * x), 1 - x], -1.2, 1);

        Assert.Equal(0.3, result.Point[0]);
        AssertFinds([0.3, 0.09], result);
    }

    [Fact]
    public void The_nearest_point_of_a_circle_or_a_disc_is_found() => Gen.Select(Gen.Double[0.2, 3], Gen.Double[0.2, 3], Gen.Bool).ForAll(
        100, drawn =>
    {
        var (a, b, isDisc) = drawn;
        var scale = isDisc ? Math.Max(double.Hypot(a, b), 1) : double.Hypot(a, b);
        FunctionRole[] demands = [FunctionRole.Small, FunctionRole.Small, isDisc ? FunctionRole.NotNegative : FunctionRole.Zero];

        AssertFinds([a / scale, b / scale], Solve([Wide, Wide], demands, (x, y) => [x - a, y - b, 1 - x * x - y * y], 2, -1));
    });

    [Fact]
    public void Constraints_that_exclude_each_other_are_reported()
    {
        var result = Solve(
            [Wide, Wide], [FunctionRole.Small, FunctionRole.NotNegative, FunctionRole.NotNegative], (x, y) => [y, x - 2, 1 - x], 0, 1);

        Assert.Equal(Convergence.Infeasible, result.Convergence);

        // Halfway between x ≥ 2 and x ≤ 1, each is broken least.
        Near.Absolute(0.5, result.Violation, 1e-6);
    }

    [Fact]
    public void A_start_where_the_functions_have_no_value_is_reported() =>
        Assert.Equal(Convergence.Undefined, Solve([Wide, Wide], [FunctionRole.Small], (x, y) => [Math.Sqrt(x) + y], -1, 0).Convergence);

    [Fact]
    public void A_step_into_a_region_with_no_value_is_taken_back() =>
        AssertFinds([0.01, 0], Solve([Wide, Wide], [FunctionRole.Small, FunctionRole.Small], (x, y) => [Math.Log(100 * x), y], 5, 1));

    [Theory]
    [InlineData(0.3, 0.3)]
    [InlineData(-1, 0)]
    [InlineData(5, 2)]
    public void Golden_section_finds_the_least_value_inside_its_interval(double valley, double expected) =>
        Near.Absolute(expected, GoldenSection.Minimum(x => Math.Abs(x - valley), 0, 2).Place, 4e-5);

    private static LeastSquaresResult Solve(
        Variable[] variables, FunctionRole[] demands, Func<double, double, double[]> f, params double[] start) =>
        LeastSquares.Minimise(
            new LeastSquaresProblem(variables, demands, (point, values) => f(point[0], point[1]).CopyTo(values)),
            start,
            rival: () => null,
            CancellationToken.None);

    private static void AssertFinds(double[] expected, LeastSquaresResult result)
    {
        Assert.Equal(Convergence.Converged, result.Convergence);
        Assert.All(expected.Zip(result.Point), pair => Near.Absolute(pair.First, pair.Second, 1e-4));
    }
}
