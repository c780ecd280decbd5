using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables.References;

/// <summary>Keys beside <c>file</c> that say nothing about the file, and go on to the job's readers.</summary>
internal static class PassedKeys
{
    /// <summary>Marks the keys as known, and returns those that are given.</summary>
    public static Member[] Take(Fields reference, params string[] keys) =>
    [
        .. from key in keys
           let value = reference.Optional(key)
           where value is not null
           select Nodes.MemberOf(key, value.Node),
    ];
}
