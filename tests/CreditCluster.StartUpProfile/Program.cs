using System.Diagnostics;
using System.Reflection;
using CreditCluster.StartUpProfile;

// Runs jobs, and lists the instances of generic methods that they call, for the ahead-of-time compiler.
if (args is not [var profile, var firstJob, ..])
{
    Console.Error.WriteLine("usage: CreditCluster.StartUpProfile PROFILE.mibc JOB.json...");
    return 2;
}

// The runtime reports only the methods that it compiles, so it must not use the framework's precompiled code.
const string UsesPrecompiledCode = "DOTNET_ReadyToRun";
if (Environment.GetEnvironmentVariable(UsesPrecompiledCode) != "0")
{
    var again = new ProcessStartInfo(Environment.ProcessPath, args) { Environment = { [UsesPrecompiledCode] = "0" } };
    using var process = Process.Start(again);
    await process.WaitForExitAsync();
    return process.ExitCode;
}

using var compiled = new CompiledMethods();
var main = Assembly.Load("creditcluster").EntryPoint;
var folder = Directory.CreateTempSubdirectory();
string[] extensions = ["json", "csv", "xlsx", "parquet"];
string[] outputs = [.. extensions.SelectMany(extension => new[] { "--out", Path.Combine(folder.FullName, $"result.{extension}") })];
string[][] commands = [["run", firstJob, "--json"], .. args[1..].Select(job => (string[])["run", job, .. outputs])];
foreach (var arguments in commands)
{
    if (main.Invoke(null, [arguments]) is int exitCode and not 0)
        return exitCode;
}

folder.Delete(recursive: true);

// The compiler finds all other methods by itself.
var methods = await compiled.FinishAsync();
var instances = methods
    .Where(method => method.IsGenericMethod || method.DeclaringType is { IsGenericType: true })
    .OrderBy(method => $"{method.DeclaringType} {method}", StringComparer.Ordinal)
    .ToList();

MibcFile.Write(profile, instances);
Console.Error.WriteLine($"{instances.Count:N0} methods are listed in {profile}");
return 0;
