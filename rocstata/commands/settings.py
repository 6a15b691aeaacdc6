"""The settings of a session."""

from dataclasses import dataclass

from rocstata.commands.registry import DEFAULT_VERSION


@dataclass
class Settings:
    """`textbook` turns off those of Stata's shortcuts that move a printed number."""

    version: int = DEFAULT_VERSION
    textbook: bool = False
    threads: int | None = None
    level: float = 95
    linesize: int = 79
