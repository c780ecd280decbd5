namespace CreditCluster.Jobs.Tests;

public sealed class NettingSetTableTests
{
    private const string Rest = """
        'issuers': [{ 'id': 'BANK' }, { 'id': 'US' }, { 'id': 'NA' }], 'discount': { 'currency': 'USD' },
        'trades': [{ 'id': 'big one', 'tags': { 'Region': 'EU' } }]
        """;

    [Theory]
    [InlineData(
        "id,counterparty,own,confidence,threshold,ownThreshold,minimumTransfer,marginPeriodDays\ns,BANK,US,0.99,1500000,0,50000,14", "")]
    [InlineData("Netting Set;Cpty;Our entity;PFE quantile;Threshold (USD mm);Our threshold;MTA (k);MPoR\ns;BANK;US;99%;1,5;0;50;2W", "")]
    [InlineData(
        "Set,Who,Own,Confidence (%),H,Own threshold,MTA,Lag\ns,BANK,US,99,1.5e6,0,50000,14 days",
        "'columns': { 'counterparty': 'Who', 'threshold': 'H', 'marginPeriodDays': 'Lag' }")]
    public void A_row_is_a_set_under_the_headers_that_people_write(string table, string keys) => Read(table, keys).AssertIs(
        "nettingSets",
        """
        [{ 'id': 's', 'counterparty': 'BANK', 'own': 'US', 'confidence': 0.99,
           'collateral': { 'threshold': 1500000, 'ownThreshold': 0, 'minimumTransfer': 50000, 'marginPeriodDays': 14 } }]
        """);

    [Theory]
    [InlineData("trades", "a b", "'trades': ['a', 'b']")]
    [InlineData("trades", "\"big one, b\"", "'trades': ['big one', 'b']")]
    [InlineData("trades", "big one", "'trades': ['big one']")]
    [InlineData("Book,region,Tag: sector", "Flow,EU,", "'trades': { 'book': 'Flow', 'Region': 'EU' }")]
    [InlineData("tag.sector", "Oil", "'trades': { 'sector': 'Oil' }")]
    [InlineData("dates", "0.5|1Y|14 Mar 2026", "'dates': [0.5, '1Y', '2026-03-14']")]
    [InlineData("dates", "\"6M,1Y\"", "'dates': ['6M', '1Y']")]
    [InlineData("dates per year,default correlation", "Quarterly,-30%", "'datesPerYear': 4, 'defaultCorrelation': -0.3")]
    [InlineData("own", "NA", "'own': 'NA'")]
    [InlineData("threshold,MTA", ",", "")]
    [InlineData("CSA,threshold", "no,5", "")]
    [InlineData("CSA,threshold", "yes,", "'collateral': {}")]
    [InlineData("threshold,own threshold", "0,unlimited", "'collateral': { 'threshold': 0, 'ownThreshold': 1E+18 }")]
    public void Cells_become_keys(string headers, string cells, string keys) =>
        WithColumns(headers, cells).AssertIs("nettingSets", $"[{{ 'id': 's', 'counterparty': 'BANK', {keys} }}]");

    [Theory]
    [InlineData("MPoR (business days)", "10", "may be the marginPeriodDays")]
    [InlineData("MPoR", "10bd", "calendar days")]
    [InlineData("MPoR", "1M", "calendar days")]
    [InlineData("MPoR", "0.04", "calendar days")]
    [InlineData("MPoR,Unit", "2,weeks", "may be another unit")]
    [InlineData("Threshold (m)", "1", "thousands or millions")]
    [InlineData("Threshold (EUR)", "1", "a currency that the job lacks")]
    [InlineData("Threshold (%)", "1", "an amount of money")]
    [InlineData("Threshold,MTA", "none,5", "is not a number")]
    [InlineData("Threshold", "#N/A", "is not a number")]
    [InlineData("Threshold,Bank threshold", "1,2", "may be the ownThreshold")]
    [InlineData("Min call", "1", "may be the minimumTransfer")]
    [InlineData("Correlation", "0.3", "may be the defaultCorrelation")]
    [InlineData("PFE", "0.99", "may be the confidence")]
    [InlineData("Booked in", "US", "may be the own")]
    [InlineData("Unit", "Flow", "may be the trades")]
    [InlineData("Frequency", "3", "may be the datesPerYear")]
    [InlineData("CSA type", "two-way", "may be the collateral")]
    [InlineData("CSA", "one-way", "must be yes or no")]
    [InlineData("dates", "\"1,2\"", "one time or several")]
    [InlineData("trades,book", "a,Flow", "give either")]
    public void A_doubtful_column_or_cell_is_refused(string headers, string cells, string cause) =>
        Assert.Contains(cause, WithColumns(headers, cells).Faults);

    [Fact]
    public void A_chosen_column_in_business_days_is_refused() => Assert.Contains(
        "is in another unit", Read("id,counterparty,MPoR (BD)\ns,BANK,10", "'columns': { 'marginPeriodDays': 'MPoR (BD)' }").Faults);

    [Fact]
    public void A_table_of_trades_gives_the_tags_that_the_sets_choose_by()
    {
        using var folder = new ScratchFolder();
        folder.Write("t.csv", "id,type,issuer,maturity,Book\na,cds,A,1,Flow\nb,cds,A,2,Hedge");
        folder.Write("s.csv", "netting set,counterparty,book\ns,BANK,Hedge\nTotal,,");
        var text = new NettingJob("S") { Trades = "T" }.Text
            .Replace("[S]", """{ "file": "s.csv" }""")
            .Replace("[T]", """{ "file": "t.csv" }""");

        var set = Assert.Single(Reading.JobFile.Load(folder.Write("job.json", text)).NettingSets);

        Assert.Equal("b", Assert.Single(set.Trades).Id);
    }

    private static InlinedJob WithColumns(string headers, string cells) => Read($"id,counterparty,{headers}\ns,BANK,{cells}");

    private static InlinedJob Read(string table, string keys = "") => InlinedJob.Of("nettingSets", table, keys, Rest);
}
