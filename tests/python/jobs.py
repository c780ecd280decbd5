"""The jobs that several test files use."""

import json
from pathlib import Path

import pandas as pd

from creditcluster._job import prepare
from creditcluster._places import Places

REPOSITORY = Path(__file__).parents[2]
EXAMPLES = REPOSITORY / "examples"

# With no interest and no default, a bond is worth its notional.
RISKLESS = {"discount": {"rate": 0}, "issuers": [{"id": "X", "hazard": 0}]}

# It would run for hours.
ENDLESS = {
    "discount": {"rate": 0},
    "issuers": [{"id": "X", "hazard": 0.02}],
    "model": {"type": "hullWhite", "meanReversion": 0.3, "volatility": 0.001},
    "trades": [{"id": "q", "type": "survival", "maturity": 1}],
    "method": {"type": "monteCarlo", "paths": 1e11},
}


def written(job):
    return json.loads(prepare(job, Places()).json)


def bonds(ids, notionals=1.0):
    return pd.DataFrame({"id": ids, "type": "bond", "maturity": 1, "notional": notionals})


def invalid_job():
    """A mistake in a key, in an item of a list, and in two rows of a DataFrame."""
    trades = bonds(["a", "b", "a"]).assign(maturity=[1, "soon", 1]).set_axis([10, 20, 30])
    issuers = [{"id": "X", "hazard": 0, "recovery": 2}]
    return {"discount": {"rate": 0}, "issuers": issuers, "trades": trades, "method": {"sead": 1}}
