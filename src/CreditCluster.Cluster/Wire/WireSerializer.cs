using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace CreditCluster.Cluster.Wire;

/// <summary>Sends the messages of wire.proto under their protobuf names, and reads no others.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private static readonly Lazy<Dictionary<string, MessageParser>> Parsers =
        new(() => WireReflection.Descriptor.MessageTypes.ToDictionary(type => type.FullName, type => type.Parser));

    public override int Identifier => 4053;

    public override string Manifest(object o) => ((IMessage)o).Descriptor.FullName;

    public override byte[] ToBinary(object obj) => ((IMessage)obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest) =>
        Parsers.Value.GetValueOrDefault(manifest)?.ParseFrom(bytes) ?? throw new SerializationException($"Unknown message {manifest}.");
}
