using Spectre.Console;

namespace CreditCluster.Cli.Output;

/// <summary>Shows progress and the time left on standard error, if that is a terminal and the work takes a while.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    public static async Task<T> ShowAsync<T>(Func<IProgress<double>, Task<T>> start)
    {
        var latest = new Latest();
        var work = start(latest);
        if (!Console.IsErrorRedirected && await Task.WhenAny(work, Task.Delay(Delay)) != work)
            await DrawAsync(work, latest);

        return await work;
    }

    private static Task DrawAsync(Task work, Latest latest) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn(), new TaskDescriptionColumn())
            .StartAsync(async context =>
            {
                // The time left comes from the rate of progress, which must not include the leap to where the work already is.
                var bar = context.AddTask("left", autoStart: false, maxValue: 1);
                bar.Value = latest.Done;
                bar.StartTask();
                while (await Task.WhenAny(work, Task.Delay(Refresh)) != work)
                    bar.Value = latest.Done;
            });

    private sealed class Latest : IProgress<double>
    {
        public double Done { get; private set; }

        public void Report(double value) => Done = value;
    }
}
