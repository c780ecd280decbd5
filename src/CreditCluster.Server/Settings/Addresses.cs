using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace CreditCluster.Server.Settings;

/// <summary>Reads addresses. Each parser gives null for text that is not one.</summary>
internal static class Addresses
{
    public const string Loopback = "127.0.0.1";

    private const string Everywhere = "0.0.0.0";

    /// <summary>Akka compares hosts as text, so each is given one spelling where that can be done.</summary>
    public static string? Host(string text) => Uri.CheckHostName(text) switch
    {
        UriHostNameType.IPv4 => IPAddress.Parse(text).ToString(),
        UriHostNameType.Dns => text.ToLowerInvariant() is var name && name == "localhost" ? Loopback : name,
        _ => null,
    };

    public static DnsEndPoint? Seed(string text) =>
        text.Split(':') is [var name, var number] && Host(name) is { } host and not Everywhere
        && ushort.TryParse(number, CultureInfo.InvariantCulture, out var port) && port > 0
            ? new DnsEndPoint(host, port)
            : null;

    public static Uri? Http(string text) =>
        Uri.TryCreate(text.Replace("//*", "//" + Everywhere).Replace("//+", "//" + Everywhere), UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Port: > 0 }
            ? url
            : null;

    public static bool IsLoopback(string host) => IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address);

    /// <summary>What a node that listens on <paramref name="host"/> tells the others.</summary>
    public static string Advertised(string host) => host != Everywhere
        ? host
        : NetworkInterface.GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus != OperationalStatus.Down)
            .Select(card => card.GetIPProperties())
            .OrderByDescending(card => card.GatewayAddresses.Count)
            .SelectMany(card => card.UnicastAddresses.Select(unicast => unicast.Address))
            .FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
            ?.ToString() ?? Loopback;
}
