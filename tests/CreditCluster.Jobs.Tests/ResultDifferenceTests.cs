using System.Text;
using CreditCluster.Jobs.Comparison;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;
using CsCheck;
using static CreditCluster.Jobs.Tests.TinyResult;

namespace CreditCluster.Jobs.Tests;

public sealed class ResultDifferenceTests
{
    /// <summary>Books with few ids and few values, so that two of them have much in common.</summary>
    private static readonly Gen<Dictionary<string, int>> Books =
        Gen.Dictionary(Gen.Int[0, 15].Select(number => $"T{number}"), Gen.Int[-4, 4])[0, 8];

    // From 200 ± 3 to 210 ± 4 is 10, or 5%, or two standard errors of 5.
    [Theory]
    [InlineData(0, 0, 0, false)]
    [InlineData(10, 0, 0, true)]
    [InlineData(0, 0.05, 0, true)]
    [InlineData(0, 0, 2, true)]
    [InlineData(9.9, 0.049, 1.9, false)]
    [InlineData(1, 0.001, 2, true)]
    public void A_change_needs_to_be_within_only_one_tolerance(double absolute, double relative, double stdErrors, bool isWithin)
    {
        var difference = Diff(Book(Pv("a", -200, 3)), Book(Pv("a", -210, 4)), new Tolerance(absolute, relative, stdErrors));
        var change = difference.Measures.Single().Largest.Single();

        Assert.Equal(isWithin, difference.IsWithinTolerance);
        Assert.Equal((-10, -0.05, -2), (change.Change, change.Relative, change.StdErrors));
    }

    [Fact]
    public void An_exact_zero_that_moves_is_within_no_relative_or_statistical_tolerance() =>
        Assert.False(Diff(Book(Pv("a", 0)), Book(Pv("a", 1e-300)), new Tolerance(0, 1e9, 1e9)).IsWithinTolerance);

    [Fact]
    public void A_standard_error_or_a_method_that_changes_alone_is_no_change_of_value()
    {
        var difference = Diff(
            Book(Trade("a", "\"method\": \"analytic\"", Number("pv", 1))),
            Book(Trade("a", "\"method\": \"monteCarlo\"", Number("pv", 1, 0.5))));

        Assert.True(difference.IsWithinTolerance);
        Assert.Equal(("analytic", "monteCarlo"), difference.Items.Single().Methods);
    }

    [Fact]
    public void Trades_that_came_went_fail_or_recovered_are_listed_and_one_that_still_fails_is_not()
    {
        var old = Of($"{Pv("gone", 1)}, {Pv("broken", 2)}", $"{Error("mended")}, {Error("still")}, {Error("dropped")}");
        var @new = Of($"{Pv("fresh", 3)}, {Pv("mended", 4)}", $"{Error("broken")}, {Error("still")}, {Error("bad")}");

        var difference = Diff(old, @new, new Tolerance(1e9));

        Assert.False(difference.IsWithinTolerance);
        Assert.Equal(
            [
                "Fails broken 2 noHazard", "Fails bad  noHazard", "Went gone 1 ", "Went dropped  noHazard", "Came fresh 3 ",
                "Recovered mended 4 noHazard",
            ],
            difference.Items.Select(item => $"{item.Kind} {item.Item} {item.Pv} {item.Error?.Code}"));
        Assert.True(Diff(old, old).IsWithinTolerance);
    }

    [Fact]
    public void Buckets_are_matched_by_name_and_one_that_came_or_went_is_never_within()
    {
        static string Profits(params string[] buckets) => Book(Trade("a", Trade("pnl", buckets)));

        var difference = Diff(Profits(Number("up", 1), Number("value", 2)), Profits(Number("down", 3), Number("up", 1)), new(1e9));

        Assert.False(difference.IsWithinTolerance);
        Assert.Equal(
            [("pnl[value]", 2, null), ("pnl[down]", null, 3)],
            difference.Measures.Single().Largest.Select(each => (each.Label, each.Old, each.New)));
    }

    [Fact]
    public void A_failed_result_is_not_within_tolerance_of_itself()
    {
        var failed = Encoding.UTF8.GetString(Outcome.Failure("jobLost", "lost").Json);

        Assert.False(Diff(failed, failed).IsWithinTolerance);
        Assert.Equal("jobLost", Diff(Book(), failed).OtherNewErrors.Single().Code);
    }

