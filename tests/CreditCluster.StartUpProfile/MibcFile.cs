using System.IO.Compression;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace CreditCluster.StartUpProfile;

/// <summary>
/// Writes a list of methods in the format that the ahead-of-time compiler reads: a zipped assembly whose instructions
/// name them. The format is described in MIbcProfileParser.cs of the .NET runtime.
/// </summary>
internal static class MibcFile
{
    public static void Write(string path, IReadOnlyList<MethodBase> methods)
    {
        var image = new BlobBuilder();
        AssemblyListing(methods).Serialize(image);
        using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        using var entry = archive.CreateEntry($"{Path.GetFileName(path)}.dll", CompressionLevel.SmallestSize).Open();
        image.WriteContentTo(entry);
    }

    private static ManagedPEBuilder AssemblyListing(IReadOnlyList<MethodBase> methods)
    {
        var coreLibrary = typeof(object).Assembly;
        var assembly = new PersistedAssemblyBuilder(new AssemblyName("Profile"), coreLibrary);
        var module = assembly.DefineDynamicModule("Profile");
        var handles = methods.Select(method => MetadataTokens.EntityHandle(TokenOf(method, module))).ToList();
        var metadata = assembly.GenerateMetadata(out var code, out _);
        var bodies = new MethodBodyStreamEncoder(code);
        var signature = new BlobBuilder();
        new BlobEncoder(signature).MethodSignature().Parameters(0, returned => returned.Void(), _ => { });
        var staticVoid = metadata.GetOrAddBlob(signature);

        EntityHandle Define(string name, InstructionEncoder body) => metadata.AddMethodDefinition(
            MethodAttributes.Public | MethodAttributes.Static,
            MethodImplAttributes.IL,
            metadata.GetOrAddString(name),
            staticVoid,
            bodies.AddMethodBody(body),
            parameterList: MetadataTokens.ParameterHandle(1));

        var staticConstructor = metadata.GetOrAddString(ConstructorInfo.TypeConstructorName);
        var list = new InstructionEncoder(new BlobBuilder());
        foreach (var handle in handles)
        {
            var isType = handle.Kind == HandleKind.TypeSpecification;
            Mention(list, isType ? metadata.AddMemberReference(handle, staticConstructor, staticVoid) : handle);
        }

        // The compiler reads a list if it is compiling the assemblies that are named before it.
        var index = new InstructionEncoder(new BlobBuilder());
        index.LoadString(metadata.GetOrAddUserString($"{coreLibrary.GetName().Name};"));
        Mention(index, Define("Methods", list));
        Define("AssemblyDictionary", index);
        return new ManagedPEBuilder(PEHeaderBuilder.CreateLibraryHeader(), new MetadataRootBuilder(metadata), code);
    }

    /// <summary>
    /// The method's token or, for a static constructor, its type's. The module would give a static constructor the
    /// signature of an instance's constructor.
    /// </summary>
    private static int TokenOf(MethodBase method, ModuleBuilder module) => method switch
    {
        ConstructorInfo { IsStatic: true } => module.GetTypeMetadataToken(method.DeclaringType),
        ConstructorInfo constructor => module.GetMethodMetadataToken(constructor),
        _ => module.GetMethodMetadataToken((MethodInfo)method),
    };

    private static void Mention(InstructionEncoder body, EntityHandle method)
    {
        body.OpCode(ILOpCode.Ldtoken);
        body.Token(method);
        body.OpCode(ILOpCode.Pop);
    }
}
