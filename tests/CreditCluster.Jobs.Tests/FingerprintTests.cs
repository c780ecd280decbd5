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
    [InlineData("black", "analytic", "275a2cac3149dd09")]
    [InlineData("black", "monteCarlo", "b22fc2522aac33a2")]
    [InlineData("jcir", "analytic", "6e47a45e9a950b0a")]
    [InlineData("jcir", "pde", "d309d3f0ae1aeeca")]
    [InlineData("jcir", "monteCarlo", "eace1d5a5bd10a22")]
    [InlineData("jcir calibrated", "analytic", "7cf8005651cfce4a")]
    [InlineData("jcir with a cir rate", "monteCarlo", "2af30b190feadccc")]
    [InlineData("jumpSquareRoot", "analytic", "8713f4eeb0691931")]
    [InlineData("jumpSquareRoot", "pde", "c24b9ee1689558b0")]
    [InlineData("jumpSquareRoot", "monteCarlo", "0eed0144909cc01c")]
    [InlineData("hullWhite", "analytic", "1882b7bb43bc6295")]
    [InlineData("hullWhite", "pde", "6b9fc3224adc0748")]
    [InlineData("hullWhite", "monteCarlo", "b778d09e47aae48e")]
    [InlineData("hullWhite with a hullWhite rate", "analytic", "1d644ad017d2085d")]
    [InlineData("hullWhite with a hullWhite rate", "monteCarlo", "2c62e70db88910b7")]
    [InlineData("overbeckSchmidt", "analytic", "a74bec256da44bbd")]
    [InlineData("overbeckSchmidt", "monteCarlo", "856d2e44194b4e30")]
    [InlineData("firstPassage", "analytic", "c30d658b0183a8ae")]
    [InlineData("firstPassage", "monteCarlo", "63801c2c7480363c")]
    public void A_model_and_method_give_the_pinned_bits(string model, string method, string fingerprint) =>
        Assert.Equal(fingerprint, FingerprintOf(model, method));

    [SkippableTheory]
    [InlineData("gaussianCopula", "analytic", "ed1d2e848b5cc457")]
    [InlineData("gaussianCopula", "monteCarlo", "d186a318eae8425c")]
    [InlineData("squaredBessel", "analytic", "7b6285fef0372198")]
    [InlineData("squaredBessel", "monteCarlo", "ce1b332188decd7c")]
    [InlineData("affinePortfolio", "analytic", "49dec2b30f7755b8")]
    [InlineData("affinePortfolio", "pde", "9a97637c94381ec9")]
    [InlineData("affinePortfolio", "monteCarlo", "84d42eb4ba2dc32a")]
    public void A_portfolio_model_and_method_give_the_pinned_bits(string model, string method, string fingerprint)
    {
        SkipUnlessOnPinnedImage();

        Assert.Equal(fingerprint, FingerprintOf(model, method));
    }

    [Theory]
    [InlineData("\"scheme\": \"exact\"", "3fecede0e064e00a")]
    [InlineData("\"scheme\": \"implicit\"", "c79785e0f860a026")]
    [InlineData("\"scheme\": \"fullTruncation\"", "49605f71066ad353")]
    [InlineData("\"scheme\": \"euler\"", "5f6b41e006c08e45")]
    [InlineData("\"scheme\": \"milstein\"", "5bc969c8c4a7318c")]
    [InlineData("\"scheme\": \"deelstraDelbaen\"", "931c81bdbe509dae")]
    [InlineData("\"scheme\": \"diop\"", "75d48c5abb35cfb3")]
    [InlineData("\"sampler\": \"sobol\"", "f9d847219713126a")]
    [InlineData("\"varianceReduction\": [\"antithetic\"]", "cb8642271e052fa9")]
    [InlineData("\"halfStep\": true", "f6e82cbdc7e3f04b")]
    public void A_simulation_option_gives_the_pinned_bits(string option, string fingerprint) =>
        Assert.Equal(fingerprint, FingerprintOf("jcir", "monteCarlo", option));

    [SkippableTheory]
    [InlineData("\"type\": \"pedersen\", \"volatility\": 0.5", "analytic", "33a3274d5ab40642")]
    [InlineData("\"type\": \"blackPrice\", \"volatility\": 0.03", "analytic", "97002e6f9c75ace2")]
    [InlineData(IndexJcir, "analytic", "ad4fe4cfdf498075")]
    [InlineData(IndexJcir, "monteCarlo", "d77e382cba4ffca6")]
    public void An_index_model_and_method_give_the_pinned_bits(string model, string method, string fingerprint)
    {
        SkipUnlessOnPinnedImage();

        Assert.Equal(fingerprint, FingerprintOf(PinnedJobs.OnIndex(model, method)));
    }

    [Fact]
    public void A_netting_set_gives_the_pinned_bits() => Assert.Equal("f16bc5608f99576d", FingerprintOf(PinnedJobs.WithNettingSet));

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
