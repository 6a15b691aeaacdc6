"""What `stset` declares, and what it reports of the data.

As in Stata, the declaration is kept in the data's characteristics, so that it is saved with them.
"""

from collections.abc import Mapping
from typing import NamedTuple

from rocstata.core.survival.records import Exclusion

_CHARACTERISTICS = {
    "time": "st_bt",
    "failure": "st_bd",
    "failure_values": "st_ev",
    "subject": "st_id",
    "condition": "st_ifexp",
    "origin": "st_orig",
    "enter": "st_enter",
    "exit": "st_exit",
    "scale": "st_bs",
    "origin_value": "st_o",
    "weight_kind": "st_wt",
    "weight": "st_wv",
    "show": "st_show",
}


class SurvivalSettings(NamedTuple):
    """What `stset` declared. Each field is text, as in the data's characteristics, and is empty if it was not set.

    `origin`, `enter` and `exit` have the form `time EXPRESSION`. `origin_value` is the origin that all subjects
    share, or else the name of the variable that holds each one's. `show` is `noshow` or empty.
    """

    time: str
    failure: str = ""
    failure_values: str = ""
    subject: str = ""
    condition: str = ""
    origin: str = ""
    enter: str = ""
    exit: str = ""
    scale: str = "1"
    origin_value: str = "0"
    weight_kind: str = ""
    weight: str = ""
    show: str = ""

    @classmethod
    def found_in(cls, characteristics: Mapping[str, str]) -> "SurvivalSettings | None":
        if characteristics.get("_dta") != "st" or "st_bt" not in characteristics:
            return None
        held = {field: characteristics.get(name, "").strip() for field, name in _CHARACTERISTICS.items()}
        return cls("")._replace(**{field: text for field, text in held.items() if text})

    @property
    def characteristics(self) -> dict[str, str]:
        texts = {
            "_dta": "st",
            "st_ver": "2",
            "st_t": "_t",
            "st_t0": "_t0",
            "st_d": "_d",
            **{name: getattr(self, field) for field, name in _CHARACTERISTICS.items()},
            "st_s": self.scale,
            "st_w": self.weight_clause,
            "st_orexp": expression_of(self.origin),
            "st_enexp": expression_of(self.enter),
            "st_exexp": expression_of(self.exit),
        }
        return {name: text for name, text in texts.items() if text}

    @property
    def weight_clause(self) -> str:
        return f"[{self.weight_kind}={self.weight}]" if self.weight else ""


def expression_of(moment: str) -> str:
    """The expression in the `time EXPRESSION` of an origin, an entry or an exit."""
    return moment.removeprefix("time ")


class SurvivalCounts(NamedTuple):
    """What `stset` reports. `weighted` is None without frequency weights, and `subjects` without id()."""

    rows: int
    excluded: dict[Exclusion, int]
    remaining: int
    weighted: float | None
    subjects: float | None
    failures: float
    has_repeated_failures: bool
    time_at_risk: float
    first_entry: float
    last_exit: float
