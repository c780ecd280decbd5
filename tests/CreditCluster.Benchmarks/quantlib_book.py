"""The book benchmark's work on QuantLib's ISDA engine: each curve, and each swap's value before and after a bump.

Usage: quantlib_book.py FOLDER, which holds job.json, quotes.csv and trades.csv. Prints each pv and cs01 as JSON.
"""

import csv
import json
import sys
from collections import defaultdict
from pathlib import Path

import QuantLib as ql

folder = Path(sys.argv[1])
job = json.loads((folder / "job.json").read_text())
today = ql.DateParser.parseISO(job["valuationDate"])
ql.Settings.instance().evaluationDate = today
weekdays, rule = ql.WeekendsOnly(), ql.DateGeneration.CDS2015
accrual, last_accrual, act365 = ql.Actual360(), ql.Actual360(True), ql.Actual365Fixed()

dates = [ql.DateParser.parseISO(date) for date, _ in job["discount"]["discountFactors"]]
factors = [factor for _, factor in job["discount"]["discountFactors"]]
discount = ql.YieldTermStructureHandle(ql.DiscountCurve([today, *dates], [1.0, *factors], act365))

trades = defaultdict(list)
with open(folder / "trades.csv") as file:
    for trade in csv.DictReader(file):
        trades[trade["issuer"]].append(trade)

schedules = {}


def swap(trade):
    maturity = trade["maturity"]
    if maturity not in schedules:
        end = ql.DateParser.parseISO(maturity)
        schedules[maturity] = ql.Schedule(
            today, end, ql.Period(ql.Quarterly), weekdays, ql.Following, ql.Unadjusted, rule, False
        )
    return ql.CreditDefaultSwap(
        ql.Protection.Buyer,
        float(trade["notional"]),
        float(trade["couponBp"]) / 1e4,
        schedules[maturity],
        ql.Following,
        accrual,
        True,
        True,
        today,
        ql.FaceValueClaim(),
        last_accrual,
        True,
        today,
    )


results = {}
with open(folder / "quotes.csv") as file:
    for issuer in csv.DictReader(file):
        name, recovery = issuer.pop("ticker"), float(issuer.pop("recovery"))
        quotes = {tenor: ql.SimpleQuote(float(spread) / 1e4) for tenor, spread in issuer.items()}
        helpers = [
            ql.SpreadCdsHelper(
                ql.QuoteHandle(quote),
                ql.Period(tenor),
                0,
                weekdays,
                ql.Quarterly,
                ql.Following,
                rule,
                accrual,
                recovery,
                discount,
                True,
                True,
                ql.Date(),
                last_accrual,
                True,
                ql.CreditDefaultSwap.ISDA,
            )
            for tenor, quote in quotes.items()
        ]
        curve = ql.PiecewiseFlatHazardRate(today, helpers, act365)
        curve.enableExtrapolation()
        engine = ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(curve), recovery, discount)

        swaps = {trade["id"]: swap(trade) for trade in trades[name]}
        for each in swaps.values():
            each.setPricingEngine(engine)
        values = {key: each.NPV() for key, each in swaps.items()}
        for quote in quotes.values():
            quote.setValue(quote.value() + 1e-4)
        results.update({key: {"pv": values[key], "cs01": each.NPV() - values[key]} for key, each in swaps.items()})

json.dump(results, sys.stdout)
