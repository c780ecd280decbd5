// MSBuild compiles this file by itself, for .NET Standard 2.0.
#nullable enable

using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>Writes the notices of the packages that published files come from, out of NuGet's local folders.</summary>
public sealed class WriteThirdPartyNotices : Microsoft.Build.Utilities.Task
{
    private const string Preface = """
        THIRD-PARTY NOTICES

        CreditCluster is distributed with the packages below. A standard licence is named with the address of its text.
        The licences and notices that a package carries itself are numbered, and follow the list.
        """;

    private static readonly Regex NoticeFileName = new("licen[cs]e|notice|copying", RegexOptions.IgnoreCase);

    /// <summary>The texts that are named so far. Many packages have the same, which is then written once.</summary>
    private readonly List<string> texts = [];

    [Required]
    public ITaskItem[] PublishedFiles { get; set; } = [];

    public ITaskItem[] PackageNotices { get; set; } = [];

    /// <summary>The SPDX identifiers of the standard licences under which a package may be shipped.</summary>
    [Required]
    public string[] KnownLicences { get; set; } = [];

    [Required]
    public string OutputFile { get; set; } = "";

    public override bool Execute()
    {
        // The files of our own projects have a package id too.
        var packages = PublishedFiles.Where(file => file.GetMetadata("MSBuildSourceProjectFile") == "")
            .GroupBy(file => file.GetMetadata("NuGetPackageId"))
            .Where(package => package.Key != "")
            .OrderBy(package => package.Key, StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (packages.Count == 0)
            Log.LogError("No published file names its package, so the third-party notices would be empty.");

        var entries = packages.ConvertAll(package => EntryOf(package.Key, package.First().GetMetadata("FullPath")));
        if (Log.HasLoggedErrors)
            return false;

        var numbered = texts.Select((text, index) => $"{new string('=', 80)}\n[{index + 1}]\n\n{text}");
        string[] paragraphs = [Preface, .. entries, .. numbered];
        File.WriteAllText(OutputFile, string.Join("\n\n", paragraphs) + "\n", new UTF8Encoding(false));
        return true;
    }

    /// <summary>The manifest of the package that holds a file; null if no folder above the file has one.</summary>
    private static string? ManifestAbove(string file, string id)
    {
        for (var folder = Path.GetDirectoryName(file); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            var manifest = Path.Combine(folder, $"{id.ToLowerInvariant()}.nuspec");
            if (File.Exists(manifest))
                return manifest;
        }

        return null;
    }

    /// <param name="file">Any file of the package.</param>
    private string EntryOf(string id, string file)
    {
        if (ManifestAbove(file, id) is not { } manifest)
        {
            Log.LogError($"Package {id} has no known licence: no folder above {file} has its manifest.");
            return "";
        }

        var metadata = XDocument.Load(manifest).Root.Elements().First(element => element.Name.LocalName == "metadata");
        XElement? Field(string name) => metadata.Element(metadata.Name.Namespace + name);

        var notice = Array.Find(PackageNotices, each => each.ItemSpec.Equals(id, StringComparison.OrdinalIgnoreCase));
        List<string> lines = [$"Authors: {Field("authors")?.Value}"];
        if (Field("copyright")?.Value is { Length: > 0 } copyright)
            lines.Add($"Copyright: {copyright}");

        lines.AddRange(LicenceLines(id, Path.GetDirectoryName(manifest), Field("license"), notice));
        if (notice?.GetMetadata("Remark") is { Length: > 0 } remark)
            lines.Add(remark);

        return $"{id} {Field("version")?.Value}\n  {string.Join("\n  ", lines)}";
    }

    /// <summary>Names the package's licence, and each licence or notice file that it carries.</summary>
    private IEnumerable<string> LicenceLines(string id, string folder, XElement? licence, ITaskItem? notice)
    {
        string? licenceFile = null;
        if (licence?.Attribute("type")?.Value == "file")
        {
            licenceFile = Path.GetFullPath(Path.Combine(folder, licence.Value.Replace('\\', '/')));
            yield return $"Licence: its own text {Reference(licenceFile)}";
        }
        else if ((licence?.Value ?? notice?.GetMetadata("Licence")) is { Length: > 0 } expression)
        {
            yield return $"Licence: {expression}";
            foreach (var name in KnownIn(id, expression))
                yield return $"https://spdx.org/licenses/{name}.html";
        }
        else
        {
            Log.LogError($"Package {id} has no known licence. Look it up, and add a PackageNotice to Notices.targets.");
        }

        var files = Directory.GetFiles(folder).Where(file => NoticeFileName.IsMatch(Path.GetFileName(file)));
        foreach (var file in files.Where(file => file != licenceFile).OrderBy(file => file, StringComparer.Ordinal))
            yield return $"{Path.GetFileName(file)} {Reference(file)}";
    }

    /// <summary>The known licences in an SPDX expression. Of a plain choice, one is enough.</summary>
    private List<string> KnownIn(string id, string expression)
    {
        var words = expression.Split([' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        var names = words.Except(["OR", "AND", "WITH"]).ToList();
        var known = names.Intersect(KnownLicences).ToList();
        var isChoice = !words.Contains("AND") && !words.Contains("WITH");
        if (known.Count < (isChoice ? 1 : names.Count))
            Log.LogError($"Package {id} has no known licence. If {expression} suits, add it to Notices.targets.");

        return known;
    }

    /// <summary>The number, in brackets, under which a file's text follows the list.</summary>
    private string Reference(string file)
    {
        var text = File.ReadAllText(file).Replace("\r\n", "\n").Trim('\n').TrimEnd();
        if (!texts.Contains(text))
            texts.Add(text);

        return $"[{texts.IndexOf(text) + 1}]";
    }
}
