using System.Runtime.InteropServices;

namespace CreditCluster.Jobs.Tests;

/// <summary>
/// Holds every model and method to the bits that it gave before, so that a move or a rename is seen to change no result. These are
/// not expected values: other tests hold the numbers to outside ones. A change that is meant to alter the bits updates the
/// fingerprints in a commit of its own.
/// </summary>
/// <remarks>
/// They were taken on Debian 12, x86-64. The portfolio models call the system's mathematical library through MathNet, so theirs may
/// differ on another image, and are checked only on this one.
/// </remarks>
public sealed class FingerprintTests
{
    private const string IndexJcir = """
        "type": "jcir", "initial": 0.005, "meanReversion": 0.2, "longRunMean": 0.01, "volatility": 0.06, "jumpRate": 1, "jumpMean": 0.002
        """;

    [Theory]
    [InlineData("none", "analytic", "78754bb617ff8189")]
    [InlineData("none", "monteCarlo", "5d11924cccb5abdd")]
    [InlineData("black", "analytic", "78d60c162706471f")]
    [InlineData("black", "monteCarlo", "769df0f72599d7d8")]
    [InlineData("jcir", "analytic", "75967d8a1b667509")]
    [InlineData("jcir", "pde", "52afcac6a2fa4e6c")]
    [InlineData("jcir", "monteCarlo", "7f09a662978e5134")]
    [InlineData("jcir calibrated", "analytic", "ee3dac709091028b")]
    [InlineData("jcir with a cir rate", "monteCarlo", "a2aae5899f57f1ae")]
    [InlineData("jumpSquareRoot", "analytic", "3d98d4b0879fe8c2")]
    [InlineData("jumpSquareRoot", "pde", "8c68be157bd7edec")]
    [InlineData("jumpSquareRoot", "monteCarlo", "2407cbe8141398fc")]
    [InlineData("hullWhite", "analytic", "5e2779608cfb07ae")]
    [InlineData("hullWhite", "pde", "c4caf748f1b91eb2")]
    [InlineData("hullWhite", "monteCarlo", "b4b59e376459b8fb")]
    [InlineData("hullWhite with a hullWhite rate", "analytic", "075eaa8fdf16abcf")]
    [InlineData("hullWhite with a hullWhite rate", "monteCarlo", "d65219c7d02d42db")]
    [InlineData("overbeckSchmidt", "analytic", "3e041596573a7ce0")]
    [InlineData("overbeckSchmidt", "monteCarlo", "502d490d20844782")]
    [InlineData("firstPassage", "analytic", "a13dcc87b3b2658b")]
    [InlineData("firstPassage", "monteCarlo", "20b29542c4329c0d")]
    public void A_model_and_method_give_the_pinned_bits(string model, string method, string fingerprint) =>
        Assert.Equal(fingerprint, FingerprintOf(model, method));

    [SkippableTheory]
    [InlineData("gaussianCopula", "analytic", "71fa9c967348a469")]
    [InlineData("gaussianCopula", "monteCarlo", "20e4ea5ced7e4be9")]
    [InlineData("squaredBessel", "analytic", "2c0acc6bb7a2b41e")]
    [InlineData("squaredBessel", "monteCarlo", "878790191c451e1b")]
    [InlineData("affinePortfolio", "analytic", "ee164c324f5594fd")]
    [InlineData("affinePortfolio", "pde", "dec4ed80143f2646")]
    [InlineData("affinePortfolio", "monteCarlo", "3dc4d0a9190fd934")]
    public void A_portfolio_model_and_method_give_the_pinned_bits(string model, string method, string fingerprint)
    {
        SkipUnlessOnPinnedImage();

        Assert.Equal(fingerprint, FingerprintOf(model, method));
    }

    [Theory]
    [InlineData("\"scheme\": \"exact\"", "a9d3f2ccc46e8545")]
    [InlineData("\"scheme\": \"implicit\"", "f3922590c59c3c55")]
    [InlineData("\"scheme\": \"fullTruncation\"", "f9865482fc226d88")]
    [InlineData("\"scheme\": \"euler\"", "dbee493a30c86475")]
    [InlineData("\"scheme\": \"milstein\"", "288e49aba1c6a4ef")]
    [InlineData("\"scheme\": \"deelstraDelbaen\"", "01095ee7ddc33495")]
    [InlineData("\"scheme\": \"diop\"", "83a36c1aedb4320a")]
    [InlineData("\"sampler\": \"sobol\"", "fa8339fc61e052e6")]
    [InlineData("\"varianceReduction\": [\"antithetic\"]", "9d548dcdc717b7b8")]
    [InlineData("\"halfStep\": true", "c3fec5a818a89e54")]
    public void A_simulation_option_gives_the_pinned_bits(string option, string fingerprint) =>
        Assert.Equal(fingerprint, FingerprintOf("jcir", "monteCarlo", option));

    [SkippableTheory]
    [InlineData("\"type\": \"pedersen\", \"volatility\": 0.5", "analytic", "33a3274d5ab40642")]
    [InlineData("\"type\": \"blackPrice\", \"volatility\": 0.03", "analytic", "97002e6f9c75ace2")]
    [InlineData(IndexJcir, "analytic", "d9e903c1b4ff28d4")]
    [InlineData(IndexJcir, "monteCarlo", "6174e61199470741")]
    public void An_index_model_and_method_give_the_pinned_bits(string model, string method, string fingerprint)
    {
        SkipUnlessOnPinnedImage();

        Assert.Equal(fingerprint, FingerprintOf(PinnedJobs.OnIndex(model, method)));
    }

    [Fact]
    public void A_netting_set_gives_the_pinned_bits() => Assert.Equal("d241b3ea8adb2457", FingerprintOf(PinnedJobs.WithNettingSet));

    private static void SkipUnlessOnPinnedImage()
    {
        var isPinnedImage = RuntimeInformation.OSDescription.Contains("Debian GNU/Linux 12")
            && RuntimeInformation.ProcessArchitecture == Architecture.X64;
        Skip.IfNot(isPinnedImage, "These fingerprints hold on Debian 12, x86-64.");
    }

    private static string FingerprintOf(string model, string method, string options = "") =>
        FingerprintOf(PinnedJobs.Of(model, method, options));

    /// <summary>The first 16 digits of the result's fingerprint.</summary>
    private static string FingerprintOf(string job)
    {
        var result = Sample.Value(job);

        Assert.Equal("[]", result["errors"].ToJsonString());
        return ((string)result["fingerprint"])["sha256:".Length..][..16];
    }
}
