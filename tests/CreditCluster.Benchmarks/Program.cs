using System.CommandLine;
using CreditCluster.Benchmarks;

Option<FileInfo> program = new("--program") { Description = "The published creditcluster.", Required = true, Recursive = true };
Option<string> native = new("--native") { Description = "The native peer: see docs/performance.md." };
Option<string> quantLib = new("--quantlib") { Description = "The QuantLib peer: see docs/performance.md." };

Command Benchmark(string name, string description, Func<Product, ParseResult, Task> run, params Option[] options)
{
    Command command = new(name, description);
    Array.ForEach(options, command.Add);
    command.SetAction((parsed, _) => run(new Product(parsed.GetValue(program).FullName), parsed));
    return command;
}

RootCommand root = new("Measures a published creditcluster, as whole processes. Run it on an idle machine.")
{
    program.AcceptExistingOnly(),
    Benchmark(
        "kernel",
        "Path steps a second on one and two threads, beside the peers.",
        (product, parsed) => KernelBenchmark.BesidePeersAsync(product, parsed.GetValue(native), parsed.GetValue(quantLib)),
        native,
        quantLib),
    Benchmark("schemes", "Path steps a second for each scheme and vector width.", (product, _) => KernelBenchmark.SchemesAsync(product)),
    Benchmark("process", "Time and peak memory of the Lehman example.", (product, _) => ProcessBenchmark.RunAsync(product)),
};

return await root.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
