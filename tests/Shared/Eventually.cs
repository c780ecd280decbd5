using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CreditCluster.Testing;

internal static class Eventually
{
    /// <summary>Only a failing test waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Waits until the fact holds. A server that is not there yet counts as no.</summary>
    public static async Task HoldsAsync(Func<Task<bool>> fact, [CallerArgumentExpression(nameof(fact))] string text = null)
    {
        for (var waiting = Stopwatch.StartNew(); waiting.Elapsed < Patience; await Task.Delay(50))
        {
            try
            {
                if (await fact())
                    return;
            }
            catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
            {
                text = $"{text.Split('\n')[0]}\n{error.Message}";
            }
        }

        throw new TimeoutException($"This never held: {text}");
    }

    public static Task HoldsAsync(Func<bool> fact, [CallerArgumentExpression(nameof(fact))] string text = null) =>
        HoldsAsync(() => Task.FromResult(fact()), text);
}
