using System.Reflection;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace CreditCluster.Architecture.Tests;

/// <summary>Holds the compiled code to <see cref="Layers"/>. Since every use must point down, no cycle can pass.</summary>
public sealed class LayerTests
{
    private const string Prefix = "CreditCluster.";

    private static readonly IType[] Types =
    [
        .. new ArchLoader().LoadAssemblies([.. Layers.Projects.Keys.Select(AssemblyOf)]).Build().Types.Where(IsOurs),
    ];

    private static IEnumerable<(IType User, IType Used)> Uses =>
        from type in Types
        from dependency in type.Dependencies
        where IsOurs(dependency.Target)
        select (type, dependency.Target);

    [Fact]
    public void Every_folder_has_a_layer_and_every_layer_has_code()
    {
        var listed =
            from project in Layers.Folders
            from layer in project.Value
            from folder in layer.Split(' ')
            select (project.Key, folder);

        Assert.Equal(listed.Order(), Types.Select(PlaceOf).Distinct().Order());
    }

    [Fact]
    public void A_project_uses_only_the_projects_that_it_may()
    {
        var violations =
            from use in Uses
            let user = PlaceOf(use.User).Project
            let used = PlaceOf(use.Used).Project
            where user != used && !Layers.Projects[user].Contains(used)
            select $"{use.User.FullName} uses {use.Used.FullName}";

        AssertNone(violations);
    }

    [Fact]
    public void A_folder_uses_only_folders_of_lower_layers()
    {
        var violations =
            from use in Uses
            let user = PlaceOf(use.User)
            let used = PlaceOf(use.Used)
            where user.Project == used.Project && user.Folder != used.Folder
            where Layers.LayerOf(used.Project, used.Folder) >= Layers.LayerOf(user.Project, user.Folder)
            select $"{use.User.FullName} uses {use.Used.FullName}";

        AssertNone(violations);
    }

    [Theory]
    [InlineData("Cds", "LegPricer")]
    [InlineData("Incarnation", "Ledger")]
    [InlineData("SubmitCommand", "ServerClient")]
    public void Uses_in_plain_methods_local_functions_and_async_methods_are_seen(string user, string used) =>
        Assert.Contains((user, used), Uses.Select(use => (use.User.Name, use.Used.Name)));

    /// <summary>Lists them all in full, which <c>Assert.Empty</c> would not.</summary>
    private static void AssertNone(IEnumerable<string> violations) =>
        Assert.False(violations.Any(), string.Join('\n', violations.Distinct()));

    private static System.Reflection.Assembly AssemblyOf(string project) =>
        System.Reflection.Assembly.Load(new AssemblyName(project == "Cli" ? "creditcluster" : Prefix + project));

    /// <summary>Type parameters are left out: ArchUnitNET mixes up those of different methods that share a name.</summary>
    private static bool IsOurs(IType type) =>
        !type.IsGenericParameter && type.Namespace is { } space && space.FullName.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>A folder's subfolders count as the folder, except for the model families and the parts of Tables.</summary>
    private static (string Project, string Folder) PlaceOf(IType type) => type.Namespace.FullName.Split('.') switch
    {
        [_, var project, "Models", var family, ..] => (project, "Models." + family),
        [_, "Jobs", "Tables", var part, ..] => ("Jobs", "Tables." + part),
        [_, var project, var folder, ..] => (project, folder),
        var names => (names[1], Layers.Root),
    };
}
