using System.Globalization;
using System.Text.RegularExpressions;
using CreditCluster.Work;
using Npgsql;

namespace CreditCluster.Cluster.Storage;

/// <summary>
/// Turns a libpq connection URL into Npgsql's settings. A parameter has libpq's name and meaning, or Npgsql's name.
/// </summary>
/// <remarks><see cref="Uri"/> cannot read such a URL, which may list several hosts, each with its port.</remarks>
internal static partial class PostgresUrl
{
    /// <summary>The longest connection timeout that Npgsql accepts, in seconds.</summary>
    private const int MaxConnectTimeout = 1024;

    /// <summary>The libpq parameters that differ from an Npgsql keyword only in name.</summary>
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["client_encoding"] = "Client Encoding",
        ["dbname"] = "Database",
        ["gssencmode"] = "GSS Encryption Mode",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["krbsrvname"] = "Kerberos Service Name",
        ["options"] = "Options",
        ["passfile"] = "Passfile",
        ["password"] = "Password",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["user"] = "Username",
    };

    /// <summary>The libpq parameters whose values need more than a new name.</summary>
    private static readonly string[] Translated =
        ["connect_timeout", "host", "keepalives", "port", "sslmode", "target_session_attrs"];

    public static bool IsUrl(string text) => Pattern().IsMatch(text);

    /// <exception cref="FormatException">The message names what is wrong, and repeats no value.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        var url = Pattern().Match(text);
        string? Part(string name) =>
            url.Groups[name].Value is { Length: > 0 } part ? Uri.UnescapeDataString(part) : null;

        var settings = new NpgsqlConnectionStringBuilder
        {
            Username = Part("user"),
            Password = Part("password"),
            Database = Part("database"),
        };
        var parameters = ReadParameters(url.Groups["query"].Value);
        SetHosts(settings, url.Groups["hosts"].Value, parameters);
        foreach (var (name, value) in parameters)
            Set(settings, name, value);

        ApplyRootCertificate(settings, hasSslMode: parameters.ContainsKey("sslmode"));
        return settings;
    }

    private static Dictionary<string, string> ReadParameters(string query)
    {
        Dictionary<string, string> parameters = [];
        foreach (var parameter in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (parameter.Split('=', 2) is not [var name, var value])
                throw new FormatException("has a parameter that is not NAME=VALUE; in a password, write & as %26");

            parameters[Uri.UnescapeDataString(name)] = Uri.UnescapeDataString(value);
        }

        return parameters;
    }

    /// <summary>Sets the hosts and ports. The parameters <c>host</c> and <c>port</c> replace the URL's own.</summary>
    private static void SetHosts(
        NpgsqlConnectionStringBuilder settings, string authority, Dictionary<string, string> parameters)
    {
        var listed = Array.ConvertAll(authority.Split(','), entry => HostAndPort().Match(entry));
        string[] Take(string name) => parameters.Remove(name, out var list)
            ? list.Split(',')
            : Array.ConvertAll(listed, entry => Uri.UnescapeDataString(entry.Groups[name].Value));

        var hosts = Take("host");
        var ports = Array.ConvertAll(Take("port"), ReadPort);
        if (hosts.Contains(""))
            throw new FormatException("must name a host, as in postgresql://USER:PASSWORD@HOST/DATABASE");
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw new FormatException("must have one port, or one for each host");

        string WithPort(string host, int index)
        {
            var port = ports[ports.Length == 1 ? 0 : index];
            return host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}";
        }

        settings.Host = hosts is [var only] ? only : string.Join(',', hosts.Select(WithPort));
        settings.Port = ports[0];
    }

    private static int ReadPort(string text)
    {
        if (text is "")
            return NpgsqlConnection.DefaultPort;

        return (int?)WholeNumber.Parse(text, 1, ushort.MaxValue)
            ?? throw new FormatException("has a port that is not from 1 to 65535; in a password, write / as %2F");
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        if (!Keywords.ContainsKey(name) && !Translated.Contains(name) && !settings.ContainsKey(name))
        {
            var advice = Spelling.Advice(name, [.. Keywords.Keys, .. Translated]);
            throw new FormatException($"has the unknown parameter {Spelling.Quote(name)}{advice}");
        }

        try
        {
            Translate(settings, name, value);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            throw new FormatException($"has a value of {Spelling.Quote(name)} that cannot be used");
        }
    }

    private static void Translate(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name.ToLowerInvariant())
        {
            case "connect_timeout":
                // Zero is no limit in both libraries. libpq reads a negative number as zero.
                settings.Timeout = Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, MaxConnectTimeout);
                break;
            case "keepalives":
                settings.TcpKeepAlive = int.Parse(value, CultureInfo.InvariantCulture) != 0;
                break;
            case "sslmode":
                settings["SSL Mode"] = value.Replace("verify-", "verify", StringComparison.Ordinal);
                break;
            case "target_session_attrs" when value is not ("any" or "primary" or "read-write"):
                throw new FormatException("A store must be writable.");
            case "target_session_attrs":
                // Npgsql refuses this setting where there is only one host to choose from.
                settings.TargetSessionAttributes = settings.Host!.Contains(',') ? value : null;
                break;
            default:
                settings[Keywords.GetValueOrDefault(name, name)] = value;
                break;
        }
    }

    /// <summary>
    /// Follows libpq in two rules that Npgsql lacks. With a root certificate, <c>require</c> checks the server's
    /// certificate. The name <c>system</c> means the system's authorities, and implies <c>verify-full</c>.
    /// </summary>
    private static void ApplyRootCertificate(NpgsqlConnectionStringBuilder settings, bool hasSslMode)
    {
        if (settings.RootCertificate is "system")
        {
            if (hasSslMode && settings.SslMode != SslMode.VerifyFull)
                throw new FormatException("has sslrootcert=system, which needs sslmode=verify-full");

            settings.RootCertificate = null;
            settings.SslMode = SslMode.VerifyFull;
        }
        else if (!string.IsNullOrEmpty(settings.RootCertificate) && settings.SslMode == SslMode.Require)
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }

    [GeneratedRegex(
        """
        \A postgres(ql)?://
        ( (?<user>[^:@/]*) (:(?<password>[^@/]*))? @ )?
        (?<hosts>[^/?]*) (/(?<database>[^?]*))? (\?(?<query>.*))? \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"\A(\[(?<host>[^\]]*)\]|(?<host>[^:@]*))(:(?<port>.*))?\z")]
    private static partial Regex HostAndPort();
}
