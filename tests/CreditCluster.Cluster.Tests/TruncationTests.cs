using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

public class TruncationTests
{
    /// <summary>The character is in Japanese company names, and takes two UTF-16 code units.</summary>
    [Theory]
    [InlineData(58, "\U00020BB7…")]
    [InlineData(59, "…")]
    public void A_long_name_is_never_cut_inside_a_character(int letters, string end)
    {
        var start = new string('a', letters);

        Assert.Equal(start + end, Spelling.Truncate(start + "\U00020BB7 Holdings"));
    }
}
