using CsCheck;

namespace CreditCluster.Testing;

internal static class SeededProperty
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first case, so each case is given one.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> fact)
    {
        var seeds = new PCG(1, 2008);
        for (var i = 0; i < count; i++)
            cases.Sample(fact, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
    }
}
