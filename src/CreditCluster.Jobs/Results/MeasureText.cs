using System.Globalization;

namespace CreditCluster.Jobs.Results;

/// <summary>A measure for a person. A value that has an error is rounded to two digits of its error.</summary>
public static class MeasureText
{
    private const int ExactDigits = 8;

    /// <returns>The error is empty where there is none.</returns>
    public static (string Value, string Error) Text(this MeasureResult measure)
    {
        if ((measure.StdError ?? measure.GridError) is not { } error || error == 0)
            return (Exact(measure.Value), measure.StdError is null ? "" : "0");

        var decimals = Decimals(error, 2);
        return (Format(measure.Value, decimals, trim: false), Format(error, decimals, trim: false));
    }

    public static string Exact(double number) => Format(number, Math.Max(Decimals(number, ExactDigits), 2), trim: true);

    /// <summary>The decimal places that show so many significant digits.</summary>
    private static int Decimals(double number, int digits)
    {
        var scientific = number.ToString("E" + (digits - 1), CultureInfo.InvariantCulture);
        return Math.Max(digits - 1 - int.Parse(scientific.AsSpan(scientific.IndexOf('E') + 1), CultureInfo.InvariantCulture), 0);
    }

    private static string Format(double number, int decimals, bool trim) =>
        number.ToString(decimals > 14 ? "G6" : "#,0." + new string(trim ? '#' : '0', decimals), CultureInfo.InvariantCulture);
}
