using CreditCluster.Cli.Tests;

/// <summary>
/// The runtime calls this before the program's entry point, if <c>DOTNET_STARTUP_HOOKS</c> names this assembly. It finds the type by
/// this name, outside any namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => AppDomain.CurrentDomain.ProcessExit += (_, _) => LoadedAssemblies.WriteList();
}
