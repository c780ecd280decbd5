namespace CreditCluster.Jobs.Tests;

public sealed class ScenarioTableTests
{
    private const string Issuers = "'issuers': [{ 'id': 'A' }, { 'id': 'B' }, { 'id': 'Big Co' }, { 'id': 'NA' }]";

    [Theory]
    [InlineData("id,spreadFactor,spreadShiftBp,rateShiftBp,recoveryShift,volatilityFactor\ns,1.5,10,-50,-0.1,1.2", "")]
    [InlineData("Scenario;Spread mult;Spread shock (bps);Rates shift (%);Recovery change %;Vol factor\ns;1,5x;+10;-0,5;-10;1,2", "")]
    [InlineData("Name,CDS factor,Spread shift,IR shock,Recovery rate shift,Vol mult,Note\ns,x1.5,10bp,-0.5%,-10%,1.2,as in 2008", "")]
    [InlineData("Scenario,Spread factor,Spread shift,Rate shift,Recovery shift,Vol factor\ns,1.5,10,(50),-0.1,1.2", "'unit': 'bp'")]
    [InlineData(
        "Fall,Spread factor,S,Rate shift bp,Recovery shift,Vol factor\ns,1.5,10,-50,-0.1,1.2",
        "'columns': { 'id': 'Fall', 'spreadShiftBp': 'S' }")]
    public void A_row_is_a_scenario_under_the_headers_that_people_write(string table, string keys) => Read(table, keys).AssertIs(
        "scenarios",
        "[{ 'id': 's', 'spreadFactor': 1.5, 'spreadShiftBp': 10, 'rateShiftBp': -50, 'recoveryShift': -0.1, 'volatilityFactor': 1.2 }]");

    [Theory]
    [InlineData("issuer")]
    [InlineData("name")]
    public void An_issuers_rows_join_the_scenario_of_their_id_in_any_order(string header) =>
        Read($"scenario,{header},spread factor,default\ns,A,2,no\nt,NA,,yes\ns,All,1.5,\nbase,,-,\ns,B,,Y").AssertIs(
            "scenarios",
            """
            [{ 'id': 's', 'spreadFactor': 1.5, 'issuers': { 'A': { 'spreadFactor': 2 } }, 'defaults': ['B'] },
             { 'id': 't', 'defaults': ['NA'] }, { 'id': 'base' }]
            """);

    [Theory]
    [InlineData("A B", "'A', 'B'")]
    [InlineData("Big Co", "'Big Co'")]
    [InlineData("\"Big Co, A\"", "'Big Co', 'A'")]
    [InlineData("Big Co|A-2", "'Big Co', 'A-2'")]
    [InlineData("NA", "'NA'")]
    public void Defaults_are_listed_in_one_cell(string cell, string ids) =>
        Read($"scenario,defaults\ns,{cell}").AssertIs("scenarios", $"[{{ 'id': 's', 'defaults': [{ids}] }}]");

    [Theory]
    [InlineData("scenario,spread shift\ns,10", "has no unit")]
    [InlineData("scenario,rate shift\ns,0.01", "has no unit")]
    [InlineData("scenario,spread factor\ns,50%", "ambiguous for a factor")]
    [InlineData("scenario,vol factor (%)\ns,120", "ambiguous for a factor")]
    [InlineData("scenario,spread shift (%)\ns,50", "may be a relative change")]
    [InlineData("scenario,spread change\ns,5%", "may be a relative change")]
    [InlineData("scenario,spread factor\ns,#N/A", "is not a number")]
    [InlineData("scenario,spread factor,Spreads (bp)\ns,2,10", "may be the spreadShift")]
    [InlineData("scenario,spread factor,shock\ns,2,10", "may be the spreadShift")]
    [InlineData("scenario,spread factor,swap curve\ns,2,10", "may be the rateShift")]
    [InlineData("scenario,spread factor,LGD\ns,2,0.1", "may be the recoveryShift")]
    [InlineData("scenario,spread factor,vol shock\ns,2,0.1", "may be the volatilityFactor")]
    [InlineData("scenario,spread factor,HY spread factor\ns,2,3", "as well as \"spread factor\"")]
    [InlineData("scenario,spread factor,who\ns,2,A", "may be the issuer")]
    [InlineData("scenario,spread factor,names that fail\ns,2,Z", "may be the defaults")]
    [InlineData("scenario,spread factor,sector\ns,2,Energy", "may limit this move to \"Energy\"")]
    [InlineData("scenario,issuer,tenor,spread factor\ns,A,5Y,2", "may limit this move to \"5Y\"")]
    [InlineData("scenario,spread factor\ns,2\ns,3", "second row for the whole market, which differs from that on line 2")]
    [InlineData("scenario,issuer,spread factor\ns,,2\n,A,3", "each row needs the id of its scenario")]
    [InlineData("scenario,issuer,spread factor\nBig one,,2\nbig_one,A,3", "may be the scenario \"Big one\" of line 2")]
    [InlineData("scenario,issuer,defaults\ns,,A\ns,A,no", "says that \"A\" does not default, and another that it does")]
    [InlineData("scenario,default\ns,yes", "does not say who defaults")]
    public void What_could_be_misread_is_refused(string table, string cause) => Assert.Contains(cause, Read(table).Faults);

    [Fact]
    public void A_small_shift_in_percent_is_in_percentage_points_and_says_so()
    {
        var job = Read("scenario,spread shift (%),equity shock,probability\ns,0.25,-30,0.1");

        job.AssertIs("scenarios", "[{ 'id': 's', 'spreadShiftBp': 25 }]");
        Assert.Collection(job.Notes, note => Assert.Contains("percentage points", note), note => Assert.Contains("not used", note));
    }

    [Fact]
    public void A_mark_for_no_value_is_warned_of_and_a_sign_tells_scenarios_apart()
    {
        var job = Read("scenario,spread shift bp\nup +1,n/a\nup -1,-");

        job.AssertIs("scenarios", "[{ 'id': 'up +1' }, { 'id': 'up -1' }]");
        Assert.Contains("\"n/a\" is read as an empty cell", Assert.Single(job.Notes));
    }

    [Fact]
    public void An_unknown_issuer_is_refused_at_its_cell()
    {
        using var folder = new ScratchFolder();
        folder.Write("s.csv", "scenario,issuer,spread factor\ns,,2\ns,AA,3");
        var path = folder.Write("job.json", DeskJob.Text("'scenarios': { 'file': 's.csv' }"));

        var refusal = Assert.Throws<Syntax.InvalidJobException>(() => Reading.JobFile.Load(path));

        Assert.Matches("s.csv, line 3, column 2: .*unknown issuer \"AA\"; did you mean \"A\"", refusal.Message);
    }

    private static InlinedJob Read(string table, string keys = "") => InlinedJob.Of("scenarios", table, keys, Issuers);
}
