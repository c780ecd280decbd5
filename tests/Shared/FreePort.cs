using System.Net;
using System.Net.Sockets;

namespace CreditCluster.Testing;

/// <summary>Ports below those that the system hands out, so that one stays free while its node is down.</summary>
internal static class FreePort
{
    private const int First = 20_000, PerProcess = 100, Ranges = 120;

    /// <summary>Test projects run side by side. Each claims a range of its own by holding that range's first port.</summary>
    private static readonly TcpListener Claim =
        Enumerable.Range(0, Ranges).Select(range => TryListen(First + range * PerProcess)).First(listener => listener is not null);

    private static int taken;

    public static int Next()
    {
        while (true)
        {
            var port = ((IPEndPoint)Claim.LocalEndpoint).Port + 1 + Interlocked.Increment(ref taken) % (PerProcess - 1);
            using var listener = TryListen(port);
            if (listener is not null)
                return port;
        }
    }

    private static TcpListener TryListen(int port)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException)
        {
            listener.Dispose();
            return null;
        }
    }
}
