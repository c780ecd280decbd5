using System.CommandLine;
using CreditCluster.Cli.Shell;
using CreditCluster.Server;
using CreditCluster.Work;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>certificates</c> command: issues a node certificate from a private authority.</summary>
internal sealed class CertificatesCommand : Command
{
    private const string Help = """
        Make a certificate for nodes in FOLDER/NAME, and a private authority in FOLDER unless it has one.

        Example:
          creditcluster certificates certs --host risk1.example.com
          creditcluster node --host risk1.example.com --tls certs/node
        """;

    private const int DefaultDays = 825;

    private readonly Argument<string> folder =
        new("FOLDER") { Description = "The authority's folder.", Validators = { Usage.RefuseOption } };

    private readonly Option<string> name =
        new("--name") { Description = "The subfolder to make.", DefaultValueFactory = _ => "node", HelpName = "NAME" };

    private readonly Option<string[]> hosts =
        new("--host") { Description = "A name or address for HTTPS. Repeat it for several.", HelpName = "HOST" };

    private readonly Option<bool> keep = new("--keep")
    {
        Description = "Keep a certificate that is there already. Replace it if it is invalid or about to expire.",
    };

    private readonly Option<long?> days =
        Usage.Whole("--days", 1, 7300, $"How long it is valid. [default: {DefaultDays}]");

    public CertificatesCommand()
        : base("certificates", Help)
    {
        Add(folder);
        Add(name);
        Add(hosts);
        Add(days);
        Add(keep);
        SetAction(Issue);
    }

    private void Issue(ParseResult parsed)
    {
        var root = parsed.GetRequiredValue(folder);
        var subfolder = parsed.GetRequiredValue(name);
        var names = parsed.GetValue(hosts) ?? [];
        var invalid = names.Append(subfolder)
            .FirstOrDefault(host => Uri.CheckHostName(host) == UriHostNameType.Unknown);
        if (invalid is not null)
        {
            throw new CommandException(
                ExitCode.Invalid, $"--host and --name take host names, not {Spelling.Quote(invalid)}");
        }

        try
        {
            var validDays = (int)(parsed.GetValue(days) ?? DefaultDays);
            if (!CertificateFolder.HasIssued(root, subfolder))
                IssueFirst(root, subfolder, names, validDays);
            else if (parsed.GetValue(keep))
                RenewIfDue(root, subfolder, names, validDays);
            else
                throw new IOException($"{Path.Combine(root, subfolder)} has a certificate: choose another --name");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(ExitCode.Invalid, error.Message);
        }
    }

    private static void IssueFirst(string root, string subfolder, string[] names, int validDays)
    {
        var made = CertificateFolder.Issue(root, subfolder, names, validDays);
        var authorityKey = Path.Combine(root, CertificateFolder.AuthorityKeyFile);
        Console.WriteLine($"Copy {made} to the nodes, and start them with --tls pointing to it.");
        Console.WriteLine($"Keep {authorityKey} off the nodes: it can admit new ones.");
    }

    private static void RenewIfDue(string root, string subfolder, string[] names, int validDays)
    {
        if (CertificateRenewal.FindReason(root, subfolder, names, validDays) is not { } reason)
            return;

        var issued = Path.Combine(root, subfolder);
        Console.WriteLine($"The certificate in {issued} must be replaced: {reason}");
        CertificateFolder.Issue(root, subfolder, [.. names, .. CertificateRenewal.HostsOf(issued)], validDays);
        Console.WriteLine($"Copy the new {issued} to the nodes, and restart them.");

        // No certificate outlasts its authority.
        if (CertificateRenewal.FindReason(root, subfolder, names, validDays) is { } remaining)
            Console.Error.WriteLine($"warning: {root} needs a new authority, since even now {remaining}");
    }
}
