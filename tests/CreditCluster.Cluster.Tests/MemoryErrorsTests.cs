namespace CreditCluster.Cluster.Tests;

public class MemoryErrorsTests
{
    [Fact]
    public void A_full_heap_is_found_wherever_it_is_wrapped()
    {
        Exception full = new InsufficientMemoryException(), other = new IOException();

        Assert.True(new InvalidOperationException("", new AggregateException(other, full, other)).IsOutOfMemory());
        Assert.False(new InvalidOperationException("", new AggregateException(other, other)).IsOutOfMemory());
    }
}