    [Fact]
    public void One_more_error_that_names_no_trade_is_never_within_but_one_that_moves_to_another_line_is()
    {
        static string Skipping(params int[] lines) =>
            Of(Pv("a", 1), string.Join(", ", lines.Select(line => $$"""{ "code": "invalid", "message": "line {{line}}" }""")));

        var oneMore = Diff(Skipping(7), Skipping(3, 7), new Tolerance(1e9));

        Assert.False(oneMore.IsWithinTolerance);
        Assert.Equal("line 3", oneMore.OtherNewErrors.Single().Message);
        Assert.True(Diff(Skipping(7), Skipping(8)).IsWithinTolerance);
        Assert.True(Diff(Skipping(7), Skipping()).IsWithinTolerance);
    }

    [Fact]
    public void Each_measure_is_ranked_by_itself_and_simulated_values_in_standard_errors()
    {
        static string Swap(string id, double pv, double spread) => Trade(id, Number("pv", pv), Number("parSpreadBp", spread));
        var old = Book(Swap("large", 0, 100), Swap("wide", 0, 100), Pv("noisy", 0, 100), Pv("sharp", 0, 0.1));
        var @new = Book(Swap("large", 1e6, 101), Swap("wide", 1e3, 105), Pv("noisy", 50, 100), Pv("sharp", 1, 0.1));

        Assert.Equal(["large pv", "wide parSpreadBp", "sharp pv"], Diff(old, @new, top: 1).Listed());
    }

    [Fact]
    public void A_small_change_beyond_the_tolerance_ranks_above_a_large_one_within_it() => Assert.Equal(
        ["b pv"], Diff(Book(Pv("a", 1e6), Pv("b", 1)), Book(Pv("a", 1.001e6), Pv("b", 2)), new(Relative: 0.01), top: 1).Listed());

    [Fact]
    public void A_distributions_column_of_standard_errors_is_that_of_its_probabilities()
    {
        static string Loss(string row) =>
            Book(Trade("a", $$""" "distribution": { "columns": ["loss", "probability", "stdError"], "rows": [[0, 1, 0], {{row}}] } """));

        var difference = Diff(Loss("[1, 0.25, 0.03]"), Loss("[1, 0.35, 0.04]"), measures: ["distribution"]);

        Assert.Equal(["a distribution.probability[2]"], difference.Listed());
        Assert.Equal(2, difference.Measures.SelectMany(measure => measure.Largest).Single().StdErrors.Value, 12);
    }

    [Fact]
    public void Curves_parameters_netting_sets_totals_and_histories_are_compared()
    {
        static string Everything(int x) => Of(
            trades: "",
            issuers: $$""" "X": { "parameters": { "initial": {{x}} }, "hazard": [[1, 0.1], [5, {{x}}]], "fit": { "maxErrorBp": {{x}} } } """,
            sections: $$"""
                "shortRate": { "parameters": { "volatility": [[{{x}}, 0.01]] } },
                "indices": { "I": { "parameters": {},
                                    "fit": { "baseCorrelations": { "columns": ["correlation"], "rows": [[{{x}}]] } } } },
                "nettingSets": { "bank": { {{Number("cva", x, 1)}} } },
                "totals": { "all": { {{Number("valueAtRisk", x)}}, "trades": 1, "missing": 0,
                                     "history": { "columns": ["date", "pnl", "missing"], "rows": [["2024-03-14", {{x}}, 0]] } },
                            "book": { "Flow": { "trades": {{x}}, "missing": 0 } } },
                """);

        Assert.Equal(
            [
                "shortRate volatility.until[1]", "X initial", "X hazard[2]", "I baseCorrelations.correlation[1]", "bank cva",
                "all valueAtRisk", "book Flow trades", "all history.pnl[2024-03-14]",
            ],
            Diff(Everything(1), Everything(2)).Listed());
    }

    [Fact]
    public void Totals_in_two_currencies_are_not_compared_and_never_within()
    {
        static string Total(string currency) => Of("", sections: $$"""
            "reportingCurrency": "{{currency}}", "totals": { "all": { {{Number("pv", 1)}}, "trades": 1, "missing": 0 } },
            """);

        var difference = Diff(Total("USD"), Total("EUR"));

        Assert.False(difference.IsWithinTolerance);
        Assert.Empty(difference.Measures);
    }

    [Theory]
    [InlineData("pv", true)]
    [InlineData("pnl[up]", true)]
    [InlineData("pnl", false)]
    [InlineData("pvBp", false)]
    [InlineData("initial", false)]
    public void Only_the_chosen_measures_decide(string measure, bool isWithin)
    {
        static string Swap(int x) => Trade("a", Number("pv", 1), Number("pvBp", x), Trade("pnl", Number("up", 1), Number("down", x)));
        var @new = Of(Swap(2), issuers: """ "X": { "parameters": { "initial": 1 } } """);

        Assert.Equal(isWithin, Diff(Of(Swap(1)), @new, measures: [measure]).IsWithinTolerance);
    }

