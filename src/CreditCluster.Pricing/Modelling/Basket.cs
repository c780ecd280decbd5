using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Modelling;

/// <summary>
/// The issuers that a portfolio trade refers to. Those that have not defaulted are all under one portfolio model.
/// </summary>
public sealed class Basket
{
    private readonly Constituent[] defaulted;

    /// <summary>Makes a basket of issuers with their notionals.</summary>
    /// <param name="members">
    /// Members with the same issuer object and the same notional become one <see cref="Constituent"/>.
    /// </param>
    /// <param name="hasDefaulted">Tells the issuers that are between default and auction; null if none is.</param>
    public Basket(
        IEnumerable<(ModelledIssuer Issuer, double Notional)> members, Predicate<ModelledIssuer>? hasDefaulted = null)
    {
        var sets = members.Index().GroupBy(member => member.Item, member => member.Index).ToList();
        var totalNotional = sets.Sum(set => set.Count() * set.Key.Notional);

        Constituent ConstituentOf(IGrouping<(ModelledIssuer Issuer, double Notional), int> set) =>
            new(set.Key.Issuer, Weight: set.Key.Notional / totalNotional, set.Count());

        var byDefault = sets.ToLookup(set => hasDefaulted?.Invoke(set.Key.Issuer) ?? false);
        Constituents = [.. byDefault[false].Select(ConstituentOf)];
        defaulted = [.. byDefault[true].Select(ConstituentOf)];
        Prior = PriorDefaultsOf(defaulted);
        Places = new Place?[sets.Sum(set => set.Count())];
        var number = 0;
        foreach (var (constituent, set) in byDefault[false].Index())
        {
            foreach (var member in set)
                Places[member] = new Place(constituent, number++);
        }
    }

    private Basket(Constituent[] constituents, Constituent[] defaulted, Place?[] places)
    {
        Constituents = constituents;
        this.defaulted = defaulted;
        Prior = PriorDefaultsOf(defaulted);
        Places = places;
    }

    /// <summary>The issuers that have not defaulted. There may be none.</summary>
    internal Constituent[] Constituents { get; }

    /// <summary>The defaults of the other issuers.</summary>
    internal PriorDefaults Prior { get; init; }

    /// <summary>The place of each member, in the order in which they were given; null if it has defaulted.</summary>
    internal Place?[] Places { get; }

    /// <summary>The number of issuers that have not defaulted, counting each of a set of identical ones.</summary>
    internal int Size => Constituents.Sum(constituent => constituent.Count);

    /// <summary>One survival curve for each of <see cref="Constituents"/>.</summary>
    internal SurvivalCurve[] SurvivalCurves => Array.ConvertAll(Constituents, constituent => constituent.Survival);

    internal DiscountCurve Discount => Constituents.Concat(defaulted).First().Issuer.Market.Discount;

    /// <summary>The joint model of the issuers' defaults. Each call builds a new one.</summary>
    internal DefaultLossModel LossModel => DefaultLossModel.Of(Constituents);

    /// <summary>The basket with each issuer replaced by its bumped version. Weights and order are kept.</summary>
    public Basket WithBumpedIssuers(Func<ModelledIssuer, ModelledIssuer> bump)
    {
        Constituent Bumped(Constituent constituent) => constituent with { Issuer = bump(constituent.Issuer) };

        return new Basket(Array.ConvertAll(Constituents, Bumped), Array.ConvertAll(defaulted, Bumped), Places);
    }

    /// <summary>
    /// The basket with other issuers in its members' places. Each keeps its number, and so its random numbers, for
    /// which a set of identical issuers is divided where its members now differ.
    /// </summary>
    /// <param name="issuers">One for each member, in the order in which the members were given.</param>
    internal Basket WithMembers(ModelledIssuer[] issuers, PriorDefaults prior)
    {
        List<Constituent> runs = [];
        var places = new Place?[Places.Length];
        var live = Places.Index().Where(member => member.Item is not null);
        foreach (var (member, place) in live.OrderBy(member => member.Item!.Value.Issuer))
        {
            var weight = Constituents[place!.Value.Constituent].Weight;
            if (runs is [.., var last] && last.Issuer == issuers[member] && last.Weight == weight)
                runs[^1] = last with { Count = last.Count + 1 };
            else
                runs.Add(new Constituent(issuers[member], weight, Count: 1));

            places[member] = place.Value with { Constituent = runs.Count - 1 };
        }

        // The prior defaults are given, so an empty set is enough to carry the discount curve if no issuer is left.
        return new Basket([.. runs], [new Constituent(issuers[0], Weight: 0, Count: 0)], places) { Prior = prior };
    }

    /// <summary>The prior defaults, followed by that of one issuer of a constituent.</summary>
    internal PriorDefaults PriorWithDefaultOf(int constituent) =>
        Prior.Then(Constituents[constituent].Weight, Constituents[constituent].MeanLossGivenDefault);

    private static PriorDefaults PriorDefaultsOf(Constituent[] defaulted) => PriorDefaults.InAnyOrder(
        [.. defaulted.SelectMany(each => Enumerable.Repeat((each.Weight, each.MeanLossGivenDefault), each.Count))]);

    /// <summary>Where a member that has not defaulted is found.</summary>
    /// <param name="Constituent">Its index in <see cref="Constituents"/>.</param>
    /// <param name="Issuer">Its number, where issuers are numbered through the constituents in order.</param>
    internal readonly record struct Place(int Constituent, int Issuer);
}

/// <summary>A set of identical issuers in a basket.</summary>
/// <param name="Weight">One such issuer's share of the basket's notional.</param>
/// <param name="Count">
/// The number of issuers in the set. An empty set stands for an issuer that may take another's place: a loss model
/// gives its default probabilities too.
/// </param>
internal sealed record Constituent(ModelledIssuer Issuer, double Weight, int Count)
{
    public SurvivalCurve Survival => Issuer.Market.Survival;

    public Recovery Recovery => Issuer.Market.Recovery;

    /// <summary>The mean loss given default, 1 − R, as a share of the issuer's notional.</summary>
    public double MeanLossGivenDefault => Issuer.Market.LossGivenDefault;
}
