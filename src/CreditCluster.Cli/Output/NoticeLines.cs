using CreditCluster.Jobs.Checking;

namespace CreditCluster.Cli.Output;

/// <summary>Prints warnings and errors on standard error.</summary>
internal static class NoticeLines
{
    /// <summary>The limit on the warnings, and on the errors, that are printed. The rest are only counted.</summary>
    private const int MaxNotices = 50;

    public static void Print(IEnumerable<Notice> warnings, IEnumerable<Notice> errors)
    {
        Print("warning", [.. warnings]);
        Print("error", [.. errors]);
    }

    private static void Print(string kind, Notice[] notices)
    {
        foreach (var notice in notices.Take(MaxNotices))
        {
            var lines = $"{kind}: {SubjectOf(notice)}{notice.Message} [{notice.Code}]".Split('\n');
            Console.Error.WriteLine(string.Join('\n', lines.Select(TerminalText.Escape)));
        }

        var others = notices.Length - MaxNotices;
        if (others > 0)
            Console.Error.WriteLine($"{kind}: and {others:N0} more, which the result lists in --json and --out");
    }

    private static string SubjectOf(Notice notice) => notice switch
    {
        { Trade: { } trade } => $"trade {trade}: ",
        { Issuer: { } issuer } => $"issuer {issuer}: ",
        _ => "",
    };
}
