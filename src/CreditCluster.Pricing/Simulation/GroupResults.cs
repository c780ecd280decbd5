using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation.Controls;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Turns the sample statistics of a simulation group into its trades' measures and sensitivities.</summary>
internal sealed class GroupResults(SimulationGroup owner)
{
    /// <summary>The name of the measure that reports what halving the time step changes.</summary>
    private const string HalfStep = "halfStep";

    /// <summary>A standard error below this share of its value comes from rounding alone.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A trade's measures and sensitivities, from the statistics of the simulation.</summary>
    /// <param name="trade">The trade's index in the list that the group was made from.</param>
    public Valuation Report(int trade, SampleStatistics statistics)
    {
        var claims = statistics.Moments.Estimates(owner.FirstMomentGroupOf(trade));
        var valuation = BaseValuation(trade, claims, statistics);
        var measures = valuation.Measures.ToList();
        var sensitivities = new List<Sensitivity>();
        foreach (var (offset, variant) in owner.VariantsOf(trade).Index().Skip(1))
        {
            var estimates = statistics.Moments.Estimates(owner.FirstMomentGroupOf(trade) + offset);
            foreach (var (name, change) in MeasureChanges(trade, variant, estimates))
            {
                if (owner.IsHalfStep(variant) && change.StdError is not null)
                    measures.Add(new Measure(HalfStep, change, Bucket: name));
                else if (!owner.IsHalfStep(variant) && name == Measure.Pv)
                    sensitivities.Add(owner.Bumps[variant - 1].SensitivityOf(change));
            }
        }

        List<Warning> warnings = [.. valuation.Warnings];
        var isRandom = Array.Exists(claims, claim => claim.StdError > Rounding * Math.Abs(claim.Value));
        if (isRandom && statistics.ControlObstacles.TryGetValue(owner.RepresentativeOf(trade), out var obstacle))
            warnings.Add(obstacle.ToWarning());

        sensitivities.AddRange(valuation.Risk);
        return valuation with { Measures = measures, Risk = sensitivities, Warnings = warnings };
    }

    /// <summary>A table of the first trade's first measure, with its standard error, by the number of paths.</summary>
    public Table ConvergenceTable(string name, SampleStatistics statistics)
    {
        var pathsPerSample = owner.Settings.IsAntithetic ? 2 : 1;
        var points =
            from moments in statistics.Prefixes!.Append(statistics.Moments)
            let claims = moments.Estimates(0)
            from measure in owner.Value(trade: 0, variant: 0, claims, claims).Measures.Take(1)
            select (Paths: moments.Count * pathsPerSample, measure.Name, measure.Estimate);
        var rows = points.Select(point => new[] { point.Paths, point.Estimate.Value, point.Estimate.StdError ?? 0 });
        string[] columns = ["paths", points.LastOrDefault().Name ?? "value", "stdError"];
        return new Table(name, columns, [.. rows.Where(row => row.All(double.IsFinite))]);
    }

    /// <summary>
    /// A trade's present value and sensitivities as linear functions of its claims; none if it cannot be valued.
    /// </summary>
    /// <param name="meansOf">
    /// The means of a group of moments. Present values are affine in their claims, so these matter only if
    /// <see cref="SimulationGroup.FixesTermsFromSample"/>.
    /// </param>
    public LinearAmount[] LinearAmounts(int trade, Func<int, double[]> meansOf, SampleStatistics statistics)
    {
        List<LinearAmount> amounts = [];
        void Add(AmountKey key, int momentGroup, Estimate amount)
        {
            if (amount.Slopes() is { } weights)
                amounts.Add(new LinearAmount(key, momentGroup, weights));
        }

        void AddRisk(int momentGroup, Sensitivity risk) =>
            Add(new AmountKey(risk.Measure, risk.Bucket), momentGroup, risk.Change);

        try
        {
            var first = owner.FirstMomentGroupOf(trade);
            var claims = Estimate.Variables(meansOf(first));
            var valuation = BaseValuation(trade, claims, statistics);
            Add(AmountKey.Pv, first, valuation.Measures[0].Estimate);
            foreach (var risk in valuation.Risk)
                AddRisk(first, risk);

            // A trade with a present value has every variant, so a variant's number is its offset.
            for (var variant = 1; variant <= owner.Bumps.Length; variant++)
            {
                var changes = MeasureChanges(trade, variant, Estimate.Variables(meansOf(first + variant)));
                foreach (var (_, change) in changes.Where(change => change.Name == Measure.Pv))
                    AddRisk(first + variant, owner.Bumps[variant - 1].SensitivityOf(change));
            }

            return [.. amounts];
        }
        catch (PricingException)
        {
            return [];
        }
    }

    private Valuation BaseValuation(int trade, Estimate[] claims, SampleStatistics statistics) =>
        owner.AddBaseResults(trade, owner.Value(trade, variant: 0, claims, claims), statistics);

    /// <summary>The change in each of a trade's measures from the base variant to another.</summary>
    /// <param name="estimates">The claims' base values, followed by their changes in the variant.</param>
    private IEnumerable<(string Name, Estimate Change)> MeasureChanges(int trade, int variant, Estimate[] estimates)
    {
        var claimCount = estimates.Length / 2;
        var baseClaims = estimates[..claimCount];
        var claimChanges = estimates[claimCount..];
        Estimate[] variantClaims = [.. baseClaims.Zip(claimChanges, (claim, change) => claim + change)];
        var baseMeasures = owner.Value(trade, variant: 0, baseClaims, baseClaims).Measures;
        var variantMeasures = owner.Value(trade, variant, variantClaims, baseClaims).Measures;
        return
            from before in baseMeasures
            join after in variantMeasures on before.Name equals after.Name
            select (before.Name, after.Estimate - before.Estimate);
    }
}
