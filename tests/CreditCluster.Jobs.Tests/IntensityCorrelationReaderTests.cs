using CreditCluster.Jobs.Reading;
using CreditCluster.Pricing.Paths;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class IntensityCorrelationReaderTests
{
    [Fact]
    public void Pairs_are_kept_by_the_issuers_numbers_and_a_base_id_stands_for_its_copies() => Assert.Equal(
        new Dictionary<(int, int), double> { [(0, 2)] = 0.5, [(4, 5)] = 0.2, [(1, 4)] = -0.1, [(1, 5)] = -0.1 },
        Job("[['BANK', 'A', 0.5], ['A', 'BANK', 0.5], ['A', 'B', 0], ['N', 'N', 0.2], ['N', 'B', -0.1]]")
            .Read().IntensityCorrelation.OfPairs);

    [Theory]
    [InlineData("-0.2")]
    [InlineData("1")]
    [InlineData("[['A', 'B', 1], ['A', 'BANK', 1], ['B', 'BANK', 1]]")]
    [InlineData("[['A', 'B', -0.5], ['A', 'BANK', -0.5], ['B', 'BANK', -0.5]]")]
    [InlineData("[['A', 'B', 0.6], ['A', 'BANK', 0.8]]")]
    public void A_singular_matrix_is_possible_and_only_the_lack_of_a_model_is_warned_of(string written) =>
        Assert.Contains("that have a model", Assert.Single(Job(written).Read().Warnings).Message);

    [Theory]
    [InlineData("-0.21", "at least -1/5")]
    [InlineData("50", "write a decimal")]
    [InlineData("[['A', 'Z', 0.5]]", "unknown issuer 'Z'")]
    [InlineData("[['A', 'A', 1]]", "pairs 'A' with itself")]
    [InlineData("[['A', 'B', 0], ['B', 'A', 0.4]]", "already have the correlation 0")]
    [InlineData("[['A', 'B', 1.1]]", "from -1 to 1")]
    [InlineData("[['A', 'B']]", "[id, id, correlation]")]
    [InlineData("[['A', 'B', 1], ['B', 'US', 0.001], ['A', 'BANK', 0.1], ['B', 'BANK', 0.1]]", "among 'A', 'B', 'US' are impossible")]
    [InlineData("0.1, 'method': { 'scheme': 'exact' }", "the scheme 'exact'")]
    public void A_refusal_names_the_cause(string written, string cause) => Assert.Contains(cause, Job(written).Problem());

    [Fact]
    public void Without_sets_it_has_no_effect() =>
        Assert.Contains("has no effect", Assert.Single((Job("0.3") with { Sets = "" }).Read().Warnings).Message);

    [Fact]
    public void A_block_past_the_limit_is_refused() => Assert.Contains("block of 2,001 issuers", Job("[['A', 'N', 0.01]]", 2000).Problem());

    [Fact]
    public void The_few_issuers_at_fault_are_found_in_a_large_block() => Assert.Contains(
        "among 'A', 'B', 'N-200' are impossible",
        Job("[['N', 'N', 0.3], ['A', 'N-200', 0.6], ['B', 'N-200', 0.6], ['A', 'B', -0.6]]", 200).Problem());

    [Fact]
    public void The_cosines_of_angles_in_a_plane_are_possible_until_one_is_changed() => Gen.Double[0, 6].Array[3, 40].Sample(
        angles =>
        {
            int[] issuers = [.. Enumerable.Range(0, angles.Length)];
            var pairs = issuers.SelectMany(j => issuers.Take(j).Select(i => (i, j)))
                .ToDictionary(pair => pair, pair => Math.Cos(angles[pair.i] - angles[pair.j]));
            Assert.Null(ImpossibleCorrelations.Find(issuers, new IntensityCorrelation(0, pairs)));

            // A further issuer that is the first one's twin must have the first one's correlation with the second.
            foreach (var issuer in issuers)
                pairs[(issuer, angles.Length)] = Math.Cos(angles[issuer] - angles[0]) + (issuer == 1 ? 0.001 : 0);

            Assert.Contains(angles.Length, ImpossibleCorrelations.Find([.. issuers, angles.Length], new IntensityCorrelation(0, pairs)));
        },
        seed: "0000000000001",
        iter: 100,
        threads: 1);

    private static NettingJob Job(string written, int copies = 2) =>
        new(Rest: $"'intensityCorrelation': {written}") { MoreIssuers = NettingJob.Issuer("N", $"'copies': {copies}") };
}
