"""What can follow a fit, as the fit itself declares it, and a fit that is kept under a name."""

from typing import NamedTuple, Protocol

from rocstata.results.stored import Matrix, Stored


class Postestimation(NamedTuple):
    """The commands that can follow a kind of fit. An empty field means that there is none of that kind.

    replay: the command line that shows the fit again.
    predict: the name of the command that `predict` stands for.
    estat: the full names of its `estat` subcommands.
    estat_lacking: those that Stata has after this fit, and that we have only after others.
    estat_refusal: its own message for any other subcommand.
    goodness_of_fit: the name of the command that `estat gof` stands for, if it is not the usual one.
    lroc: `lroc` and `lsens` can follow it.
    """

    replay: str = ""
    predict: str = ""
    estat: tuple[str, ...] = ()
    estat_refusal: str = ""
    goodness_of_fit: str = ""
    lroc: bool = False
    estat_lacking: tuple[str, ...] = ()


class Fit(Protocol):
    """The result behind e(). It never changes, so storing it under a name needs no copy."""

    @property
    def postestimation(self) -> Postestimation: ...


class Refit:
    """A fit that gives another fit, its `model`, a new covariance.

    Any command that can follow the model can follow this.
    """

    model: Fit | None


class StoredFit(NamedTuple):
    """A fit that is kept under a name.

    The rows of its e(sample) are marked in a variable of the data, so that they follow a sort.
    `fit` is None for what a program posted. `table` is what restoring it reports as its main table.
    """

    fit: Fit | None
    e: Stored
    title: str = ""
    table: Matrix | None = None
