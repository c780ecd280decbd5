using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Copula;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Tests;

/// <summary>A basket's work gives the same bits in parts as in one piece.</summary>
public sealed class DividedBasketTests
{
    private const int Names = 40;

    private static readonly GaussianCopulaModel Copula = new(0.3);

    private static readonly BasketContract[] Contracts =
    [
        new PortfolioLoss(2) { IssuerCount = Names },
        new Tranche(new TextbookCdsSchedule(0, 2), 0.03, 0.07) { IssuerCount = Names },
        new NthToDefault(new TextbookCdsSchedule(0, 2), 2) { IssuerCount = Names },
    ];

    private static Basket Basket { get; } = new(
    [
        .. from i in Enumerable.Range(0, Names)
           select (Copula.Against(Issuers.Discount, new HazardCurve(0.01 + 0.001 * i), i % 2 == 0 ? 0.4 : 0.2), 1.0),
    ]);

    [Fact]
    public void The_recursion_in_three_parts_gives_the_bits_of_the_whole()
    {
        static RecursiveLossPricer NewPricer() => new(Basket, maturity: 2);

        foreach (var contract in Contracts)
        {
            double[][] parts = [.. Enumerable.Range(0, 3).Select(part => NewPricer().Terms(contract, part, 3))];

            Assert.Equal(NewPricer().ClaimValues(contract), NewPricer().ClaimValues(contract, parts));
        }
    }

    [Fact]
    public void A_pilot_that_was_simulated_beforehand_gives_the_bits_of_one_that_was_not()
    {
        var settings = new SimulationSettings(8192) { UsesControls = true };
        var pilot = new BasketPilot("basket", Basket, Contracts, settings);
        byte[] recorded = [.. Enumerable.Range(0, pilot.Blocks).SelectMany(block => pilot.Simulate(block, default))];

        byte[] Statistics(byte[] pilotValues) =>
            Valuing.EngineOf(new BasketSimulationGroup("basket", Basket, Contracts, settings) { PilotValues = pilotValues })
                .Simulate(0, 2, Kernels.Widest)
                .ToBytes();

        Assert.Equal(Statistics([]), Statistics(recorded));
    }
}
