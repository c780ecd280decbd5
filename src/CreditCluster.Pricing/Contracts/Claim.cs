using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>A random amount whose present value a contract needs. Pricing methods know claims, and no contracts.</summary>
internal abstract record Claim;

/// <summary>The right to exchange one leg for another at <paramref name="Expiry"/>. An earlier default ends it.</summary>
internal sealed record Option(double Expiry, Leg Received, Leg Given) : Claim
{
    public Leg Underlying => Received + -1 * Given;

    public Option Opposite => new(Expiry, Given, Received);
}

/// <summary>A leg that is taken on a date whatever it is then worth: an option less its opposite.</summary>
internal sealed record Obligation(double Date, Leg Leg) : Claim;

/// <summary>The right to take one of several legs, each on its own date. A default ends it, and so may a barrier.</summary>
/// <param name="Decisions">In order of time.</param>
internal sealed record ExerciseRight(Decision[] Decisions) : Claim;

/// <summary>What happens to an <see cref="ExerciseRight"/> on one date.</summary>
/// <param name="Barrier">The right ends if this leg is then worth nothing or more. It is looked at first.</param>
/// <param name="Exercise">What the holder may take.</param>
internal readonly record struct Decision(double Date, Leg? Barrier, Leg? Exercise);

/// <summary>Premium at a rate that is fixed anew for each period.</summary>
internal sealed record FloatingLeg(Fixing[] Fixings, double Cap) : Claim;

/// <summary>On its date, the rate for <paramref name="Period"/> is fixed at the ratio of the other two legs' values.</summary>
internal readonly record struct Fixing(double Date, Leg Protection, Leg Annuity, Leg Period);

/// <summary>
/// A position that is closed on the first date on which it is worth more than the trigger, or the first after a default. It has three
/// values: what it then exceeds 1 by, an annuity until then, and the chance that it is closed.
/// </summary>
/// <param name="Marks">In order of time. The last is the end.</param>
/// <param name="OnDefault">The mean of that excess after a default.</param>
internal sealed record StopLoss(Mark[] Marks, double Trigger, double OnDefault) : Claim;

/// <param name="Position">What is left of it then; null if nothing is.</param>
internal readonly record struct Mark(double Date, Leg? Position);

/// <summary>Payments that keep the recovered share x of their value at a default, and so are discounted at r + (1 − x)λ.</summary>
internal sealed record FractionalLoss(Payment[] Payments, Recovery Recovery) : Claim;

/// <summary>Cash flows that depend on nothing but the time of default.</summary>
internal sealed record Leg(Payment[] Payments, Accrual[] Accruals) : Claim
{
    public static Leg operator +(Leg left, Leg right) =>
        new([.. left.Payments, .. right.Payments], [.. left.Accruals, .. right.Accruals]);

    public static Leg operator *(double scale, Leg leg) => new(
        Array.ConvertAll(leg.Payments, payment => payment with { Amount = scale * payment.Amount }),
        Array.ConvertAll(leg.Accruals, a => new Accrual(a.From, a.To, scale * a.AtDefault, scale * a.Growth, scale * a.Running)));

    /// <summary>Worth the chance of no default up to a time, because a payment made today is not discounted.</summary>
    public static Leg Survival(double time) => new([new Payment(time, Paid: 0, Amount: 1)], []);

    /// <summary>Pays 1 at the moment of a default between two times.</summary>
    public static Leg AtDefault(double from, double to) => new([], [new Accrual(from, to, AtDefault: 1)]);

    /// <summary>The part that default up to <paramref name="time"/> decides, and the rest.</summary>
    public (Leg Early, Leg Late) Split(double time)
    {
        var early = Accruals.Where(a => a.From < time).Select(a => a with { To = Math.Min(a.To, time) });
        var late = Accruals.Where(a => a.To > time)
            .Select(a => a.From < time ? a with { From = time, AtDefault = a.DueOnDefault(time) } : a);
        return (
            new Leg(Array.FindAll(Payments, payment => payment.Observed <= time), [.. early]),
            new Leg(Array.FindAll(Payments, payment => payment.Observed > time), [.. late]));
    }
}

/// <summary>An amount due at <paramref name="Paid"/> if the issuer has survived to <paramref name="Observed"/>.</summary>
internal readonly record struct Payment(double Observed, double Paid, double Amount)
{
    /// <summary>Random interest rates count up to here. A later payment is discounted from here on today's curve.</summary>
    public double Fixed => Math.Min(Observed, Paid);
}

/// <summary>What can fall due at any moment of a period.</summary>
/// <param name="AtDefault">Paid at the moment of a default at <paramref name="From"/>.</param>
/// <param name="Growth">What that payment grows by in a year.</param>
/// <param name="Running">Paid continuously, by the year, until default.</param>
internal readonly record struct Accrual(double From, double To, double AtDefault = 0, double Growth = 0, double Running = 0)
{
    public double DueOnDefault(double time) => AtDefault + Growth * (time - From);
}
