using System.Text;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tests;

/// <summary>Ids and tags that look like numbers, formulas, gaps, remarks or totals.</summary>
public sealed class OddIdTests
{
    private const string DeskIsTag = "'columns': { 'desk': 'desk', 'notional': null }";

    public static TheoryData<string> Ids => ["007", "=1+1", "NA", "null", "N/A", "None", "Total", "#1", "1e5"];

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_trade_keeps_its_id_its_issuer_and_its_tag(string id) =>
        Read("trades", $"id,type,issuer,maturity,desk\n{id},cds,{id},5Y,{id}", id, DeskIsTag).AssertIs(
            "trades", $$"""[ { 'id': '{{id}}', 'type': 'cds', 'issuer': '{{id}}', 'maturity': '5Y', 'tags': { 'desk': '{{id}}' } } ]""");

    [Theory]
    [MemberData(nameof(Ids))]
    public void An_issuer_keeps_its_id_in_every_layout(string id)
    {
        string[] IdsIn(string table, string keys = "") => IdsOf(InlinedJob.Of("issuers", table, "'unit': 'bp', " + keys).Part("issuers"));

        Assert.Equal(["A", "B", id], IdsIn($"ticker,5Y\nA,100\nB,200\n{id},150"));
        Assert.Equal(["A", "B", id], IdsIn($"ticker,tenor,spread\nA,5Y,100\nB,5Y,200\n{id},5Y,150"));
        Assert.Equal(["A", "B", id], IdsIn($"ticker,spread\nA,100\nB,200\n{id},150", "'tenor': '5Y'"));
        Assert.Equal(["A", id, "B"], IdsIn($"tenor,A,{id},B\n5Y,100,150,200"));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_scenario_keeps_its_id_its_issuer_and_its_default(string id) =>
        Read("scenarios", $"scenario,issuer,spread factor,defaults\n{id},{id},2,\nlast,,,{id}", id).AssertIs(
            "scenarios",
            $$"""[ { 'id': '{{id}}', 'issuers': { '{{id}}': { 'spreadFactor': 2 } } }, { 'id': 'last', 'defaults': ['{{id}}'] } ]""");

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_history_keeps_its_issuer_in_a_row_and_in_a_header(string id)
    {
        string[] IdsIn(string table) => IdsOf(Read("history", table, id, "'unit': 'bp', 'tenor': '5Y'").Part("history").At("spreads"));

        Assert.Equal([id], IdsIn($"date,ticker,spread\n2024-03-11,{id},100"));
        Assert.Equal([id], IdsIn($"date,{id}\n2024-03-11,100"));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_netting_set_keeps_its_id_its_counterparty_and_its_trade(string id) =>
        Read("nettingSets", $"netting set,counterparty,trades\n{id},{id},{id}", id).AssertIs(
            "nettingSets", $"[ {{ 'id': '{id}', 'counterparty': '{id}', 'trades': ['{id}'] }} ]");

    [Theory]
    [MemberData(nameof(Ids))]
    public void An_index_keeps_its_constituent_and_its_trade(string id)
    {
        var job = new InlinedJob(
            $"'indices': [ {{ 'id': '{id}', 'constituents': {{ 'file': 'a.csv' }} }} ], 'trades': {{ 'file': 'b.csv' }}",
            Encoding.UTF8.GetBytes($"issuer\nA\n{id}"),
            Encoding.UTF8.GetBytes($"id,type,index,maturity\nt,indexCds,{id},5Y"));

        job.AssertIs("indices", $"[ {{ 'id': '{id}', 'constituents': ['A', '{id}'] }} ]");
        job.AssertIs("trades", $"[ {{ 'id': 't', 'type': 'indexcds', 'index': '{id}', 'maturity': '5Y' }} ]");
    }

    [Theory]
    [InlineData("Total,310", "is taken for a row of totals")]
    [InlineData("Total,150", "is taken for an issuer")]
    public void A_last_row_called_Total_is_warned_of_either_way(string row, string note) =>
        Assert.Contains(note, Assert.Single(InlinedJob.Of("issuers", $"ticker,5Y bp\nA,100\nB,200\n{row}").Notes));

    [Theory]
    [InlineData("false", "a")]
    [InlineData("true", " a ")]
    public void Spaces_around_an_id_are_kept_only_in_a_verbatim_table(string isVerbatim, string id) =>
        Assert.Equal([id], IdsOf(InlinedJob.Of("trades", "id,type,maturity\n a ,cds,5\n", $"'verbatim': {isVerbatim}").Part("trades")));

    private static InlinedJob Read(string part, string table, string issuer, string keys = "") =>
        InlinedJob.Of(part, table, keys, $"'issuers': [ {{ 'id': '{issuer}' }} ]");

    private static string[] IdsOf(Node list) => [.. ((ListNode)list).Items.Select(item => item.At("id").AsText())];
}
