using System.Text.Json.Nodes;

namespace CreditCluster.Jobs.Tests;

/// <summary>Gives a job scenarios, or writes their moves into its inputs.</summary>
internal static class MovedJob
{
    /// <summary>The result of a job with the given scenarios, and with totals.</summary>
    public static JsonNode ValueUnder(string job, string scenarios) => ValueEdited(job, root =>
    {
        root["scenarios"] = JsonNode.Parse($"[{scenarios}]");
        root["totals"] = new JsonObject();
    });

    public static JsonNode ValueEdited(string job, Action<JsonNode> edit) => Sample.Value(Edited(job, edit));

    public static string Edited(string job, Action<JsonNode> edit)
    {
        var root = JsonNode.Parse(job);
        edit(root);
        return root.ToJsonString();
    }

    /// <summary>Moves the quotes and the recovery of an issuer or an index.</summary>
    public static void Move(JsonNode name, double factor, double shiftBp, double recoveryShift)
    {
        name["recovery"] = ((double?)name["recovery"] ?? 0.4) + recoveryShift;
        foreach (var quote in name["quotes"]?.AsArray() ?? [])
            quote["spreadBp"] = factor * (double)quote["spreadBp"] + shiftBp;
    }

    /// <summary>Gives the trade "par" the coupon that it has in a result.</summary>
    public static void FixParCoupon(JsonNode root, JsonNode result) =>
        root["trades"].AsArray().Single(trade => (string)trade["id"] == "par")["couponBp"] = result.Measure("par", "parSpreadBp");

    public static double Profit(this JsonNode result, string trade, string scenario) => result.Risk(trade, "pnl", scenario);

    public static double ProfitError(this JsonNode result, string trade, string scenario) =>
        (double)result["trades"][trade]["pnl"][scenario]["stdError"];

    /// <summary>The text of a result's trades, without their profits.</summary>
    public static string OtherMeasures(JsonNode result)
    {
        var trades = result["trades"].DeepClone().AsObject();
        foreach (var (_, trade) in trades)
            trade.AsObject().Remove("pnl");

        return trades.ToJsonString();
    }
}
