namespace CreditCluster.Cli.Tests;

/// <summary>Runs the program, and learns which assemblies it has loaded when it ends.</summary>
internal static class LoadedAssemblies
{
    private const string ListVariable = "LOADED_ASSEMBLIES_FILE";

    /// <summary>Runs a command, and fails if it loads any of the actor system or the web server.</summary>
    /// <remarks>It runs the built program. A precompiled one may also open an assembly of its image whose code it never calls.</remarks>
    public static async Task<Ended> RunWithoutNodeAsync(IEnumerable<string> arguments, string input = "")
    {
        using var folder = new ScratchFolder();
        var list = folder["loaded.txt"];
        string[] environment = [$"DOTNET_STARTUP_HOOKS={typeof(StartupHook).Assembly.Location}", $"{ListVariable}={list}"];
        var ended = await RunningProgram.RunAsync(arguments, input, environment, folder.Path, RunningProgram.Built);

        var loaded = File.ReadAllLines(list);
        Assert.Contains("System.CommandLine", loaded);
        Assert.All(loaded, name => Assert.DoesNotMatch(@"^(Akka|Microsoft\.AspNetCore)", name));
        return ended;
    }

    /// <summary>Runs in the program's process.</summary>
    public static void WriteList()
    {
        var names = AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName().Name);
        File.WriteAllLines(Environment.GetEnvironmentVariable(ListVariable), names);
    }
}
