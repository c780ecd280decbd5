using System.CommandLine;
using CreditCluster.Benchmarks;

Option<FileInfo> program = new("--program") { Description = "The published creditcluster.", Required = true };
Option<string> native = new("--native") { Description = "The native peer: see docs/performance.md." };
Option<string> quantLib = new("--quantlib") { Description = "The QuantLib peer: see docs/performance.md." };
Option<string> python = new("--python") { Description = "A Python that has QuantLib.", Required = true };
Option<string> pandas = new("--python") { Description = "A Python that has pandas.", Required = true };
Option<string> baseline = new("--baseline") { Description = "Another published creditcluster.", Required = true };
Option<string> book = new("--job") { Description = "The job file of a large book. [default: one that is written for the purpose]" };
Option<string> tenfold = new("--tenfold") { Description = "The same for a book ten times as large." };
Option<string> set = new("--job") { Description = "A job file with one netting set. [default: one that is written for the purpose]" };
Option<int> issuerPaths = new("--issuer-paths") { Description = "Paths for ten times the issuers.", DefaultValueFactory = _ => 10_000 };
Option<int> tradePaths = new("--trade-paths") { Description = "Paths for ten times the trades.", DefaultValueFactory = _ => 100_000 };
Argument<int> port = new("PORT");
program.AcceptExistingOnly();

Command OnProgram(string name, string description, Func<Product, ParseResult, Task> run, params Option[] options)
{
    Command command = new(name, description) { program };
    Array.ForEach(options, command.Add);
    command.SetAction((parsed, _) =>
    {
        RunningProgram.Command = [parsed.GetValue(program).FullName];
        return run(new Product(RunningProgram.Command[0]), parsed);
    });
    return command;
}

Command coordinator = new("coordinator", "How busy one coordinator keeps 10,000 simulated cores.");
coordinator.SetAction((_, _) => CoordinatorBenchmark.RunAsync());
Command workers = new(CoordinatorBenchmark.WorkersCommand) { Hidden = true, Arguments = { port } };
workers.SetAction((parsed, _) => CoordinatorBenchmark.ServeAsync(parsed.GetValue(port)));

Argument<string[]> jobFiles = new("JOB");
Command units = new("units", "The longest unit of each stage of some jobs.") { jobFiles };
units.SetAction(parsed => UnitBenchmark.Run(parsed.GetValue(jobFiles)));

static Command InProcess(string name, string description, Action run)
{
    Command command = new(name, description);
    command.SetAction(_ => run());
    return command;
}

