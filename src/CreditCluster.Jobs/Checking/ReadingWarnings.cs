namespace CreditCluster.Jobs.Checking;

/// <summary>
/// Collects the warnings that follow from a job's own content. They name no file or line, because every node finds them
/// again in the job as it is stored.
/// </summary>
internal sealed class ReadingWarnings
{
    /// <summary>The code of a warning about a key that changes no result.</summary>
    public const string NoEffect = "noEffect";

    private const int MaxListedAlike = 100;

    private readonly List<(string Code, string Message, Entry? About)> warnings = [];

    /// <summary>
    /// Adds a warning about a trade or an issuer, or about the job if <paramref name="about"/> is null.
    /// </summary>
    public void Add(string code, string message, Entry? about) => warnings.Add((code, message, about));

    public void AddAll(ReadingWarnings later) => warnings.AddRange(later.warnings);

    /// <summary>The warnings, without those about skipped entries. Of many equal ones, the rest are counted.</summary>
    public IEnumerable<Notice> ToNotices()
    {
        var kept = warnings.Where(warning => warning.About is not { IsSkipped: true }).Distinct();
        foreach (var alike in kept.GroupBy(warning => (warning.Code, warning.Message), warning => warning.About))
        {
            var (code, message) = alike.Key;
            foreach (var about in alike.Take(MaxListedAlike))
            {
                yield return about?.Kind switch
                {
                    "trade" => new Notice(code, message, Trade: about.Id),
                    "index" => new Notice(code, IndexMessage.Of(about.Id!, message)),
                    NettingSetMessage.Kind => new Notice(code, NettingSetMessage.Of(about.Id!, message)),
                    _ => new Notice(code, message, Issuer: about?.Id),
                };
            }

            var unlisted = alike.Count() - MaxListedAlike;
            if (unlisted > 0)
                yield return new Notice(code, $"for {unlisted:N0} more: {message}");
        }
    }
}
