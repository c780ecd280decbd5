using System.Globalization;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Checking;

/// <summary>A value in a job, with the path that leads to it, and the methods that read it as a checked type.</summary>
/// <remarks>
/// Reading never throws. An invalid value is reported and read as NaN or null, which no later comparison objects to.
/// So one mistake makes one message, and reading goes on.
/// </remarks>
internal sealed class Value
{
    private readonly Value? parent;
    private readonly string? key;
    private readonly int index;

    /// <summary>Creates the root value of a job.</summary>
    public Value(Node root, Problems problems)
    {
        Node = root;
        Problems = problems;
    }

    /// <summary>Creates the value of an object's key or, if <paramref name="key"/> is null, a list's item.</summary>
    public Value(Node node, Value parent, string? key, int index = 0)
        : this(node, parent.Problems)
    {
        this.parent = parent;
        this.key = key;
        this.index = index;
        Calendar = parent.Calendar;
        Entry = parent.Entry;
    }

    public Node Node { get; }

    public Problems Problems { get; }

    /// <summary>
    /// The calendar for this value, and for the values inside it that are read from now on. Null in a job without a
    /// valuation date.
    /// </summary>
    public JobCalendar? Calendar { get; set; }

    /// <summary>The job's valuation date, if it has one.</summary>
    public DateOnly? Today => Calendar?.Today;

    /// <summary>The entry, such as a trade, that this value is or is inside; null elsewhere in the job.</summary>
    public Entry? Entry { get; set; }

    /// <summary>The value as a message shows it.</summary>
    public string Display => Node switch
    {
        TextNode text => Spelling.Quote(text.Text),
        NumberNode number => Spelling.Truncate(number.Text),
        LiteralNode literal => literal.Text,
        ListNode or ChunkedListNode => "a list",
        _ => "an object",
    };

    /// <summary>The path from the root of the job, such as <c>trades[3].maturity</c>.</summary>
    private string Path
    {
        get
        {
            if (parent is null)
                return "";

            return key is null ? $"{parent.Path}[{index}]" : $"{parent.Path}.{key}".TrimStart('.');
        }
    }

    /// <summary>The enclosing entry, as a message shows it after the path; empty if there is none.</summary>
    private string SubjectSuffix => Entry?.Id is { } id ? $" ({Entry.Kind} {Spelling.Quote(id)})" : "";

    /// <summary>This value, with the problems of everything inside it going to another collection.</summary>
    public Value ReportingTo(Problems problems) =>
        new(Node, new Value(parent!.Node, problems) { Calendar = Calendar }, key, index);

    public void Report(string cause) => Report(Node.Location, () => cause);

    public void Report(SourceLocation location, Func<string> cause) =>
        Problems.Add(location, () => WithPath(cause()), Entry);

    /// <summary>Reports a problem that rejects the job even if invalid entries are skipped, such as a limit.</summary>
    public void RejectJob(string cause) => Problems.Add(Node.Location, () => WithPath(cause));

    /// <summary>Adds a warning to the result, about the enclosing entry if there is one.</summary>
    public void Warn(string code, string message) => Problems.Warnings.Add(code, message, Entry);

    /// <summary>Warns that this key changes no result.</summary>
    public void WarnNoEffect(string reason) =>
        Warn(ReadingWarnings.NoEffect, $"\"{(Entry is null ? Path : key)}\" has no effect: {reason}");

    /// <summary>Reads a number within the bounds; NaN if the value is anything else.</summary>
    public double Number(Bounds bounds)
    {
        Problems.Recorder?.RecordNumber(Node, bounds);
        if (Node is not NumberNode { Text: var text })
            return Refuse("a number", double.NaN);

        var number = double.Parse(text, CultureInfo.InvariantCulture);
        return bounds.Contains(number) ? number : Refuse(bounds.Describe(number), double.NaN);
    }

    /// <summary>Reads a whole number in any spelling, <c>1e6</c> included.</summary>
    public decimal? Whole(decimal min, decimal max)
    {
        Problems.Recorder?.RecordWhole(Node, min, max);
        var number = Node is NumberNode { Text: var text } ? WholeNumber.Parse(text, min, max) : null;
        return number ?? Refuse<decimal?>(WholeNumber.Describe(min, max), null);
    }

    /// <summary>Returns the node unchecked, and records for the schema that this JSON type is accepted.</summary>
    public Node Accept(string type)
    {
        Problems.Recorder?.RecordType(Node, type);
        return Node;
    }

    /// <summary>Returns the text, if any, and records for the schema that a date or a tenor is accepted.</summary>
    public string? AcceptTimeText()
    {
        Problems.Recorder?.RecordTime(Node);
        return (Node as TextNode)?.Text;
    }

    public string? Text() =>
        Accept("string") is TextNode node ? node.Text : Refuse<string?>("text in double quotes", null);

    /// <summary>Reads a text, or a number as it is written, such as the tag of a book that has a number.</summary>
    public string? TextOrNumber() => Node is NumberNode number ? number.Text : Text();

    /// <summary>Reads <c>true</c> or <c>false</c>.</summary>
    public bool? Flag() => Accept("boolean") is LiteralNode { Text: not "null" } literal
        ? literal.Text == "true"
        : Refuse<bool?>("true or false", null);

    /// <summary>Reads a random seed: any whole number of 64 bits, signed or not.</summary>
    public ulong? Seed() => Whole(long.MinValue, ulong.MaxValue) is { } seed ? (ulong)(Int128)seed : null;

    /// <summary>Reads the name of an enum member.</summary>
    public T? Choice<T>()
        where T : struct, Enum => TryLookUp(Names.All<T>(), "value", out var choice) ? choice : null;

    /// <summary>Reads a text and looks it up in a table. An unknown text is reported, with a suggestion.</summary>
    /// <param name="noun">What the table's keys are, for the message.</param>
    /// <param name="isOffered">Whether a key may be suggested; null if every key may.</param>
    public bool TryLookUp<T>(
        IReadOnlyDictionary<string, T> table, string noun, out T found, Func<string, bool>? isOffered = null)
    {
        found = default!;
        Problems.Recorder?.RecordChoice(Node, table.Keys);
        if (Text() is not { } name)
            return false;

        if (table.TryGetValue(name, out found!))
            return true;

        var offered = isOffered is null ? table.Keys : table.Keys.Where(isOffered);
        string Advice() => Problems.MakesSuggestions ? Spelling.Advice(name, offered) : "";
        Report(Node.Location, () => $"unknown {noun} {Display}{Advice()}");
        return false;
    }

    /// <summary>Starts to read an object.</summary>
    public Fields? Fields() =>
        Accept("object") is ObjectNode node ? new Fields(this, node) : Refuse<Fields?>("an object in braces", null);

    /// <summary>Reports that the value must be <paramref name="wanted"/>, and shows what it is instead.</summary>
    public void Refuse(string wanted)
    {
        if (Node is UnreadableNode { Cause: { } cause })
            Problems.Add(Node.Location, () => cause, Entry);
        else if (Node is UnreadableNode)
            Problems.CountAgain();
        else
            Report(Node.Location, () => $"must be {wanted}, not {Display}");
    }

    /// <summary>Reports that the value must be <paramref name="wanted"/>, and returns a substitute for it.</summary>
    public T Refuse<T>(string wanted, T substitute)
    {
        Refuse(wanted);
        return substitute;
    }

    private string WithPath(string cause) => parent is null ? cause : $"{Path}{SubjectSuffix}: {cause}";
}
