using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using static CreditCluster.Cluster.Hosting.NodeCertificates;

namespace CreditCluster.Server;

/// <summary>Makes a private certificate authority, and certificates from it for nodes.</summary>
public static class CertificateFolder
{
    public const string AuthorityKeyFile = "ca.key";

    private const int AuthorityYears = 20;
    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    public static bool Has(string root, string name) => File.Exists(Path.Combine(root, name, KeyFile));

    /// <summary>Makes a folder that a node can take as <c>--tls</c>. The authority's key stays out of it.</summary>
    /// <param name="root">The authority's folder. An authority is made there unless it has one.</param>
    /// <param name="hosts">The names and addresses that HTTPS clients will use, beside loopback.</param>
    /// <returns>The new folder.</returns>
    /// <exception cref="IOException">A file cannot be read or written.</exception>
    public static string Issue(string root, string name, IEnumerable<string> hosts, int days)
    {
        var folder = Path.Combine(root, name);
        Directory.CreateDirectory(folder);
        using var authority = OpenAuthority(root);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = RequestFor($"CreditCluster {name}", key, isAuthority: false);
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerUse), new Oid(ClientUse)], critical: false));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false));
        request.CertificateExtensions.Add(NamesOf([.. hosts, "localhost", "127.0.0.1"]));

        var until = new[] { DateTimeOffset.UtcNow.AddDays(days), authority.NotAfter }.Min();
        using var certificate = request.Create(authority, authority.NotBefore, until, RandomNumberGenerator.GetBytes(16));
        File.WriteAllText(Path.Combine(folder, AuthorityFile), authority.ExportCertificatePem() + "\n");
        File.WriteAllText(Path.Combine(folder, CertificateFile), certificate.ExportCertificatePem() + "\n");
        WriteKey(Path.Combine(folder, KeyFile), key);
        return folder;
    }

    private static X509Certificate2 OpenAuthority(string root)
    {
        var (certificateFile, keyFile) = (Path.Combine(root, AuthorityFile), Path.Combine(root, AuthorityKeyFile));
        if (!File.Exists(certificateFile))
        {
            // It starts yesterday, for machines whose clocks are behind.
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var now = DateTimeOffset.UtcNow;
            using var made = RequestFor("CreditCluster authority", key, isAuthority: true)
                .CreateSelfSigned(now.AddDays(-1), now.AddYears(AuthorityYears));
            WriteKey(keyFile, key);
            File.WriteAllText(certificateFile, made.ExportCertificatePem() + "\n");
        }

        try
        {
            return X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new IOException($"{certificateFile} and {keyFile} are no authority: {error.Message}");
        }
    }

    private static CertificateRequest RequestFor(string name, ECDsa key, bool isAuthority)
    {
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(name);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256);
        var usage = isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature;
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, isAuthority, 0, critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(usage, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static X509Extension NamesOf(string[] hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (var host in hosts.Distinct())
        {
            if (IPAddress.TryParse(host, out var address))
                names.AddIpAddress(address);
            else
                names.AddDnsName(host);
        }

        return names.Build();
    }

    private static void WriteKey(string file, ECDsa key)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;

        using var writer = new StreamWriter(file, options);
        writer.Write(key.ExportPkcs8PrivateKeyPem() + "\n");
    }
}
