"""The frames benchmark's work: a book from DataFrames to a DataFrame, through the Python package.

Usage: frames_book.py JOB, whose issuers and trades are CSV files. Prints the seconds and the fingerprint as JSON.
Importing pandas and reading the files are not timed, since a notebook has done both already.
"""

import json
import sys
import time
from pathlib import Path

import pandas as pd

import creditcluster

path = Path(sys.argv[1])
job = json.loads(path.read_text())
for table in (job["issuers"], job["trades"]):
    table["file"] = pd.read_csv(path.parent / table["file"], float_precision="round_trip")

started = time.perf_counter()
result = creditcluster.run(job)
trades = result.trades
seconds = time.perf_counter() - started

if len(trades) != len(job["trades"]["file"]):
    sys.exit("Some trades are missing.")
json.dump({"seconds": seconds, "fingerprint": result.fingerprint, "pandas": pd.__version__}, sys.stdout)
