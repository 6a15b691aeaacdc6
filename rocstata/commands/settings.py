"""The settings of a session."""

from dataclasses import dataclass

from rocstata.commands.registry import DEFAULT_VERSION


@dataclass
class Settings:
    """`textbook` turns off those of Stata's shortcuts that move a printed number.

    `version` is the release that is imitated, and `declared_version` what the `version` command said.
    """

    version: int = DEFAULT_VERSION
    textbook: bool = False
    threads: int | None = None
    level: float = 95
    linesize: int = 79
    rng: str = "default"
    declared_version: float | None = None
