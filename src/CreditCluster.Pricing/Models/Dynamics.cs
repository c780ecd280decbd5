using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Models;

/// <summary>What a one-factor model offers the pricing methods, for one issuer.</summary>
internal abstract class Dynamics
{
    /// <summary>Today's survival curve in the model.</summary>
    public abstract SurvivalCurve Survival { get; }

    /// <summary>The times at which a parameter changes. A simulated step never spans one.</summary>
    public virtual IEnumerable<double> Knots => [];

    /// <summary>What is added to the model's own intensity to reprice the quotes; null where nothing is.</summary>
    public virtual IntensityShift? Shift => null;

    /// <summary>The first time later than <paramref name="time"/> at which survival from some state is not smooth, or infinity.</summary>
    public virtual double KnotAfter(double time) => Survival.KnotAfter(time);

    public virtual IEnumerable<Warning> Warnings(double horizon) => [];

    /// <summary>What the model has to say about itself up to the horizon, beside its fit to the quotes.</summary>
    public virtual IEnumerable<(string Name, double Value)> Figures(double horizon) => [];

    public virtual string? Objection(Scheme scheme, double horizon) => null;

    /// <summary>What is doubtful about simulating it in steps of this length.</summary>
    public virtual IEnumerable<Warning> StepWarnings(double step) => [];

    /// <summary>With each path weighted by its survival.</summary>
    public virtual double MeanState(double time) => 0;

    /// <summary>The probability of surviving to <paramref name="to"/>, seen from <paramref name="from"/> with no default so far.</summary>
    public abstract Affine ConditionalSurvival(double from, double to);

    /// <summary>ln E[exp(−scale ∫λ)] from today.</summary>
    public abstract double LogScaledSurvival(double time, double scale);

    /// <summary>An option's present value where interest rates are certain.</summary>
    public abstract double Value(Option option, DiscountCurve discount);

    /// <summary>Does once what all blocks of paths share.</summary>
    public abstract IFactor PreparePaths(Timeline timeline, Scheme scheme);
}

/// <summary>The function exp(A − B y) of the state y.</summary>
internal readonly record struct Affine(double A, double B)
{
    public double LogAt(double state) => A - B * state;
}
