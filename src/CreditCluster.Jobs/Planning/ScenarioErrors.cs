using CreditCluster.Jobs.Checking;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>Words the one error for all the scenarios in which a trade or a netting set has no value.</summary>
internal static class ScenarioErrors
{
    /// <summary>The most scenarios that an error names beside the first.</summary>
    private const int NamedScenarios = 10;

    public static Remark Of(FailedScenario[] failures)
    {
        var others = failures.Skip(1).Select(failure => Spelling.Quote(failure.Scenario)).ToList();
        var alsoFailed = others.Count == 0 ? "" : $"; nor in {NameList.Of(others, NamedScenarios)}";
        var message = $"it has no pnl in {Spelling.Quote(failures[0].Scenario)}: {failures[0].Cause}{alsoFailed}";
        return new Remark { Code = "scenarioFailed", Message = message };
    }
}
