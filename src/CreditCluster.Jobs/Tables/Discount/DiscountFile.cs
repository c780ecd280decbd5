using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.References;

namespace CreditCluster.Jobs.Tables.Discount;

/// <summary>Reads discount curves from a table or from Markit's rate file, and adds the keys beside its name.</summary>
/// <param name="reference">The object in the job that names the file.</param>
internal sealed class DiscountFile(Fields reference)
{
    private readonly Member[] given = PassedKeys.Take(
        reference, "currency", "spotLag", "depositDayCount", "fixedDayCount", "fixedPeriod", "calendar");

    private readonly RateInstrument? instrument = reference.Optional("instrument")?.Choice<RateInstrument>();

    /// <summary>Gives one curve, or a list if the file has several currencies.</summary>
    public Node Read(OpenedFile file)
    {
        var currency = reference.Self.Node.At("currency").AsText();
        var read = MarkitRateFile.Read(file, reference.Self.Today, currency)
            ?? file.ReadTable(table => new DiscountTable(table, instrument).Read(currency, reference.Self.Today));
        return read is ListNode list ? list with { Items = [.. list.Items.Select(Override)] } : Override(read);
    }

    private Node Override(Node node) => node is ObjectNode curve
        ? curve with { Members = [.. given.UnionBy(curve.Members, member => member.Key)] }
        : node;
}
