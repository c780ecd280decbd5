namespace CreditCluster.Cli.Tests;

/// <summary>What a command loads. <see cref="ClientTests"/> holds the client's commands to the same.</summary>
public sealed class StartUpTests
{
    [Theory]
    [InlineData("validate -")]
    [InlineData("new black")]
    [InlineData("schema")]
    public async Task A_command_that_runs_no_job_loads_neither_actors_nor_a_web_server(string command)
    {
        var input = command.EndsWith('-') ? LongJob.Lehman(1000) : "";
        var ended = await LoadedAssemblies.RunWithoutNodeAsync(command.Split(' '), input);

        Assert.Equal(0, ended.ExitCode);
    }
}
