using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Reading;

/// <summary>The keys that a scenario gives for the whole market, or for one issuer. An absent one is null.</summary>
/// <param name="RecoverySource">Where <c>recoveryShift</c> is written.</param>
internal sealed record MoveKeys(
    double? SpreadFactor = null,
    double? SpreadShift = null,
    double? RateShift = null,
    double? RecoveryShift = null,
    Value? RecoverySource = null,
    double? VolatilityFactor = null,
    bool Defaults = false)
{
    private const string FactorHint = "write a factor: 1.5 for a rise of 50%";

    private static readonly Bounds SpreadFactors = new(0, 100, ExcludesMin: true, FactorHint);
    private static readonly Bounds VolatilityFactors = new(0, 20, Hint: FactorHint);
    private static readonly Bounds SpreadShiftsBp = new(-100_000, 100_000);
    private static readonly Bounds RateShiftsBp = new(-10_000, 10_000);
    private static readonly Bounds RecoveryShifts = new(-1, 1, Hint: "write a decimal: 0.1 for 10 points of recovery");

    public static MoveKeys None { get; } = new();

    public bool MovesSpreads => SpreadFactor is not (null or 1) || SpreadShift is not (null or 0);

    public bool MovesVolatility => VolatilityFactor is not (null or 1);

    public static MoveKeys Read(Fields fields)
    {
        var spreadFactor = fields.Optional("spreadFactor")?.Number(SpreadFactors);
        var spreadShift = fields.Optional("spreadShiftBp")?.Number(SpreadShiftsBp) * BasisPoints.One;
        var rateShift = fields.Optional("rateShiftBp")?.Number(RateShiftsBp) * BasisPoints.One;
        var recovery = fields.Optional("recoveryShift");
        var recoveryShift = recovery?.Number(RecoveryShifts);
        var volatilityFactor = fields.Optional("volatilityFactor")?.Number(VolatilityFactors);
        return new MoveKeys(spreadFactor, spreadShift, rateShift, recoveryShift, recovery, volatilityFactor);
    }

    /// <summary>A move with these keys in the place of its own of the same name.</summary>
    public MarketMove Over(MarketMove move) => new()
    {
        Spreads = new SpreadMove(SpreadFactor ?? move.Spreads.Factor, SpreadShift ?? move.Spreads.Shift),
        RateShift = RateShift ?? move.RateShift,
        RecoveryShift = RecoveryShift ?? move.RecoveryShift,
        VolatilityFactor = VolatilityFactor ?? move.VolatilityFactor,
        Defaults = Defaults || move.Defaults,
    };
}
