using System.Globalization;
using System.Text.Json;
using CreditCluster.Cluster;
using CreditCluster.Work;
using Microsoft.Extensions.Configuration;

namespace CreditCluster.Server.Settings;

/// <summary>
/// A node's settings as text, from the built-in defaults, files, the environment and flags. A later source overrides an
/// earlier one, and an invalid value is reported with the name of its source.
/// </summary>
/// <remarks>
/// config/node.json is embedded, so the keys, their defaults and their comments are written down only once.
/// </remarks>
internal sealed class SettingSources
{
    private const string EnvironmentPrefix = "CREDITCLUSTER_";

    private readonly Dictionary<string, (string? Text, string Origin)> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> problems = [];

    /// <summary>Reads all the sources.</summary>
    /// <param name="files">Settings files, each of which must exist.</param>
    public SettingSources(
        IEnumerable<string> files, Func<string, string?> environment, IReadOnlyDictionary<string, string> flags)
    {
        foreach (var (key, text) in Read(typeof(SettingSources).Assembly.GetManifestResourceStream("node.json")!))
            values[key] = (text, $"\"{key}\"");

        foreach (var file in files)
            AddFile(file);

        foreach (var key in values.Keys.ToList())
        {
            var variable = EnvironmentPrefix + JsonNamingPolicy.SnakeCaseUpper.ConvertName(key);
            if (environment(variable) is { Length: > 0 } text)
                values[key] = (text, variable);
        }

        foreach (var (key, text) in flags)
            values[key] = (text, $"--{key}");
    }

    /// <summary>A setting's trimmed text; null if the setting is absent or blank.</summary>
    public string? Text(string key) => values[key].Text?.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>The items of a comma-separated setting.</summary>
    public string[] List(string key) =>
        Text(key)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>A whole number in a range; null if the setting is absent or invalid.</summary>
    public int? Whole(string key, int min, int max) =>
        Parse(key, text => (int?)WholeNumber.Parse(text, min, max), WholeNumber.Describe(min, max));

    /// <summary>A positive number up to a limit; null if the setting is absent or invalid.</summary>
    public double? Positive(string key, double max)
    {
        double? ParseInRange(string text)
        {
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            return isNumber && number > 0 && number <= max ? number : null;
        }

        return Parse(key, ParseInRange, $"a number above 0 and at most {max:N0}");
    }

    /// <summary>A true-or-false setting; false if it is absent or invalid.</summary>
    public bool Switch(string key) =>
        Parse<bool?>(key, text => bool.TryParse(text, out var on) ? on : null, "true or false") ?? false;

    /// <summary>The enum member that a text names. An unknown name is reported under the key, and gives null.</summary>
    public T? Choice<T>(string key, string? text)
        where T : struct, Enum
    {
        if (text is null)
            return null;

        if (Names.All<T>().TryGetValue(text, out var choice))
            return choice;

        Report(key, $"unknown value {Spelling.Quote(text)}{Spelling.Advice(text, Names.All<T>().Keys)}");
        return null;
    }

    /// <summary>Parses a setting. The report of an invalid value repeats it, so this is not for secrets.</summary>
    /// <param name="parse">Returns null for an invalid value.</param>
    /// <param name="wanted">Describes a valid value, to follow "must be".</param>
    public T? Parse<T>(string key, Func<string, T?> parse, string wanted)
    {
        if (Text(key) is not { } text)
            return default;

        var value = parse(text);
        if (value is null)
            Report(key, $"must be {wanted}, not {Spelling.Quote(text)}");

        return value;
    }

    /// <summary>Records a problem with a setting, under the name of the source that gave its value.</summary>
    public void Report(string key, string cause) => problems.Add($"{values[key].Origin}: {cause}");

    public void ThrowIfInvalid()
    {
        if (problems.Count > 0)
            throw new NodeStartException(string.Join('\n', problems));
    }

    private static List<(string Key, string? Text)> Read(Stream json)
    {
        using (json)
        {
            static string? TextOf(IConfigurationSection setting) => setting.GetChildren().Any()
                ? string.Join(',', setting.GetChildren().Select(item => item.Value))
                : setting.Value;

            var settings = new ConfigurationBuilder().AddJsonStream(json).Build().GetChildren();
            return [.. settings.Select(setting => (setting.Key, TextOf(setting)))];
        }
    }

    private void AddFile(string file)
    {
        try
        {
            foreach (var (key, text) in Read(File.OpenRead(file)))
            {
                if (!values.ContainsKey(key))
                    problems.Add($"{file}: unknown key {Spelling.Quote(key)}{Spelling.Advice(key, values.Keys)}");
                else if (text is not null)
                    values[key] = (text, $"{file}: \"{key}\"");
            }
        }
        catch (JsonException error)
        {
            // The parser's own message may quote the file, and so a secret.
            problems.Add($"{file}, line {error.LineNumber + 1}: this is not valid JSON");
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException)
        {
            problems.Add($"{Spelling.Quote(file)} cannot be read: {error.Message}");
        }
    }
}
