using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CreditCluster.Cluster.Hosting;

/// <summary>A node's certificate, and the private authority whose certificates make a node a member.</summary>
public sealed class NodeCertificates
{
    // Kubernetes and cert-manager use the same names.
    public const string AuthorityFile = "ca.crt";
    public const string CertificateFile = "tls.crt";
    public const string KeyFile = "tls.key";

    private readonly X509Certificate2Collection authorities;

    private NodeCertificates(X509Certificate2 own, X509Certificate2Collection authorities) => (Own, this.authorities) = (own, authorities);

    public X509Certificate2 Own { get; }

    /// <exception cref="NodeStartException">A file is missing or damaged, or its peers would reject this node.</exception>
    public static NodeCertificates Load(string folder)
    {
        try
        {
            X509Certificate2Collection authorities = [];
            authorities.ImportFromPemFile(Path.Combine(folder, AuthorityFile));
            using var pem = X509Certificate2.CreateFromPemFile(Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));

            // Windows cannot use a key for TLS that has only been read from PEM.
            var loaded = new NodeCertificates(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), authorities);
            return loaded.Objection(loaded.Own) is { } objection
                ? throw new NodeStartException($"{CertificateFile} in {folder} is not valid under {AuthorityFile}: {objection}")
                : loaded;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new NodeStartException($"{folder} must hold {AuthorityFile}, {CertificateFile} and {KeyFile}: {error.Message}");
        }
    }

    /// <summary>Trusts these authorities and none of the system's.</summary>
    public static X509ChainPolicy PolicyFor(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    /// <summary>Names are not checked: workers come and go at any address, and whoever has a certificate is trusted alike.</summary>
    /// <returns>Why the certificate is not trusted, or null.</returns>
    internal string? Objection(X509Certificate2? certificate)
    {
        using var chain = new X509Chain { ChainPolicy = PolicyFor(authorities) };
        return certificate is null ? "there is no certificate"
            : chain.Build(certificate) ? null
            : string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }
}
