using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using CreditCluster.Work;

namespace CreditCluster.Cli.Shell;

/// <summary>
/// The kinds of option that several commands share, and the reporting of mistakes on the command line.
/// </summary>
internal static class Usage
{
    /// <summary>
    /// Prints what is wrong with a command line, with advice on misspelt words, and returns the exit code.
    /// </summary>
    public static int Report(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var known = command.Options.Select(option => option.Name)
            .Concat(command.Subcommands.Select(subcommand => subcommand.Name))
            .ToList();
        var givenOptions = parsed.Tokens.Select(token => token.Value.Split('=')[0])
            .Where(word => word.StartsWith("--", StringComparison.Ordinal));
        var unknown = (command is RootCommand ? parsed.UnmatchedTokens.Take(1) : givenOptions.Except(known)).ToList();

        string Unknown(string word)
        {
            var kind = word.StartsWith('-') ? "option" : "command";
            return $"unknown {kind} {Spelling.Quote(word)}{Spelling.Advice(word, known)}";
        }

        var messages = unknown.Count > 0 ? unknown.Select(Unknown) : parsed.Errors.Select(error => error.Message);
        foreach (var message in messages)
            Console.Error.WriteLine($"error: {message}");

        Console.Error.WriteLine($"See: creditcluster {(command is RootCommand ? "" : command.Name + " ")}--help");
        return (int)ExitCode.Invalid;
    }

    /// <summary>Cuts each command's description to its first line, for the list of all commands.</summary>
    public static void KeepOnlySummaries(RootCommand root)
    {
        root.Description += "\nFor a command's options and examples: creditcluster COMMAND --help";
        foreach (var command in root.Subcommands)
            command.Description = command.Description?.Split('\n')[0].TrimEnd();
    }

    /// <summary>
    /// Rejects an argument that looks like an option. The parser would otherwise take a misspelt option for the
    /// argument's value.
    /// </summary>
    public static void RefuseOption(ArgumentResult result)
    {
        if (result.Tokens is [{ Value: ['-', '-', ..] word }])
            result.AddError($"unknown option {Spelling.Quote(word)}");
    }

    /// <summary>An option that takes a time in seconds, of up to 30 days.</summary>
    public static Option<TimeSpan?> Seconds(string name, string description)
    {
        const double Most = 30 * 24 * 3600;
        static TimeSpan? Parse(string text) => NumberUpTo(Most, text) is { } count ? TimeSpan.FromSeconds(count) : null;

        return Parsed(name, "S", description, $"a number of seconds from 0 to {Most:N0}", Parse);
    }

    /// <summary>An option that takes a finite number that is not negative.</summary>
    public static Option<double?> NonNegative(string name, string helpName, string description) =>
        Parsed(name, helpName, description, "a number from 0 up", text => NumberUpTo(double.MaxValue, text));

    /// <summary>An option that takes a fraction that is not negative, as <c>0.01</c> or as <c>1%</c>.</summary>
    public static Option<double?> Fraction(string name, string helpName, string description)
    {
        static double? Parse(string text) => text is [.. var percent, '%']
            ? NumberUpTo(double.MaxValue, percent) / 100
            : NumberUpTo(double.MaxValue, text);

        return Parsed(name, helpName, description, "a number from 0 up", Parse);
    }

    /// <summary>An option that takes a whole number in any spelling, <c>1e6</c> too.</summary>
    public static Option<long?> Whole(string name, long min, long max, string description)
    {
        long? Parse(string text) => (long?)WholeNumber.Parse(text, min, max);

        return Parsed(name, "N", description, WholeNumber.Describe(min, max), Parse);
    }

    /// <param name="wanted">Describes a valid value, to follow "must be".</param>
    /// <param name="parse">Returns null for an invalid value.</param>
    private static Option<T?> Parsed<T>(
        string name, string helpName, string description, string wanted, Func<string, T?> parse)
        where T : struct
    {
        T? ParseOrReport(ArgumentResult result)
        {
            var text = result.Tokens[0].Value;
            var value = parse(text);
            if (value is null)
                result.AddError($"{name} must be {wanted}, not {Spelling.Quote(text)}");

            return value;
        }

        return new Option<T?>(name) { Description = description, HelpName = helpName, CustomParser = ParseOrReport };
    }

    private static double? NumberUpTo(double most, string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= 0 && number <= most ? number : null;
    }
}
