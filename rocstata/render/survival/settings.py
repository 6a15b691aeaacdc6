"""What `stset` and `st` print, and the lines with which `stcox` and its like recall the settings."""

from rocstata.core.survival.records import Exclusion
from rocstata.render.numbers import formatted
from rocstata.render.survival.wording import SurvivalWording
from rocstata.render.text import plural
from rocstata.results.survival_settings import SurvivalCounts, SurvivalSettings

_PROBABLE_ERRORS = (Exclusion.NO_TIME, Exclusion.SAME_INSTANT, Exclusion.BAD_WEIGHT)


def stset_line(settings: SurvivalSettings) -> str:
    """The command that would make these settings, as a bare `stset` echoes it."""
    arguments = {
        "id": settings.subject,
        "failure": "==".join(filter(None, [settings.failure, settings.failure_values])),
        "enter": settings.enter,
        "exit": settings.exit,
        "origin": settings.origin,
        "scale": "" if settings.scale == "1" else settings.scale,
    }
    options = _joined(*(f"{name}({text})" for name, text in arguments.items() if text), settings.show)
    condition = settings.condition and f"if {settings.condition}"
    return f"-> stset {_joined(settings.time, condition, settings.weight_clause)}{options and ', '}{options}"


def settings_lines(settings: SurvivalSettings, wording: SurvivalWording) -> list[str]:
    time, space = settings.time, wording.around_operator
    if settings.failure_values:
        event = _listed_failure(settings, wording)
    elif settings.failure:
        event = f"{settings.failure}{space}!={space}0 & {settings.failure}{space}<{space}."
    else:
        event = f"(assumed to fail at time={time})"
    start = f"{time}[_n-1]" if settings.subject else "origin" if settings.origin else "0"
    analysis_time = _analysis_time("time", settings)
    pairs = {
        wording.subject: settings.subject,
        wording.failure_event: event,
        wording.interval: f"({start}, {time}]",
        wording.enter: settings.enter,
        wording.exit: settings.exit or "failure",
        wording.analysis_time: "" if analysis_time == "time" else analysis_time,
        wording.origin: settings.origin,
        wording.weight: settings.weight_clause,
    }
    lines = ["", *wording.title, *_labelled(pairs, wording.settings_width, wording)]
    if settings.condition:
        lines += wording.above_condition
        lines += _labelled({"if exp": settings.condition}, wording.settings_width, wording)
    return lines


def opening_lines(settings: SurvivalSettings, wording: SurvivalWording) -> list[str]:
    """The reminder of the settings that stands above an analysis."""
    pairs = {
        wording.failure_variable: _listed_failure(settings, wording) or "1 (meaning all fail)",
        wording.time_variable: _analysis_time(settings.time, settings),
        wording.origin: settings.origin,
        wording.enter: settings.enter,
        wording.exit: settings.exit,
        wording.subject: settings.subject,
        wording.weight: settings.weight_clause,
    }
    width = wording.opening_width or 2 + max(len(label) for label, text in pairs.items() if text)
    return ["", *_labelled(pairs, width, wording)]


def count_lines(counts: SurvivalCounts, settings: SurvivalSettings, wording: SurvivalWording) -> list[str]:
    def counted(number: float, text: str) -> str:
        return f"{formatted(number, wording.count_format)}  {text}"

    def rows(number: float) -> str:
        return wording.one_row if number == 1 else wording.rows

    rule = "-" * wording.rule_width
    lines = ["", rule, counted(counts.rows, f"total {rows(counts.rows)}")]
    for reason, number in counts.excluded.items():
        line = counted(number, wording.exclusion(reason, number, settings.time, bool(settings.exit)))
        lines.append(f"{line:<{len(rule) - 15}} PROBABLE ERROR" if reason in _PROBABLE_ERRORS else line)
    lines += [rule] if counts.excluded else [counted(0, "exclusions"), rule]
    if counts.weighted is None:
        lines.append(counted(counts.remaining, f"{rows(counts.remaining)} remaining, representing"))
    else:
        lines.append(counted(counts.remaining, f"physical {rows(counts.remaining)} remaining, equal to"))
        lines.append(counted(counts.weighted, f"weighted {rows(counts.weighted)}, representing"))
    kind = f"single{wording.hyphen}record/single{wording.hyphen}failure"
    if counts.subjects is not None:
        lines.append(counted(counts.subjects, plural("subject", counts.subjects)))
        kind = (
            f"{'multiple' if counts.has_repeated_failures else 'single'}{wording.hyphen}failure-per-subject"
        )
    lines.append(counted(counts.failures, f"{plural('failure', counts.failures)} in {kind} data"))
    total, labels, width = round(counts.time_at_risk, 3), list(wording.last_lines), 62
    if wording.time_at_risk:
        lines.append(counted(total, wording.time_at_risk))
    else:
        labels[0] = counted(total, f"total analysis time at risk, {labels[0]}")
        width = len(labels[0])
    times = (0, counts.first_entry, counts.last_exit)
    return lines + [
        f"{label:>{width}} = {formatted(time, wording.time_format)}"
        for label, time in zip(labels, times, strict=True)
    ]


def _listed_failure(settings: SurvivalSettings, wording: SurvivalWording) -> str:
    equals = f"{wording.around_operator}=={wording.around_operator}"
    return equals.join(filter(None, [settings.failure, settings.failure_values]))


def _analysis_time(time: str, settings: SurvivalSettings) -> str:
    elapsed = f"({time}-origin)" if settings.origin else time
    return elapsed if settings.scale == "1" else f"{elapsed}/{settings.scale}"


def _labelled(pairs: dict[str, str], width: int, wording: SurvivalWording) -> list[str]:
    return [f"{label:>{width}}{wording.after_label}{text}" for label, text in pairs.items() if text]


def _joined(*words: str) -> str:
    return " ".join(filter(None, words))
