using System.Text.RegularExpressions;
using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

/// <summary>The manual's commands do what it says.</summary>
public sealed partial class ManualTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(AppContext.BaseDirectory, "README.md"),
        .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "docs"), "*.md", SearchOption.AllDirectories),
    ];

    /// <summary>
    /// Files are saved and commands run in the page's order, in an empty folder. Only the ports are changed, to free ones.
    /// </summary>
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/tutorial.md")]
    public async Task Its_steps_can_be_followed(string page)
    {
        using var folder = new ScratchFolder();
        using var api = new NodeApi($"http://127.0.0.1:{FreePort.Next()}");
        var (port, nodes) = (FreePort.Next(), new List<RunningProgram>());
        try
        {
            foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, page))))
            {
                if (block.Groups["file"].Success)
                    folder.Write(block.Groups["file"].Value, block.Groups["text"].Value);

                foreach (var words in CommandsOf(block.Groups["text"].Value.Replace(":4053", $":{port}")))
                {
                    if (words is ["node", .., "&"])
                    {
                        string[] own = nodes.Count == 0 ? ["--port", $"{port}", "--http", api.Url] : [];
                        nodes.Add(new RunningProgram([.. words[..^1], .. own], folder: folder.Path));
                        await Eventually.HoldsAsync(async () => await api.NodesUpAsync() == nodes.Count && await api.IsReadyAsync());
                        continue;
                    }

                    var ended = await RunAsync(words, environment: [$"CREDITCLUSTER_SERVER={api.Url}"], folder: folder.Path);
                    Assert.True(ended.ExitCode == 0, $"{string.Join(' ', words)}: {ended.Error}");
                }
            }

            Assert.Contains("report.html", folder.Names);
        }
        finally
        {
            nodes.ForEach(node => node.Dispose());
        }
    }

    [Fact]
    public async Task The_http_calls_that_it_shows_succeed()
    {
        using var cluster = new ProcessCluster();
        var coordinator = cluster.Coordinator();
        cluster.Worker(coordinator.Address);
        await Eventually.HoldsAsync(coordinator.Api.IsReadyAsync);
        var calls = Curl().Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "http-api.md")));

        Assert.NotEmpty(calls);
        foreach (var parts in calls.Select(call => call.Groups))
        {
            using var request = new HttpRequestMessage(new(parts["verb"].Success ? parts["verb"].Value : "GET"), parts["path"].Value);
            if (parts["file"].Success)
                request.Content = new ByteArrayContent(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, parts["file"].Value)));
            using var response = (await coordinator.Api.Http.SendAsync(request)).EnsureSuccessStatusCode();
            Assert.Equal("succeeded", (string)(await coordinator.Api.ResultAsync("lehman"))["status"]);
        }
    }

    /// <summary>The other pages' commands need machines of their own.</summary>
    [Fact]
    public async Task Every_command_on_any_page_has_the_options_that_it_is_given()
    {
        var commands = Pages.SelectMany(page => Block().Matches(File.ReadAllText(page)))
            .SelectMany(block => CommandsOf(block.Groups["text"].Value));
        foreach (var uses in commands.GroupBy(words => words[0]))
        {
            var help = await RunAsync([uses.Key, "--help"]);
            Assert.Equal(0, help.ExitCode);
            var options = uses.SelectMany(words => words[1..]).Where(word => word.StartsWith("--", StringComparison.Ordinal));
            Assert.All(options, option => Assert.Contains(option, help.Output));
        }
    }

    [Fact]
    public void Every_link_between_pages_finds_its_heading()
    {
        static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Select(heading => Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

        foreach (var page in Pages)
        {
            foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?<page>[\w./-]+\.md)?(#(?<anchor>[^)]+))?\)"))
            {
                var target = link.Groups["page"].Success ? Path.Combine(Path.GetDirectoryName(page), link.Groups["page"].Value) : page;
                Assert.True(
                    Anchors(target).Prepend("").Contains(link.Groups["anchor"].Value) && File.Exists(target), $"{page}: {link.Value}");
            }
        }
    }

    private static IEnumerable<string[]> CommandsOf(string block) =>
        from line in block.Replace("\\\n", " ").Split('\n')
        where line.StartsWith("creditcluster ", StringComparison.Ordinal)
        select line.Split(" #")[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..];

    [GeneratedRegex(@"(as `(?<file>[\w.-]+)`:\n\n)?```\w*\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"curl (-X (?<verb>\w+) )?(--data-binary @(?<file>\S+) )?http://[^/]+/(?<path>\S+)")]
    private static partial Regex Curl();
}
