using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Scenarios;
using CsCheck;

namespace CreditCluster.Pricing.Tests;

public sealed class HistoricalTailTests
{
    [Theory]
    [InlineData(60, 0.96, 58, (60 + 59 + 0.4 * 58) / 2.4)]
    [InlineData(100, 0.99, 99, 100)]
    [InlineData(1000, 0.99, 990, 995.5)]
    public void Losses_of_1_to_n_have_the_textbook_measures(int count, double confidence, double valueAtRisk, double shortfall)
    {
        double[] profits = [.. Enumerable.Range(1, count).Select(loss => -(double)loss)];
        var tail = new HistoricalTail(profits, confidence);

        Assert.Equal(valueAtRisk, -profits[tail.ValueAtRiskScenario]);
        Near.Relative(shortfall, -tail.Mean(scenario => profits[scenario]), 1e-13);
    }

    [Fact]
    public void The_measures_are_those_of_a_baskets_loss_with_the_same_distribution() =>
        Gen.Select(Gen.Int[-20, 20].Array[20, 200], Gen.Int[1, 95]).ForAll(100, each =>
        {
            var profits = Array.ConvertAll(each.Item1, profit => (double)profit);
            var confidence = each.Item2 / 100.0;
            var losses = new LossDistribution([.. profits.OrderDescending().Select(x => (1.0 / profits.Length, -x, -x))], samples: null);
            var tail = new HistoricalTail(profits, confidence);

            Assert.Equal(losses.ValueAtRisk(confidence).Value, -profits[tail.ValueAtRiskScenario]);
            Near.Absolute(losses.ExpectedShortfall(confidence).Value, -tail.Mean(scenario => profits[scenario]), 1e-11);
        });
}
