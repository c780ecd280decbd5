using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Formats;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Pricing.Curves;
using CreditCluster.Work;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Discount;

/// <summary>
/// Reads the XML file in which Markit publishes the par rates of the ISDA standard model: deposits and swaps, or
/// overnight index swaps. The file states its own conventions.
/// </summary>
internal sealed class MarkitRateFile(string path)
{
    /// <summary>A real file has a few thousand bytes.</summary>
    private const int MaxBytes = 1 << 20;

    private const int MaxSpotLag = 10;

    private static readonly (string Element, RateInstrument Instrument)[] Sections =
        [("deposits", RateInstrument.Deposit), ("swaps", RateInstrument.Swap), ("ois", RateInstrument.Ois)];

    /// <summary>Turns the file into a discount curve; null if it is neither XML nor a zip archive of XML.</summary>
    /// <param name="currency">The currency beside <c>file</c>, if any.</param>
    public static Node? Read(OpenedFile file, DateOnly? today, string? currency)
    {
        var source = file.Source;
        var format = TableFormats.Of(source, source.Content.Span);
        if (format == TableFormat.Parquet)
            return null;

        var content = format == TableFormat.Workbook ? Unzip(source) : source.Content;
        var text = TextEncoding.ToUtf8(content).Span.TrimStart(" \t\r\n"u8);
        if (!text.StartsWith("<"u8) || text is [_, >= (byte)'0' and <= (byte)'9', ..])
            return null;

        if (text.Length > MaxBytes)
            throw TooLarge(source.Name);

        var reader = new MarkitRateFile(source.Name);
        var root = reader.Parse(Encoding.UTF8.GetString(text));
        var curve = reader.ReadCurve(root);
        var dateElement = reader.Child(root, "effectiveasof");
        var notes = file.Options.Problems.Notes;
        if (today is { } valuationDate && reader.DateIn(dateElement) is var date && date != valuationDate)
        {
            notes.Add(
                $"{reader.LocationOf(dateElement)}: these rates are for {DateText.Iso(date)}, " +
                $"and the valuation date is {DateText.Iso(valuationDate)}");
        }

        var stated = curve.At("currency")!;
        if (currency is not null && !currency.Equals(stated.AsText(), StringComparison.OrdinalIgnoreCase))
        {
            notes.Add(
                $"{stated.Location}: these rates are of {Spelling.Quote(stated.Content())}, " +
                $"and are used for {Spelling.Quote(currency)}");
        }

        return curve;
    }

    private static InvalidJobException TooLarge(string path) =>
        new(new SourceLocation(path), $"is larger than the limit of {MaxBytes >> 20} MB for a rate file in XML");

