"""The syntax of stset, st and sts generate."""

import re
from typing import NamedTuple

from rocstata.errors import Unsupported
from rocstata.syntax.arguments import REAL, VARLIST, VARNAME, Argument, checked
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, Needs
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.options import Option

_EVENT = re.compile(r"\s*(\w+)\s*(?:==?(.*\S.*))?", re.DOTALL)
_TIME_KEYWORD = re.compile(r"(?:time|tim|ti|t)(?:\s+(?![-+*/\s])|(?=\())|time\s+(?=-[\d.])")


class EventCodes(NamedTuple):
    """A variable, and those of its values that mean an event. With none listed, all but 0 and missing do."""

    variable: str
    values: tuple[float, ...]


def _read_event(text: str) -> EventCodes:
    if not (event := _EVENT.fullmatch(text)):
        raise ValueError(text)
    return EventCodes(event[1], parse_numlist(event[2]) if event[2] else ())


def read_moment(text: str) -> str:
    """The argument of origin(), enter() or exit(), as `time EXPRESSION`. It is empty for `failure`, exit's default."""
    text = text.strip()
    if text == "failure":
        return ""
    if keyword := _TIME_KEYWORD.match(text):
        text = text[keyword.end() :]
    elif text == "min" or re.match(r"\w+\s*=", text):
        raise Unsupported(f"{text} not allowed", hint="Stata has this form, but rocstata takes only a time")
    parse_expression(text)
    return f"time {text}"


EVENT = Argument("varname[==numlist]", _read_event)
NO_SHOW = Option("NOSHow", "do not recall the settings of stset")
_MOMENT = Argument("time exp", read_moment)

GRAMMARS = (
    Grammar(
        "stset",
        "survival.stset:run_stset",
        "Declare the time to an event and whether it happened, in the variables _t, _t0, _d and _st.",
        ("stset timevar [if] [fw|pw|iw=varname] [, options]", "stset [, clear]"),
        (
            Option(
                "Failure", "the event: these values, or any but 0 and missing; by default all fail", EVENT
            ),
            Option("ID", "records with the same value are of one subject", VARNAME),
            Option("Origin", "when a subject's time starts", _MOMENT),
            Option("ENter", "when a subject comes under observation", _MOMENT),
            Option("entry", "the same as enter()", _MOMENT),
            Option("EXit", "when a subject's follow-up is cut off; by default at its first failure", _MOMENT),
            Option(
                "SCale",
                "divide the time by this number, such as 365.25",
                checked(REAL, lambda scale: scale > 0, "scale() must be a positive number"),
            ),
            Option("NOSHow", "later commands do not recall the settings"),
            Option("SHow", "they do; the default"),
            Option("clear", "forget the settings, and drop the variables"),
        ),
        (Needs("id", "failure"), Excludes("enter", "entry"), Excludes("show", "noshow")),
        examples=("rocstata stset examples/cohort.csv 'years, failure(died)'",),
        qualifiers=True,
        weights=("fweight", "pweight", "iweight"),
        conduct=Conduct(
            writes="new:_st new:_d new:_t new:_t0 new:_origin notes",
            reports=False,
            changes_data=True,
            any_order=True,
        ),
        lacks="TIME0 if EVer NEver AFter BEFore",
    ),
    Grammar(
        "st",
        "survival.stset:run_st",
        "Show the settings of stset.",
        ("st [, nocmd notable]",),
        (Option("NOCmd", "leave out the command that made them"), Option("NOTable", "leave out their table")),
        takes_body=False,
        conduct=Conduct(writes="", reports=False, any_order=True),
    ),
    Grammar(
        "sts GENerate",
        "survival.sts:run",
        "A new variable with the Kaplan-Meier estimate of survival at each row's own time.",
        ("sts generate newvar = s [if] [in] [, by(varlist)]",),
        (Option("by", "a separate estimate for each of these groups", VARLIST),),
        examples=(
            "rocstata sts generate examples/cohort.csv 'km = s' --first 'stset years, failure(died)' "
            "--then 'summarize km'",
        ),
        qualifiers=True,
        conduct=Conduct(changes_data=True, writes="new:<body>", reports=False, any_order=True),
        lacks="STrata ADjustfor Level",
    ),
)
