using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// Control variates that are the survival weight times 1, times p = exp(−B (y − E[y])), and times calls and puts on p
/// at a ladder of strikes. B is small, so p is nearly linear in the state y, and a linear combination of them is a
/// linear spline, which follows any payoff of the state around its kinks. Their means come from the model's transform.
/// </summary>
/// <remarks>
/// The strikes follow from the model alone, and not from any trade. Beyond the last strike the spline is linear, so a
/// path with many jumps leaves no large residual.
/// </remarks>
internal sealed class StateOptionControls : IControlVariate
{
    /// <summary>B times the standard deviation of the state, or times the mean jump if that is larger.</summary>
    private const double RelativeSlope = 1.0 / 32;

    /// <summary>The most that B times the mean state may be, so that exp(B E[y]) does not overflow.</summary>
    private const double MaxExponent = 30;

    /// <summary>
    /// The least that an option must pay over all the pilot paths, in standard deviations of p. It then pays on some
    /// ten of them, which is enough to fit its coefficient.
    /// </summary>
    private const double MinPilotPayoff = 6;

    /// <summary>The states at the strikes, in standard deviations from the mean.</summary>
    private static readonly double[] Ladder =
        [-2, -1.5, -1.1, -0.8, -0.55, -0.3, -0.05, 0.2, 0.5, 0.85, 1.25, 1.75, 2.4, 3.2, 4.2];

    private readonly double slope;
    private readonly double stateMean;

    /// <summary>The mean of the weight times p.</summary>
    private readonly double linearMean;

    private readonly Option[] options;

    /// <param name="strikes">The states at the strikes that are tried, in standard deviations from the mean.</param>
    /// <param name="minMean">The least mean of an option that is kept, in standard deviations of p.</param>
    private StateOptionControls(
        StateDistribution distribution, double standardDeviation, double meanJump, double[] strikes, double minMean)
    {
        stateMean = distribution.Mean;
        slope = Math.Min(RelativeSlope / Math.Max(standardDeviation, meanJump), MaxExponent / Math.Abs(stateMean));
        linearMean = Elementary.Exp(distribution.LogTransform(slope) + slope * stateMean);
        options =
        [
            .. from distance in strikes
               let option = OptionAt(stateMean + distance * standardDeviation, distribution)
               where option.Mean >= minMean * slope * standardDeviation
               select option,
        ];
    }

    public int Rows => 2 + options.Length;

    /// <summary>The control variates for a distribution of the state.</summary>
    /// <param name="pilotPaths">The number of paths on which the options' coefficients are fitted.</param>
    /// <returns>Null if the state is almost deterministic.</returns>
    public static StateOptionControls? Of(StateDistribution distribution, double meanJump, int pilotPaths) =>
        StandardDeviationOf(distribution) is { } deviation
            ? new StateOptionControls(distribution, deviation, meanJump, Ladder, MinPilotPayoff / pilotPaths)
            : null;

    /// <summary>The same without the calls and puts, for a payoff that is nearly linear in the state.</summary>
    public static StateOptionControls? WithoutOptions(StateDistribution distribution, double meanJump) =>
        StandardDeviationOf(distribution) is { } deviation
            ? new StateOptionControls(distribution, deviation, meanJump, strikes: [], minMean: 0)
            : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(Observation observation, ReadOnlySpan<Row> values)
        where T : unmanaged, ILanes<T>
    {
        var states = observation.State!.As<T>();
        var weights = observation.Weight.As<T>();

        // The second row holds p until the options have used it.
        var underlying = values[1].As<T>();
        for (var i = 0; i < underlying.Length; i++)
            underlying[i] = Elementary.Exp(slope * (stateMean - states[i]));

        for (var k = 0; k < options.Length; k++)
        {
            var controls = values[2 + k].As<T>();
            T sign = options[k].Sign;
            T offset = -options[k].Sign * options[k].Strike;
            T negatedMean = -options[k].Mean;
            for (var i = 0; i < controls.Length; i++)
                controls[i] = T.Fma(weights[i], Elementary.AtLeast(T.Fma(sign, underlying[i], offset), 0), negatedMean);
        }

        var constants = values[0].As<T>();
        for (var i = 0; i < constants.Length; i++)
        {
            constants[i] = weights[i] - 1;
            underlying[i] = T.Fma(weights[i], underlying[i], -linearMean);
        }
    }

    /// <summary>The standard deviation of the state; null if it is almost 0.</summary>
    private static double? StandardDeviationOf(StateDistribution distribution)
    {
        // For a small u, ln E[exp(−u y)] ≈ −u E[y] + ½u² Var[y].
        var probe = 0.01 / (Math.Abs(distribution.Mean) + 0.01);
        var curvature = 2 * (distribution.LogTransform(probe) + probe * distribution.Mean);
        return curvature > 1e-12 ? Math.Sqrt(curvature) / probe : null;
    }

    /// <summary>
    /// The option that pays on the far side of a state from the mean. Its mean is given as 0 if it cannot be found.
    /// </summary>
    private Option OptionAt(double state, StateDistribution distribution)
    {
        var isAbove = state > stateMean;
        var sign = isAbove ? -1 : 1;
        var strike = Elementary.Exp(slope * (stateMean - state));
        if (state <= distribution.Range.Lowest)
            return new Option(sign, strike, Mean: 0);

        ExponentialTerm[] payoff = [new(sign * Elementary.Exp(slope * stateMean), slope), new(-sign * strike, Rate: 0)];
        try
        {
            return new Option(sign, strike, distribution.TailExpectation(payoff, state, isAbove));
        }
        catch (PricingException)
        {
            return new Option(sign, strike, Mean: 0);
        }
    }

    /// <summary>The payoff (Sign × (p − Strike))⁺, and its mean over the weighted paths.</summary>
    private readonly record struct Option(double Sign, double Strike, double Mean);
}