    /// <summary>The XML file in a zip archive; nothing if the archive is a workbook, or is damaged.</summary>
    private static ReadOnlyMemory<byte> Unzip(TableSource source)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(source.Content.ToArray()));
            var entries = archive.Entries
                .Where(entry => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && entry.Name[0] != '.')
                .ToList();
            if (entries.Count == 0 || entries.Exists(entry => entry.Name is "[Content_Types].xml" or "content.xml"))
                return default;

            if (entries is not [var only])
                throw new InvalidJobException(new SourceLocation(source.Name), "has several XML files: unpack one");

            using var stream = only.Length <= MaxBytes ? only.Open() : throw TooLarge(source.Name);
            return InputFile.Read(stream, source.Name);
        }
        catch (InvalidDataException)
        {
            return default;
        }
    }

    private static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>An element's own text, without that of any elements inside it.</summary>
    private static string TextIn(XElement element) =>
        string.Concat(element.Nodes().OfType<XText>().Select(text => text.Value)).Trim();

    private XElement Parse(string text)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), settings);
            var root = XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
            return root.Name.LocalName.Equals("interestRateCurve", StringComparison.OrdinalIgnoreCase)
                ? root
                : throw Fault(root, "this XML is no rate file of Markit's, which starts with <interestRateCurve>");
        }
        catch (XmlException error)
        {
            var cause = text.Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase)
                ? "a rate file must have no DOCTYPE: remove it"
                : $"is no XML that can be read: {error.Message}";
            throw new InvalidJobException(new SourceLocation(path, error.LineNumber, error.LinePosition), cause);
        }
    }

    private ObjectNode ReadCurve(XElement root)
    {
        if (Children(root, "baddayconvention").FirstOrDefault() is { } rule && TextIn(rule) is not ("M" or "m"))
            throw Fault(rule, "only the convention M, modified following, is supported");

        var today = DateIn(Child(root, "effectiveasof"));
        List<Member> members = [MemberOf("currency", UpperCase(Child(root, "currency")))];
        foreach (var (name, instrument) in Sections)
        {
            foreach (var section in Children(root, name).Where(each => Children(each, "curvepoint").Any()))
                members.AddRange(ReadSection(section, instrument, today));
        }

        if (members.Count == 1)
            throw Fault(root, "there is no <curvepoint> in <deposits>, <swaps> or <ois>");

        // Deposits and swaps each state the spot date and the calendar, and a curve has one of each.
        foreach (var alike in members.GroupBy(member => member.Key).Where(group => group.Count() > 1))
        {
            if (alike.First().Value is ListNode || alike.DistinctBy(member => member.Value.Content()).Count() > 1)
                throw new InvalidJobException(alike.Last().Location, $"the file gives two different \"{alike.Key}\"");
        }

        return new ObjectNode(LocationOf(root), [.. members.DistinctBy(member => member.Key)]);
    }

    private IEnumerable<Member> ReadSection(XElement section, RateInstrument instrument, DateOnly today)
    {
        Node[] points = [.. Children(section, "curvepoint").Select(ReadPoint)];
        yield return MemberOf(RateInstruments.KeyOf(instrument), new ListNode(LocationOf(section), points));
        if (instrument == RateInstrument.Deposit)
        {
            yield return MemberOf("depositDayCount", DayCount(Child(section, "daycountconvention")));
        }
        else
        {
            yield return MemberOf("fixedDayCount", DayCount(Child(section, "fixeddaycountconvention")));
            yield return MemberOf("fixedPeriod", UpperCase(Child(section, "fixedpaymentfrequency")));
        }

        var calendar = IsdaHolidays.For(UpperCase(Child(section.Parent!, "currency")).Text, today);
        foreach (var element in Children(section, "calendars").SelectMany(each => Children(each, "calendar")))
        {
            var name = IsdaHolidays.ByName.Keys.FirstOrDefault(
                known => known.Equals(TextIn(element), StringComparison.OrdinalIgnoreCase));
            calendar = IsdaHolidays.ByName[name ?? throw Fault(element, "the calendar must be none, NYM or TYO")];
            yield return MemberOf("calendar", new TextNode(LocationOf(element), name));
        }

        yield return MemberOf("spotLag", SpotLag(Child(section, "spotdate"), today, calendar));
    }

    private NumberNode SpotLag(XElement element, DateOnly today, HolidayCalendar calendar)
    {
        var spot = DateIn(element);
        for (var lag = 0; lag <= MaxSpotLag && spot >= today; lag++)
        {
            if (calendar.AddBusinessDays(today, lag) >= spot)
                return new NumberNode(LocationOf(element), lag.ToString(CultureInfo.InvariantCulture));
        }

        throw Fault(element, $"the spot date must be 0 to {MaxSpotLag} business days after <effectiveasof>");
    }

    private ListNode ReadPoint(XElement point)
    {
        var element = Child(point, "parrate");
        if (!decimal.TryParse(TextIn(element), NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            throw Fault(element, $"{Spelling.Quote(TextIn(element))} is not a number");

        var rate = new NumberNode(LocationOf(element), number.ToString(CultureInfo.InvariantCulture));
        return new ListNode(LocationOf(point), [UpperCase(Child(point, "tenor")), rate]);
    }

    /// <summary>The standard model's ACT/365 counts a day of a leap year as 1/366, which is ACT/ACT.</summary>
    private TextNode DayCount(XElement element)
    {
        var name = UpperCase(element);
        return name.Text == "ACT/365" ? name with { Text = "ACT/ACT" } : name;
    }

    private TextNode UpperCase(XElement element) => new(LocationOf(element), TextIn(element).ToUpperInvariant());

    private DateOnly DateIn(XElement element) => DateText.Parse(TextIn(element)).Resolve(order: null)
        ?? throw Fault(element, $"{Spelling.Quote(TextIn(element))} is no date such as 2009-05-14");

    private XElement Child(XElement parent, string name) =>
        Children(parent, name).FirstOrDefault() ?? throw Fault(parent, $"<{name}> is missing here");

    private SourceLocation LocationOf(IXmlLineInfo element) => new(path, element.LineNumber, element.LinePosition);

    private InvalidJobException Fault(XElement element, string cause) => new(LocationOf(element), cause);
}
