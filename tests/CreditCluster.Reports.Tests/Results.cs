using System.Text;
using System.Text.Json;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Reports.Tests;

/// <summary>Results to be written.</summary>
internal static class Results
{
    /// <summary>One of each thing that a result can hold.</summary>
    public static ResultDocument Full { get; } = ResultDocument.Parse(Encoding.UTF8.GetBytes("""
        {
          "formatVersion": 1,
          "status": "partial",
          "shortRate": { "parameters": { "volatility": 0.01 }, "fit": { "starts": 4, "maxError": 0.5 } },
          "issuers": {
            "NA": {
              "parameters": { "initial": 0.02, "volatility": [[1, 0.3], [5, 0.4]], "shift": "none" },
              "fit": { "maxErrorBp": 7, "quotes": { "columns": ["maturity", "marketBp"], "rows": [[5, 120]] } },
              "hazard": [[1, 0.06], [3, 0.04]]
            },
            "B": {
              "parameters": {},
              "fit": { "quotes": { "columns": ["maturity", "shift", "marketBp"], "rows": [[3, 0.25, 80]] } },
              "hazard": 0.03
            }
          },
          "indices": { "IG": { "parameters": {}, "fit": { "smile": { "columns": ["strikeBp", "vol"], "rows": [[60, 0.45]] } } } },
          "trades": {
            "007": { "method": "analytic", "pv": { "value": 1.5 }, "pnl": { "up": { "value": -2 } }, "cs01": { "value": 3 } },
            "=1+1": { "method": "monteCarlo", "pv": { "value": 4, "stdError": 0.1 }, "pnl": { "down": { "value": 5, "stdError": 0.2 } } },
            "grid": { "method": "pde", "pv": { "value": 6, "gridError": 1e-7 } },
            "loss": { "method": "analytic", "distribution": { "columns": ["loss", "probability"], "rows": [[0, 0.75], [0.6, 0.25]] } }
          },
          "nettingSets": {
            "S": {
              "cva": { "value": 9, "stdError": 0.9 },
              "epe": { "0.25": { "value": 1, "stdError": 0.1 }, "2025-03-14": { "value": 2, "stdError": 0.2 } },
              "ene": { "0.25": { "value": 3, "stdError": 0.3 }, "2025-03-14": { "value": 4, "stdError": 0.4 } },
              "pfe": { "0.25": { "value": 5, "stdError": 0.5 }, "2025-03-14": { "value": 6, "stdError": 0.6 } },
              "allocatedCva": { "007": { "value": 9, "stdError": 0.9 } },
              "cs01": { "NA": { "value": 7, "stdError": 0.7 } },
              "pnl": { "up": { "value": 8, "stdError": 0.8 } }
            }
          },
          "reportingCurrency": "USD",
          "totals": {
            "all": {
              "pv": { "value": 11.5, "stdError": 0.1 }, "pnl": { "up": { "value": -2, "missing": 2 } },
              "shortfallContribution": { "NA": { "value": 12 } }, "trades": 3, "missing": 1,
              "history": { "columns": ["date", "pnl", "missing"], "rows": [["2024-03-13", -13, 1]] }
            },
            "book": { "@desk": { "pv": { "value": 1.5 }, "trades": 1, "missing": 0 } }
          },
          "warnings": [{ "code": "feller", "issuer": "NA", "message": "it can reach zero" }],
          "errors": [{ "code": "invalid", "trade": "bad", "message": "-1 is no maturity" }],
          "fingerprint": "sha256:abc",
          "run": {
            "release": "0.1.0+x", "seconds": 0.8, "simulationSeconds": 0.4, "paths": 1024, "pathSteps": 2048, "vectorBits": 256,
            "convergence": { "=1+1": { "columns": ["paths", "pv"], "rows": [[512, 4.1]] } },
            "nodes": { "local": { "batches": 2 } }
          }
        }
        """));

    public static ResultDocument Failed { get; } = ResultDocument.Parse(Outcome.Failure("unitFailed", "it threw").Parts);

    /// <summary>A result with only trades, each with only a value.</summary>
    public static ResultDocument OfValues(IEnumerable<(string Id, double Pv)> trades, params string[] warnings) =>
        ResultDocument.Parse(JsonSerializer.SerializeToUtf8Bytes(new
        {
            status = "succeeded",
            trades = trades.ToDictionary(trade => trade.Id, trade => new { pv = new { value = trade.Pv } }),
            warnings = warnings.Select(message => new { code = "feller", message }),
            errors = Array.Empty<object>(),
            fingerprint = "",
        }));

    /// <summary>The file of a result, ready to be read.</summary>
    public static MemoryStream As(this ResultDocument result, string extension)
    {
        var file = new MemoryStream();
        ResultFormat.All.Single(format => format.Extension == extension).Write(result, file);
        file.Position = 0;
        return file;
    }
}