RootCommand root = new("Measures creditcluster. Run it on an idle machine.")
{
    OnProgram(
        "kernel",
        "Path steps a second on one and two threads, beside the peers.",
        (product, parsed) => KernelBenchmark.BesidePeersAsync(product, parsed.GetValue(native), parsed.GetValue(quantLib)),
        native,
        quantLib),
    OnProgram(
        "baseline",
        "Path steps a second beside another build.",
        (product, parsed) => KernelBenchmark.BesideBaselineAsync(product, new Product(parsed.GetValue(baseline))),
        baseline),
    OnProgram("schemes", "Path steps a second for each scheme and vector width.", (product, _) => KernelBenchmark.SchemesAsync(product)),
    OnProgram("regimes", "exact and qe beside another build.", (p, r) => SchemeBenchmark.RunAsync(p, new(r.GetValue(baseline))), baseline),
    OnProgram("models", "What a step costs in each model.", (product, _) => ModelBenchmark.RunAsync(product)),
    OnProgram("accuracy", "Time × error² of each technique, and the cost of books and risk.", (p, _) => AccuracyBenchmark.RunAsync(p)),
    OnProgram("bias", "Each scheme's bias against its cost.", (product, _) => AccuracyBenchmark.BiasAsync(product)),
    OnProgram("passage", "The leveraged note, and ten θ.", (p, parsed) => PassageBenchmark.RunAsync(p, parsed.GetValue(native)), native),
    OnProgram("portfolio", "Tranches on 125 names, and on 10,000.", (product, _) => PortfolioBenchmark.RunAsync(product)),
    OnProgram("baskets", "Baskets beside another build.", (p, r) => BasketSpeedBenchmark.RunAsync(p, new(r.GetValue(baseline))), baseline),
    OnProgram("issuers", "Calibrating many issuers, and on two workers.", (product, _) => CalibrationBenchmark.ManyIssuersAsync(product)),
    OnProgram("smile", "A fit to options.", (p, parsed) => SmileFitBenchmark.RunAsync(p, new(parsed.GetValue(baseline))), baseline),
    OnProgram("process", "Time and peak memory of the Lehman example.", (product, _) => ProcessBenchmark.RunAsync(product)),
    OnProgram("start", "Tiny jobs beside another build.", (_, p) => StartUpBenchmark.RunAsync(p.GetValue(baseline)), baseline),
    OnProgram(
        "book",
        "A large book on two threads and on a cluster, beside QuantLib.",
        (_, parsed) => BookBenchmark.RunAsync(parsed.GetValue(book), parsed.GetValue(tenfold), parsed.GetValue(quantLib)),
        book,
        tenfold,
        quantLib),
    OnProgram(
        "history",
        "That book's value at risk beside QuantLib, at other sizes, and on one and two workers.",
        (_, parsed) => HistoryBenchmark.RunAsync(parsed.GetValue(book), parsed.GetValue(quantLib)),
        book,
        quantLib),
    OnProgram(
        "exposure",
        "A large netting set beside the native peer, and with ten times the trades, issuers and paths.",
        (product, parsed) => ExposureBenchmark.RunAsync(
            product, parsed.GetValue(set), parsed.GetValue(native), parsed.GetValue(issuerPaths), parsed.GetValue(tradePaths)),
        set,
        native,
        issuerPaths,
        tradePaths),
    OnProgram("values", "That book's values beside QuantLib's.", (_, p) => BookBenchmark.CompareValuesAsync(p.GetValue(python)), python),
    OnProgram(
        "frames",
        "That book from DataFrames to DataFrames, beside the program alone.",
        (_, parsed) => FramesBenchmark.RunAsync(parsed.GetValue(pandas), parsed.GetValue(book)),
        pandas,
        book),
    OnProgram("formats", "That book to JSON, Parquet and a workbook.", (_, p) => FormatsBenchmark.RunAsync(p.GetValue(book)), book),
    OnProgram("desk", "What par curves and totals add to a book.", (_, parsed) => DeskBenchmark.RunAsync(parsed.GetValue(book)), book),
    OnProgram("pages", "The report of that book, and the dashboard on 10,000 jobs.", (_, _) => PagesBenchmark.RunAsync()),
    OnProgram("cluster", "Two worker processes beside two threads.", (product, _) => ClusterBenchmark.BesideOneProcessAsync(product)),
    OnProgram("faults", "How long each fault takes to be made good.", (_, _) => ClusterBenchmark.FaultsAsync()),
    OnProgram("restart", "How soon work goes on after a clean restart.", (_, p) => RestartBenchmark.RunAsync(p), RestartBenchmark.Times),
    OnProgram("chaos", "Seeded faults while jobs run.", (_, parsed) => ChaosBenchmark.RunAsync(parsed), ChaosBenchmark.Options),
    OnProgram("memory", "A job that outgrows workers that are killed at 260 MB.", (_, _) => MemoryBenchmark.RunAsync()),
    OnProgram("urgent", "A tiny job of priority 100 behind long units.", (_, _) => UrgentBenchmark.RunAsync()),
    OnProgram("soak", "Ten minutes at full load.", (_, _) => ClusterBenchmark.SoakAsync(TimeSpan.FromMinutes(10))),
    InProcess("fits", "A smile, and one issuer's calibration.", CalibrationBenchmark.OneIssuer),
    InProcess("equation", "A Bermudan on the default grid, and the fit of a drift.", EquationBenchmark.Run),
    InProcess("index-options", "1,000 index options with their implied volatilities.", IndexOptionBenchmark.Run),
    InProcess("tranches", "Base correlations, and a tranche's price and risk by name.", TrancheBenchmark.Run),
    units,
    coordinator,
    workers,
};

return await root.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
