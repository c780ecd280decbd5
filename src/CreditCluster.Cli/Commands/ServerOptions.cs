using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Remote;
using CreditCluster.Server.Settings;

namespace CreditCluster.Cli.Commands;

/// <summary>The options and environment variables that say which server to call, and how.</summary>
internal sealed class ServerOptions
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);

    private readonly Option<string> server = new("--server")
    {
        Description = "A coordinator, or several with commas. "
            + $"[default: CREDITCLUSTER_SERVER, or {NodeSettings.DefaultHttp}]",
        HelpName = "URL",
    };

    private readonly Option<string> authority = new("--ca")
    {
        Description = "The ca.crt to trust for HTTPS. [default: CREDITCLUSTER_CA, or the system's authorities]",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(server);
        command.Add(authority);
    }

    /// <summary>Creates the client. No call is made yet.</summary>
    public ServerClient Connect(ParseResult parsed)
    {
        var urls = parsed.GetValue(server) ?? Variable("SERVER") ?? NodeSettings.DefaultHttp;
        Uri[] servers = [.. urls.Split(',').Select(UrlOf)];
        var authorityFile = parsed.GetValue(authority) ?? Variable("CA");
        var connection = new ServerConnection(servers)
        {
            ConnectTimeout = ConnectTimeout,
            TrustPolicy = authorityFile is null ? null : NodeCertificates.PolicyFor(ReadAuthorities(authorityFile)),
        };

        var http = connection.CreateHttpClient(ReadToken());
        return new ServerClient(http, servers) { Advice = ("set CREDITCLUSTER_TOKEN", "see --ca") };
    }

    private static string? ReadToken()
    {
        var token = Variable("TOKEN")?.Trim();
        if (token is not null && token.Any(character => character is <= ' ' or > '~'))
            throw new CommandException(ExitCode.Invalid, "CREDITCLUSTER_TOKEN must be visible ASCII with no spaces");

        return token;
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable($"CREDITCLUSTER_{name}") is { Length: > 0 } value ? value : null;

    private static Uri UrlOf(string text)
    {
        var root = text.Trim().TrimEnd('/') + "/";
        if (Uri.TryCreate(root, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "" })
            return url;

        throw new CommandException(
            ExitCode.Invalid,
            $"--server must be a URL such as {NodeSettings.DefaultHttp}, and so must CREDITCLUSTER_SERVER");
    }

    private static X509Certificate2Collection ReadAuthorities(string file)
    {
        try
        {
            X509Certificate2Collection authorities = [];
            authorities.ImportFromPemFile(file);
            return authorities.Count > 0 ? authorities : throw new IOException("it holds no certificate");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new CommandException(ExitCode.Invalid, $"--ca {file}: {error.Message}");
        }
    }
}