    [Fact]
    public void A_measure_that_neither_result_has_is_an_error()
    {
        var refusal = Assert.Throws<InvalidJobException>(() => Diff(Book(Pv("a", 1)), Book(Pv("a", 1)), measures: ["pv", "PV"]));

        Assert.Equal("neither result has a measure \"PV\"; did you mean \"pv\"?", refusal.Message);
    }

    [Theory]
    [InlineData(""" "a": { "pv": { "value": 1e999 } } """, "a number is too large")]
    [InlineData(""" "a": { "pv": { "value": "1" } } """, "")]
    [InlineData(""" "a": {}, "a": {} """, "it has \"a\" twice")]
    public void Damage_is_blamed_on_its_file(string trades, string cause)
    {
        var refusal = Assert.Throws<InvalidJobException>(() => Diff(Book(Pv("a", 1)), Of(trades)));

        Assert.StartsWith($"new.json: this result is damaged: {cause}", refusal.Message);
    }

    [Fact]
    public void Two_seeds_differ_but_agree_within_four_standard_errors()
    {
        static string Valued(string job) => Encoding.UTF8.GetString(Sample.Run(Sample.Parse(job)).Json);
        var first = Valued(Sample.Simulated);
        var second = Valued(Sample.With("\"seed\": 42", "\"seed\": 43", Sample.Simulated));

        Assert.True(Diff(first, first).IsWithinTolerance);
        Assert.False(Diff(first, second).IsWithinTolerance);
        Assert.True(Diff(first, second, new Tolerance(Relative: 1e-12, StdErrors: 4)).IsWithinTolerance);
    }

    [Fact]
    public void The_order_of_trades_is_no_difference() => Books.ForAll(100, book =>
    {
        var difference = Diff(BookOf(book), BookOf(book.Reverse()));

        Assert.True(difference.IsWithinTolerance);
        Assert.Equal(book.Count, difference.Measures.Sum(measure => measure.Compared));
    });

    [Fact]
    public void Two_books_differ_as_their_dictionaries_do() => Gen.Select(Books, Books, Gen.Int[0, 8], Gen.Int[0, 3]).ForAll(300, each =>
    {
        var (old, @new, tolerance, top) = each;
        var sizes = old.Keys.Intersect(@new.Keys).Select(id => (double)Math.Abs(@new[id] - old[id])).Where(size => size > 0).ToList();

        var difference = Diff(BookOf(old), BookOf(@new), new Tolerance(tolerance), top: top);
        IEnumerable<string> Ids(ItemChangeKind kind) => difference.Items.Where(item => item.Kind == kind).Select(item => item.Item.Id);
        var listed = difference.Measures.SelectMany(measure => measure.Largest);

        Assert.Equal(@new.Keys.Except(old.Keys), Ids(ItemChangeKind.Came));
        Assert.Equal(old.Keys.Except(@new.Keys), Ids(ItemChangeKind.Went));
        Assert.Equal(sizes.OrderDescending().Take(top), listed.Select(number => Math.Abs(number.Change.Value)));
        Assert.Equal(sizes.Count(size => size > tolerance), difference.Measures.Sum(measure => measure.Beyond));
        Assert.Equal(old.Keys.ToHashSet().SetEquals(@new.Keys) && sizes.All(size => size <= tolerance), difference.IsWithinTolerance);
    });

    [Fact]
    public void The_verdict_on_the_same_trades_is_that_of_their_largest_change() =>
        Gen.Select(Gen.Int[-99, 99], Gen.Int[-99, 99]).Array[1, 8].ForAll(100, pairs =>
        {
            var old = Book(pairs.Select((pair, i) => Pv($"T{i}", pair.Item1)));
            var @new = Book(pairs.Select((pair, i) => Pv($"T{i}", pair.Item2)));
            var largest = pairs.Max(pair => Math.Abs(pair.Item1 - pair.Item2));

            Assert.True(Diff(old, @new, new Tolerance(largest), top: 0).IsWithinTolerance);
            Assert.Equal(largest == 0, Diff(@new, old, new Tolerance(0.99 * largest), top: 0).IsWithinTolerance);
        });

    private static string BookOf(IEnumerable<KeyValuePair<string, int>> book) => Book(book.Select(trade => Pv(trade.Key, trade.Value)));
}
