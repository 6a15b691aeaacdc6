"""`version`. As in Stata, it chooses the default generator, and leaves the wording and `rocreg` alone."""

from collections.abc import Iterator
from contextlib import contextmanager

from rocstata.core.sampling.generators import default_generator
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.syntax.numlists import parse_number


def declare_version(text: str, context: Context) -> None:
    settings = context.settings
    if text:
        _declare(_version_number(text, context), context)
    else:
        context.console.show([f"version {settings.declared_version or settings.version:.1f}"])


@contextmanager
def keeping_version(context: Context) -> Iterator[None]:
    """Restore the version after the block, since a `version` inside a program or do-file lasts only as long as that."""
    before = context.settings.declared_version
    try:
        yield
    finally:
        _declare(before, context)


@contextmanager
def under_version(text: str, context: Context) -> Iterator[None]:
    with keeping_version(context):
        _declare(_version_number(text, context), context)
        yield


def choose_generator(context: Context) -> None:
    settings = context.settings
    if settings.rng == "default":
        context.generators.name = default_generator(int(settings.declared_version or settings.version))
    else:
        context.generators.name = "mt64" if settings.rng == "mt64" else "kiss32"


def _declare(version: float | None, context: Context) -> None:
    context.settings.declared_version = version
    choose_generator(context)


def _version_number(text: str, context: Context) -> float:
    if "," in text:
        raise Unsupported("options not allowed", 101, "Stata's version has them, but rocstata's does not")
    try:
        number = parse_number(text)
    except ValueError:
        number = 0
    if not 1 <= number < 100:
        raise StataError("invalid syntax", hint="write the number of a release, as in version 14.2")
    if int(number) > (release := context.settings.version):
        raise StataError(
            f"this is version {release:.1f} of Stata; it cannot run version {number:.1f} programs",
            9,
            f"--stata-version {int(number)} imitates that release",
        )
    return number
