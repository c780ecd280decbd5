using CreditCluster.Cli.Tests;
using Xunit.Abstractions;

[assembly: TestCollectionOrderer($"CreditCluster.Cli.Tests.{nameof(LeaseTimeouts)}", "CreditCluster.Cli.Tests")]

namespace CreditCluster.Cli.Tests;

/// <summary>
/// The collection of the tests that mostly wait for leases to run out. They run one at a time, so that their many processes never
/// compete, and they start first, since they take longest. xunit.runner.json allows more tests than cores to make room for them.
/// </summary>
public sealed class LeaseTimeouts : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(collection => collection.DisplayName == nameof(LeaseTimeouts));
}
