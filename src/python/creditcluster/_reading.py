"""Reads a result's JSON, without making a dict for each number of each trade.

On a large book, `json.loads` and a walk over its dicts take longer than the valuation. But trades of one kind are the
same text apart from their ids and numbers. So once a text has recurred, it becomes a regular expression that picks
those out. Any trade that no such expression matches is read by `json`.
"""

import json
import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from ._measures import Block, Measures

# Making an expression costs about as much as reading this many trades without it.
TRADES_BEFORE_PATTERN = 32

# A trade that matches none is tried on each, so only the expressions that were used last are kept.
_MAX_PATTERNS = 24

_TEXT = r'"([^"\\]*(?:\\.[^"\\]*)*)"'
_NUMBER = r"([-+.0-9eE]+)"
_TEXT_OR_NUMBER = re.compile(f"{_TEXT}|(?P<number>{_NUMBER})")
_OPENING = re.compile(r"\s*\{")
_CLOSING = re.compile(r"\s*\}")
_KEY = re.compile(rf"\s*,?\s*{_TEXT}\s*:\s*")
_decode = json.JSONDecoder().raw_decode


@dataclass(frozen=True)
class _TradePattern:
    """Matches a trade of one block, with the comma before it. The groups are its id and then its numbers."""

    expression: re.Pattern[str]
    block: Block


def read_result(text: str) -> tuple[dict[str, Any], Measures]:
    """The result's members apart from `trades`, and its trades. Raises ValueError for any other text."""
    members = {}
    trades = Measures("id")
    position = _after(_OPENING, text, 0)
    while key := _KEY.match(text, position):
        if key[1] == "trades":
            position = _read_trades(text, key.end(), trades)
        else:
            members[key[1]], position = _decode(text, key.end())

    _after(_CLOSING, text, position)
    return members, trades


def _read_trades(text: str, start: int, trades: Measures) -> int:
    """Reads the object at `start`, and returns the position after it."""
    patterns: list[_TradePattern] = []
    unmatched: Counter[int] = Counter()
    position = _after(_OPENING, text, start)
    while True:
        position = _read_matching(text, position, patterns, trades)
        key = _KEY.match(text, position)
        if key is None:
            return _after(_CLOSING, text, position)

        entry, position = _decode(text, key.end())
        tables_before = trades.tables.count
        block = trades.add(_unescaped(key[1]), entry)
        unmatched[id(block)] += 1
        if unmatched[id(block)] == TRADES_BEFORE_PATTERN and trades.tables.count == tables_before:
            patterns.insert(0, _TradePattern(_expression_for(text[key.end() : position]), block))
            del patterns[_MAX_PATTERNS:]


def _read_matching(text: str, position: int, patterns: list[_TradePattern], trades: Measures) -> int:
    """Reads trades for as long as one of the patterns matches, and returns the position after them."""
    tried = 0
    while tried < len(patterns):
        end = _read_run(text, position, patterns[tried], trades)
        if end == position:
            tried += 1
        else:
            patterns.insert(0, patterns.pop(tried))
            position = end
            tried = 1
    return position


def _read_run(text: str, position: int, pattern: _TradePattern, trades: Measures) -> int:
    """Reads consecutive trades of one pattern, and returns the position after them."""
    ids = trades.labels
    first_row = len(ids)
    numbers = pattern.block.numbers
    while match := pattern.expression.match(text, position):
        trade, *texts = match.groups()
        ids.append(_unescaped(trade) if "\\" in trade else trade)
        numbers.fromlist([*map(float, texts)])
        position = match.end()

    pattern.block.rows.extend(range(first_row, len(ids)))
    return position


def _expression_for(trade: str) -> re.Pattern[str]:
    pieces = [rf",\s*{_TEXT}:\s*"]
    copied = 0
    for token in _TEXT_OR_NUMBER.finditer(trade):
        if token["number"]:
            pieces += [re.escape(trade[copied : token.start()]), _NUMBER]
            copied = token.end()
    return re.compile("".join(pieces) + re.escape(trade[copied:]))


def _unescaped(key: str) -> str:
    return str(json.loads(f'"{key}"'))


def _after(punctuation: re.Pattern[str], text: str, position: int) -> int:
    match = punctuation.match(text, position)
    if match is None:
        raise json.JSONDecodeError("Expecting a brace", text, position)
    return match.end()
