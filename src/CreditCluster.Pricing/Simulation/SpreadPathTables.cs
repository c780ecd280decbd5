using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Turns what a <see cref="SpreadPathRecorder"/> has recorded into tables.</summary>
internal static class SpreadPathTables
{
    /// <summary>The tables of sample paths and of quantiles, from the sketch of a whole simulation.</summary>
    public static Table[] Of(SpreadPaths contract, Dynamics dynamics, Sketch sketch)
    {
        static string[] ColumnsOf(double tenor) =>
            [Invariant($"defaultProbability{tenor:G6}Y"), Invariant($"spreadBp{tenor:G6}Y")];

        string[] quantities = [.. dynamics.StateNames, .. contract.Tenors.SelectMany(ColumnsOf)];
        double[] dates = [.. contract.Dates];
        var sampleRows = SampleRows(sketch.Samples, dates, 1 + quantities.Length);
        var quantileRows = QuantileRows(sketch.Histograms, dates, contract.QuantileLevels);
        return
        [
            new Table("samples", ["sample", "time", "survival", .. quantities], [.. sampleRows]),
            new Table("quantiles", ["time", "quantile", .. quantities], [.. quantileRows]),
        ];
    }

    /// <summary>One row for each date and level: the date, the level, and each quantity's quantile.</summary>
    private static IEnumerable<double[]> QuantileRows(Histogram[] histograms, double[] dates, double[] levels)
    {
        var histogramsByDate = histograms.Chunk(histograms.Length / dates.Length);
        foreach (var (date, onDate) in dates.Zip(histogramsByDate))
        {
            var columns = Array.ConvertAll(onDate, histogram => histogram.Quantiles(levels).ToArray());
            foreach (var (index, level) in levels.Index().Take(columns.Min(column => column.Length)))
                yield return [date, level, .. columns.Select(column => column[index])];
        }
    }

    /// <summary>
    /// One row for each sample path and date: the path's number, the date, and the recorded values. A path's rows end
    /// once its survival probability is 0.
    /// </summary>
    /// <param name="samples">The recorded values, ordered by date, then quantity, then path.</param>
    /// <param name="quantities">The number of values on a date, of which the first is the survival probability.</param>
    private static IEnumerable<double[]> SampleRows(List<double> samples, double[] dates, int quantities)
    {
        var paths = samples.Count / dates.Length / quantities;
        return
            from path in Enumerable.Range(0, paths)
            from date in dates.Index()
            let cells = Enumerable.Range(date.Index * quantities, quantities)
                .Select(cell => samples[cell * paths + path])
            where cells.First() > 0
            select (double[])[path + 1, date.Item, .. cells];
    }
}
