using CreditCluster.Numerics.Optimisation;

namespace CreditCluster.Pricing.Calibration;

/// <summary>One function of a model that a calibration makes small, holds at zero, or holds at or above zero.</summary>
/// <param name="Name">For a constraint, the words by which a message says that it cannot be met.</param>
internal readonly record struct Goal(FunctionRole Role, string Name = "");
