using CreditCluster.Jobs.Results;

namespace CreditCluster.Api;

/// <summary>A netting set's exposure on one of its dates.</summary>
public sealed class DatedExposure
{
    internal DatedExposure(ProfilePoint point)
    {
        Date = point.Date;
        Epe = MeasureValue.Of(point.Epe);
        Ene = MeasureValue.Of(point.Ene);
        Pfe = MeasureValue.Of(point.Pfe);
    }

    /// <summary>The date as the job wrote it; for <c>datesPerYear</c>, its years, such as <c>0.0833</c>.</summary>
    public string Date { get; }

    /// <summary>The expected positive exposure, discounted.</summary>
    public MeasureValue Epe { get; }

    /// <summary>The expected negative exposure, discounted. It is an amount, and so is not negative.</summary>
    public MeasureValue Ene { get; }

    /// <summary>The potential future exposure at the set's confidence, not discounted.</summary>
    public MeasureValue Pfe { get; }
}
