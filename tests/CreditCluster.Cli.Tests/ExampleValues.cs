using System.Text.Json.Nodes;
using static CreditCluster.Cli.Tests.ReferenceValue;

namespace CreditCluster.Cli.Tests;

/// <summary>
/// Each example's main numbers. Where no other source is named, they were computed in NumPy and SciPy from the
/// model's equations, by the method that the comment gives, with a bootstrap and a calibration of their own.
/// </summary>
internal static class ExampleValues
{
    public static Dictionary<string, ReferenceValue[]> ByName { get; } = new()
    {
        // Inclusion and exclusion over the transform of the common intensity.
        ["basket-affine"] =
        [
            Fitted("strong-1", "longRunMean", 0.01053736, 2e-6),
            Computed("first", "parSpreadBp", 1198.890, 5e-5),
            Computed("second", "parSpreadBp", 356.2262, 1e-5),
            Computed("fourth", "parSpreadBp", 50.89358, 2e-5),
            Computed("loss", "valueAtRisk", 0.375, 1e-12),
            Computed("loss", "expectedShortfall", 0.42925877, 1e-7),
        ],

        // Quadrature over the common process's first zero, of Klaas's Poisson sums.
        ["basket-bessel"] =
        [
            Fitted("strong-1", "dimension", 1.6865131, 1e-6),
            Computed("first", "parSpreadBp", 1112.51, 1e-4),
            Computed("second", "parSpreadBp", 440.252, 2e-5),
            Computed("fourth", "parSpreadBp", 33.9098, 5e-5),
            Computed("loss", "valueAtRisk", 0.27, 1e-12),
            Computed("loss", "expectedShortfall", 0.29820687, 1e-7),
        ],

        // Quadrature over the factor and over the time of each issuer's default.
        ["basket-copula"] =
        [
            Computed("first", "parSpreadBp", 956.7407, 1e-5),
            Computed("second", "parSpreadBp", 384.6161, 1e-5),
            Computed("fourth", "parSpreadBp", 85.86447, 1e-5),
            Computed("loss", "valueAtRisk", 0.39, 1e-12),
            Computed("loss", "expectedShortfall", 0.43960811, 2e-7),
        ],

        // Black's formula, on legs by quadrature.
        ["black"] =
        [
            Computed("payer", "pv", 0.014880547204, 1e-9),
            Computed("payer", "cs01", 0.00019670205425, 1e-9),
            Computed("protected", "pv", 0.021609057462, 1e-9),
        ],

        // 400,000 paths of Ninomiya and Victoir's scheme, with the uncorrelated price as a control variate.
        // The caps were priced at a volatility of 0.01, and rounded.
        ["correlated-rates"] =
        [
            Found("rate volatility", result => result["shortRate"]["parameters"]["volatility"], 0.01, 2e-7),
            Simulated("payer", "pv", 0.0102052, referenceError: 5e-7),
            Simulated("zero", "pv", 0.8024069, referenceError: 7e-7),
        ],

        // On a coupon date, a bought swap's epe and ene are the payer and receiver options, here in closed form. With
        // independent parties, cva and dva are the sums of those, times each quarter's chance of a first default and its loss.
        ["cva"] =
        [
            OfSet("plain", "epe", 56_182.59, bucket: "3"),
            OfSet("plain", "ene", 19_648.09, bucket: "2"),
            OfSet("plain", "cva", 2_184.882),
            OfSet("plain", "dva", 834.0734),
            OfSet("plain", "pnl", 19_865.66, bucket: "panic"),
            OfSet("wrong-way", "epe", 56_182.59, bucket: "3"),
        ],

        // Quadrature over the common process's first zero, of Klaas's Poisson sums.
        ["default-correlation"] =
        [
            Computed("5Y", "probability", 0.064100398, 1e-7),
            Computed("5Y", "correlation", 0.21340414, 1e-7),
            Computed("30Y", "probability", 0.44291938, 1e-7),
            Computed("30Y", "correlation", 0.30402787, 1e-7),
        ],

        // QuantLib 1.29's IsdaCdsEngine.
        ["desk-book"] =
        [
            Computed("hedge", "pv", -96_826.1206, 1e-8),
            Computed("hedge", "cs01", 4_680.204386, 1e-8),
            Computed("carry", "pv", -152_756.3753, 1e-8),
            Computed("carry", "cs01", -549.698423, 1e-8),
        ],

        // Both legs by quadrature day by day, on discount curves with a bootstrap of their own.
        ["desk"] =
        [
            Computed("F-101", "pv", 993_350.2998, 1e-8),
            Computed("F-102", "pv", -387_670.557, 1e-8),
            Computed("F-103", "cs01", 4_089.87482, 1e-8),
            Computed("F-104", "pv", 35_928_295.0815, 1e-8),
            Computed("F-104", "parIr01", -8_245.73962, 1e-8),
            Computed("B-201", "pv", 5_089_146.1743, 1e-8),
        ],

        // The bond's closed form, and backward induction on a grid of both Gaussian states.
        ["hull-white"] =
        [
            Computed("zero", "pv", 0.5547022830797, 1e-11),
            Computed("european", "pv", 0.00610284, 1e-5),
            Simulated("bermudan", "pv", 0.00785576),
        ],

        // Markit's premiums, as quoted in the tests of the Open Source Risk Engine, to a quarter of a basis point.
        ["index-options"] =
        [
            Found("payer-60", result => result["trades"]["payer-60"]["pv"]["value"], 184_900, 2_500),
            Found("payer-90", result => result["trades"]["payer-90"]["pv"]["value"], -60_200, 2_500),
            Found("receiver-50", result => result["trades"]["receiver-50"]["pv"]["value"], -58_100, 1_250),
        ],

        // The base correlations that Hull prints for these quotes.
        ["index-tranches"] =
        [
            Computed("equity", "detachmentCorrelation", 0.177, 3e-3),
            Computed("mezzanine", "detachmentCorrelation", 0.284, 2e-3),
            Computed("senior", "attachmentCorrelation", 0.432, 2e-3),
            Computed("senior", "detachmentCorrelation", 0.605, 4e-3),
        ],

        // Three of the job's own quotes, which six parameters cannot all meet. The payer is by Crank-Nicolson at the
        // parameters that this program finds, so it checks the pricing, and only guards the search against change.
        ["jcir-calibration"] =
        [
            Found("6M 90% volatility", result => ModelVolatility(result, quote: 0), 0.35, 0.002),
            Found("6M 130% volatility", result => ModelVolatility(result, quote: 2), 0.44, 0.002),
            Found("2Y 100% volatility", result => ModelVolatility(result, quote: 4), 0.19, 0.002),
            Computed("payer", "pv", 0.0035152, 2e-5),
        ],

        // With jumps, Table 3 of Brigo and El-Bachir (2006). Without, SciPy's least squares. Payers by Crank-Nicolson.
        ["jcir-cross-fit"] =
        [
            Fitted("with-jumps", "initial", 0.005, 5e-4),
            Fitted("with-jumps", "meanReversion", 0.2281, 5e-4),
            Fitted("with-jumps", "longRunMean", 0.0134, 5e-4),
            Fitted("without-jumps", "meanReversion", 0.1965762, 1e-5),
            Fitted("without-jumps", "longRunMean", 0.0647084, 1e-5),
            Computed("100%/with-jumps", "pv", 0.0064593, 3e-4),
            Computed("100%/without-jumps", "pv", 0.0076288, 1e-5),
        ],

        // Models 1 and 4 are from an independent semi-analytic pricer, and 2 and 3 by Crank-Nicolson.
        ["jcir-smiles"] =
        [
            Computed("100%/model-1", "pv", 0.006297781025, 1e-7),
            Computed("200%/model-1", "impliedVol", 0.2994042495, 1e-7),
            Computed("100%/model-2", "pv", 0.00544285, 1e-5),
            Computed("100%/model-3", "pv", 0.00592275, 1e-5),
            Computed("100%/model-4", "pv", 0.006455961764, 1e-7),
            Computed("150%/model-4", "impliedVol", 0.3034539633, 1e-7),
        ],

        // Crank-Nicolson on 4,000 states, with the drift solved on 48 steps a year.
        ["jump-square-root"] =
        [
            Computed("knock-out", "pv", 0.00442418, 1.5e-4),
            Computed("european", "pv", 0.00690950, 2e-5),
            Computed("bermudan", "pv", 0.00890032, 1.5e-4),
        ],

        // From an independent semi-analytic pricer.
        ["lehman-swaptions"] =
        [
            Simulated("receiver-217", "pv", 0.0006336811),
            Simulated("payer-241", "pv", 0.0038272476),
            Simulated("payer-313", "pv", 0.0003434410),
        ],

        // From an independent simulation.
        ["leveraged-note"] =
        [
            Simulated("note", "gapFeeBp", 358.33, referenceError: 0.69),
            Simulated("note", "fairLeverage", 3.0093, referenceError: 0.0038),
            Simulated("note", "triggerProbability", 0.21702, referenceError: 0.00029),
        ],

        // The density of the open notes, carried from date to date by quadrature.
        ["leveraged-note-no-jumps"] =
        [
            Simulated("note", "gapFeeBp", 98.360),
            Simulated("note", "fairLeverage", 4.45355),
            Simulated("note", "triggerProbability", 0.339005),
        ],

        // The sine transform of the variance's Laplace transform, here and in the next.
        ["passage-figures"] =
        [
            Computed("5Y/level 0, jump 50", "probability", 0.343385477, 1e-8),
            Computed("swap-5Y/level 0", "parSpreadBp", 168.43857, 1e-7),
            Computed("swap-5Y/level 0, jump 0.1", "parSpreadBp", 169.56390, 1e-7),
            Computed("swap-5Y/level 0, jump 50", "parSpreadBp", 2045.0856, 1e-7),
        ],
        ["passage-table-2"] =
        [
            Computed("3Y/level 3", "probability", 0.961135534, 1e-8),
            Computed("5Y/level -2", "probability", 0.657652116, 1e-8),
            Computed("10Y/level -3", "probability", 0.1509216505, 1e-8),
            Computed("swap-5Y/level 2", "parSpreadBp", 110.53677, 1e-7),
            Computed("swap-5Y/level -2", "parSpreadBp", 480.21934, 1e-7),
        ],

        // QuantLib 1.29's IsdaCdsEngine.
        ["quoted-spread"] =
        [
            Computed("5Y", "upfront", 145_710.4718, 1e-8),
            Computed("5Y", "accrued", 23_888.88889, 1e-8),
            Computed("5Y", "cs01", 4_103.825264, 1e-8),
        ],

        // Quadrature over the time of default, and Kummer's function for the recovery of market value.
        ["recovery-conventions"] =
        [
            Computed("par", "pv", 0.976166157013, 1e-11),
            Computed("treasury", "pv", 1.000867017885, 1e-11),
            Computed("market-value", "pv", 0.978349667345, 1e-11),
            Computed("none", "pv", 0.845343487300, 1e-11),
            Computed("lock", "pv", 0.0130822669713, 1e-11),
            Computed("digital", "pv", 0.392468009139, 1e-11),
        ],

        // The survivors' distribution by Fourier inversion. A quartile of 200,000 paths has an error of about 0.003.
        ["spread-scenarios"] =
        [
            Simulated("outlook", "probability", 0.923658108),
            Found("lower quartile", result => StateInYearThree(result, level: 0.25), -0.54779, 0.012),
            Found("median", result => StateInYearThree(result, level: 0.5), 0.04970, 0.012),
            Found("upper quartile", result => StateInYearThree(result, level: 0.75), 0.67585, 0.012),
        ],

        // Convolution on the exact lattice of the losses. The program's is coarser, and splits each loss in two.
        ["tranches"] =
        [
            Computed("0-3%", "parSpreadBp", 1655.38, 3e-4),
            Computed("3-7%", "parSpreadBp", 512.000, 3e-4),
            Computed("7-15%", "parSpreadBp", 148.099, 3e-4),
            Computed("15-100%", "parSpreadBp", 3.8461, 6e-4),
            Computed("loss", "expectedLoss", 0.034768871044, 1e-9),
            Computed("loss", "expectedShortfall", 0.26436, 3e-4),
        ],

        // QuantLib's ISDA engine, with every curve rebuilt. Its knots are a day or more later than ours.
        ["value-at-risk"] =
        [
            Found("panic", result => result["totals"]["all"]["pnl"]["panic"]["value"], -1_126_362.85, 200),
            Found("recession", result => result["totals"]["all"]["pnl"]["recession"]["value"], -393_573.67, 170),
            Found("valueAtRisk", result => result["totals"]["all"]["valueAtRisk"]["value"], 39_649.01, 13),
            Found("expectedShortfall", result => result["totals"]["all"]["expectedShortfall"]["value"], 56_507.02, 20),
        ],
    };

    private static JsonNode ModelVolatility(JsonNode result, int quote) =>
        result["issuers"]["ACME"]["fit"]["optionQuotes"]["rows"][quote][4];

    private static JsonNode StateInYearThree(JsonNode result, double level)
    {
        var rows = result["trades"]["outlook"]["quantiles"]["rows"].AsArray();
        return rows.Single(row => (double)row[0] == 3 && (double)row[1] == level)[2];
    }
}
