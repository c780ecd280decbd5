using System.Text;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Formats;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class PlainLinesTests
{
    [Theory]
    [InlineData(',', false)]
    [InlineData(',', true)]
    [InlineData('\t', false)]
    public void Lines_that_are_indexed_have_the_cells_that_the_parser_finds(char separator, bool isVerbatim)
    {
        var dialect = new CsvDialect("file", separator, isVerbatim);
        var word = Gen.Char["ab1 é=\t\u00A0\u200B"].Array[0, 3].Select(characters => new string(characters));
        var oddity = Gen.OneOfConst("\"", "\r", "\"a,b\"", "=\"007\"", " \"a\"", "\"a\"\"b\"");
        var cell = Gen.Frequency((20, word), (5, word.Select(text => $"\"{text}\"")), (1, oddity));
        var line = Gen.Select(cell.Array[1, 4], Gen.OneOfConst("\n", "\r\n"), (cells, end) => string.Join(separator, cells) + end);
        var indexedCount = 0;

        line.Array[1, 4].ForAll(3000, written =>
        {
            var lines = new Lines(Encoding.UTF8.GetBytes(string.Concat(written)), First: 7);
            if (PlainLines.TryIndex(lines, dialect) is not { } rows)
                return;

            Interlocked.Increment(ref indexedCount);
            var parsed = CsvRows.Parse(lines, dialect).ToList();
            Assert.Equal(parsed.Select(row => row.ToArray()), rows.Select(row => row.ToArray()));
            Assert.Equal(parsed.Select(row => row.IndexOfText()), rows.Select(row => row.IndexOfText()));
        });

        Assert.InRange(indexedCount, 1500, 2900);
    }
}
