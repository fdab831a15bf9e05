"""What the mock vendors know: canonical CSV files, by symbol, with times in Unix seconds."""

import csv
from collections import defaultdict, namedtuple
from datetime import datetime, time, timezone
from zoneinfo import ZoneInfo

Bar = namedtuple("Bar", "start end open high low close volume")
Action = namedtuple("Action", "date split dividend")
FIELDS = ("open", "high", "low", "close", "volume")


def rows_of(path):
    if not path:
        return []
    with open(path) as file:
        return list(csv.DictReader(file))


def utc(seconds):
    return datetime.fromtimestamp(seconds, timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")


def seconds_of(text):
    return int(datetime.fromisoformat(text).timestamp())


class Exchange:
    """`bars` are five minutes long. `days` run from the open to the close."""

    def __init__(self, options):
        self.options = options
        self.zone = ZoneInfo(options.zone)
        self.bars, self.days, self.actions = defaultdict(list), defaultdict(list), defaultdict(list)
        for row in rows_of(options.bars):
            end = seconds_of(row["time"])
            self.bars[row["symbol"]].append(Bar(end - 300, end, *(float(row[name]) for name in FIELDS)))
        hours = {row["date"]: (seconds_of(row["open"]), seconds_of(row["close"])) for row in rows_of(options.hours)}
        self.sessions = sorted(hours.values())
        for row in rows_of(options.daily):
            self.days[row["symbol"]].append(Bar(*hours[row["date"]], *(float(row[name]) for name in FIELDS)))
        for row in rows_of(options.actions):
            self.actions[row["symbol"]].append(Action(row["date"], float(row["split"]), float(row["dividend"])))
        self.opens = {date: session[0] for date, session in hours.items()}
        self.symbols = set(self.bars) | set(self.days)

    def dividend_of(self, action):
        """The amount and its currency, as --dividends-in has them."""
        currency, per_unit = self.options.dividends_in or (None, 1)
        return action.dividend / float(per_unit), {"currency": currency} if currency else {}

    def date_of(self, seconds):
        return datetime.fromtimestamp(seconds, self.zone).date().isoformat()

    def midnight_of(self, seconds):
        day = datetime.fromtimestamp(seconds, self.zone).date()
        return int(datetime.combine(day, time(), self.zone).timestamp())
