namespace CreditCluster.Jobs.Planning;

/// <summary>Makes a value on first use, on one thread. Unlike <see cref="Lazy{T}"/>, it tries again after running out of memory.</summary>
internal sealed class Once<T>(Func<T> make)
    where T : class
{
    private readonly Lock gate = new();
    private T? value;

    public T Value
    {
        get
        {
            lock (gate)
                return value ??= make();
        }
    }
}
