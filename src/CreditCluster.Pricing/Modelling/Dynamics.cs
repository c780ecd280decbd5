using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Modelling;

/// <summary>A credit model fitted to one issuer, as the pricing methods use it.</summary>
internal abstract class Dynamics
{
    /// <summary>Today's survival curve in the model.</summary>
    public abstract SurvivalCurve Survival { get; }

    /// <summary>The times at which a parameter changes. A simulated time step never spans such a time.</summary>
    public virtual IEnumerable<double> Knots => [];

    /// <summary>
    /// The deterministic shift that is added to the model's own intensity to reprice the quotes; null if there is none.
    /// </summary>
    public virtual IntensityShift? Shift => null;

    /// <summary>
    /// True if survival on one path is near 0 or 1, as in first-passage and copula models; false for an intensity.
    /// </summary>
    public virtual bool HasBinarySurvival => false;

    /// <summary>The number of Poisson jumps in a year, and their mean size.</summary>
    public virtual (double Rate, double Mean) Jumps => (0, 0);

    public bool HasJumps => Jumps is { Rate: > 0, Mean: > 0 };

    /// <summary>Whether a change of the issuer's curve changes the simulated paths, and not only the shift.</summary>
    public virtual bool PathsDependOnCurve => false;

    /// <summary>Whether <see cref="ValueOn"/> builds a table, which takes far more memory than a formula.</summary>
    public virtual bool TabulatesValues => false;

    /// <summary>The names of the one or two state variables.</summary>
    public virtual string[] StateNames => ["state"];

    /// <summary>What is added to each state variable, as the paths hold it, before it is reported.</summary>
    public virtual double[] StateOffsets(double time) => [0];

    /// <summary>Whether normal variates drive the paths under this scheme.</summary>
    public virtual bool TakesNormals(Scheme scheme) => true;

    /// <summary>Warnings about the fitted model between today and <paramref name="horizon"/>.</summary>
    public virtual IEnumerable<Warning> Warnings(double horizon) => [];

    /// <summary>Named diagnostics of the model up to the horizon, reported beside its fit to the quotes.</summary>
    public virtual IEnumerable<(string Name, double Value)> Diagnostics(double horizon) => [];

    /// <summary>The reason why the scheme cannot simulate these dynamics up to the horizon; null if it can.</summary>
    public virtual string? SchemeError(Scheme scheme, double horizon) => null;

    /// <summary>Warnings about simulating these dynamics in time steps of the given length.</summary>
    public virtual IEnumerable<Warning> StepWarnings(double step) => [];

    /// <summary>
    /// ln E[exp(−scale ∫λ)] from today. Where the model has no stochastic intensity, λ is its curve's hazard rate.
    /// </summary>
    public virtual double LogScaledSurvival(double time, double scale) => scale * Survival.LogProbability(time);

    /// <summary>A European option's present value under deterministic interest rates.</summary>
    public abstract double Value(EuropeanOption option, DiscountCurve discount);

    /// <summary>The present value of an option on a pool of names that all have this intensity.</summary>
    public virtual double Value(PoolOption option, DiscountCurve discount) =>
        throw new NotSupportedException("this model has no closed form for an option on a pool");

    /// <summary>A leg's value on a future date as a function of the state, under deterministic rates.</summary>
    public abstract StateValue ValueOn(double date, Leg leg, DiscountCurve discount);

    /// <summary>Precomputes what all blocks of paths on this time grid share.</summary>
    public abstract IFactor PreparePaths(TimeGrid timeGrid, Scheme scheme);

    /// <summary>
    /// Whether the model's closed forms are the true means of its simulated paths up to the date. If not, they cannot
    /// serve as the means of control variates.
    /// </summary>
    public virtual bool PathsMatchClosedForms(double date) => true;

    /// <summary>The control variates for a payoff that depends on the state on this date.</summary>
    /// <param name="pilotPaths">The number of paths on which their coefficients are fitted.</param>
    public virtual IEnumerable<IControlVariate> StateControls(double date, int pilotPaths) => [];

    /// <summary>
    /// The control variates on this date for a leg. The path's weight is not among them, because its mean is the leg's
    /// own closed form.
    /// </summary>
    public virtual IEnumerable<IControlVariate> LegControls(double date) => [];
}
