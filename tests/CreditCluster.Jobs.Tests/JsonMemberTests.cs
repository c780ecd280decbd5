using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class JsonMemberTests
{
    [Fact]
    public void The_members_are_those_of_a_full_parser_wherever_the_text_is_cut_into_parts()
    {
        var character = Gen.Frequency((1, Gen.Char["\"\\"]), (20, Gen.Char["{}[],: aé"]));
        var names = character.Array[0, 5].Select(characters => new string(characters)).ArrayUnique[0, 4];
        Gen.Select(names, names, Gen.Bool, Gen.OneOf(Gen.Int[1, 9], Gen.Int[30, 999])).ForAll(1000, (sample) =>
        {
            var (outer, inner, isIndented, partLength) = sample;
            JsonObject Inner() => new(inner.Select(name => KeyValuePair.Create<string, JsonNode>(name, new JsonArray(name, 1))));
            var expected = new JsonObject(outer.Append("last").Select(name => KeyValuePair.Create<string, JsonNode>(name, Inner())));
            var options = new JsonSerializerOptions { WriteIndented = isIndented, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
            ReadOnlyMemory<byte>[] parts = [.. Encoding.UTF8.GetBytes(expected.ToJsonString(options)).Chunk(partLength)];

            var members = JsonMember.Split(parts.AsSequence());

            Assert.Equal(expected.Select(member => member.Key), members.Select(each => each.Member.Name));
            foreach (var (member, ownMembers) in members)
            {
                Assert.True(JsonNode.DeepEquals(Inner(), JsonNode.Parse(member.Value.ToArray())));
                Assert.Equal(inner, ownMembers.Select(each => each.Name));
                Assert.Equal(inner, ownMembers.Select(each => (string)JsonNode.Parse(each.Value.ToArray())[0]));
            }
        });
    }

    [Theory]
    [InlineData("")]
    [InlineData("{ \"status\": \"failed\", \"trades\": { \"a\": {}")]
    public void A_text_that_is_cut_short_is_refused(string text) =>
        Assert.Throws<JsonException>(() => ResultDocument.Parse(Encoding.UTF8.GetBytes(text)));
}
