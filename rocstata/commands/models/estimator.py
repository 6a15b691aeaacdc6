"""`Estimator`, the base of every model: what a model declares, and the steps from its line to its results.

    line ─read─► Problem ─estimate─► Estimate ─variance─► FittedModel ─► header, table, footer; e()

A model is a subclass, and an instance of it is the runner that its grammar names. CONTRIBUTING.md has a recipe.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache
from typing import ClassVar, NamedTuple

import numpy as np

from rocstata.commands.common.maximize_options import not_converged
from rocstata.commands.models.display_options import display_options_of
from rocstata.commands.models.factors import with_empty_cells
from rocstata.commands.models.grammar.shared import REPORTING_OPTIONS
from rocstata.commands.models.predictions import Prediction
from rocstata.commands.models.prefixed_lines import fit_by_bootstrap, replay_by_prefix
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.commands.registry import grammars, runner_of
from rocstata.core.arrays import Floats, Mask
from rocstata.core.models.covariance import VarianceRequest, covariance_of
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.families import LINKS
from rocstata.core.models.maximizer import Walk
from rocstata.data.sample import Sample
from rocstata.errors import StataError
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.iterations import LogOptions, iteration_log
from rocstata.render.models.model import baseline_notes, likelihood_header, model_table, omission_notes
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import FittedModel, Specification
from rocstata.results.model_results import likelihood_scalars, stored_results
from rocstata.results.postestimation import Postestimation
from rocstata.results.ratios import EXPONENTIAL, Ratio, as_ratios
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, weight_notes
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import Options


class Fitting(NamedTuple):
    """A model that has just been fitted, with its sample and the `estimate`, which holds the iterations."""

    model: FittedModel
    sample: Sample
    estimate: Estimate


class Estimator(ABC):
    """An estimation command. A subclass declares the attributes, writes `estimate`, and overrides what differs."""

    title: ClassVar[str]
    predict: ClassVar[str]  # the name of the grammar that lists its options of `predict`
    predictions: ClassVar[Mapping[str, Prediction]] = {}  # by those options; the first is the default
    estat: ClassVar[tuple[str, ...]] = ("ic",)
    estat_lacking: ClassVar[tuple[str, ...]] = ()  # Stata's after this model, which we have only after others
    lroc: ClassVar[bool] = False
    prefixes: ClassVar[tuple[str, ...]] = ("stepwise",)  # which of stepwise and svy can lead it
    shows_model_test: ClassVar[bool] = True  # its header has the test of all the slopes
    usual_vce: ClassVar[str] = "oim"
    usual_variance_title: ClassVar[str] = ""  # the word above standard errors of that kind
    ratio: ClassVar[Ratio] = EXPONENTIAL  # what an exponentiated coefficient is
    ratio_option: ClassVar[str] = ""  # the option that shows ratios
    coefficient_option: ClassVar[str] = ""  # the option that shows coefficients, if ratios are the default
    replay_options: ClassVar[tuple[str, ...]] = ()  # any other options of its own that a replay takes

    # The model's own part.

    def read(self, call: Call, context: Context) -> Problem:
        """The problem that a line poses. A model adds its own options and variables, and checks its outcome."""
        return read_problem(call, context)

    @abstractmethod
    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        """Maximize the likelihood. This is also called for each step of a search, and for each resample."""

    def risk_link(self, asked: Specification) -> str:
        """The name of the link between the index and the probability of success; empty unless the outcome is binary."""
        return ""

    def model_name(self, asked: Specification) -> str:
        """The model's name as it stands in a sentence, such as "logistic regression"."""
        return self.title.lower()

    def cautions(self, model: FittedModel) -> list[str]:
        """Our own notes on a new fit, for standard error."""
        return []

    def is_replay(self, call: Call) -> bool:
        return not call.body

    # Its output, which by default is laid out as logit's.

    def opening(self, fitting: Fitting, call: Call, context: Context) -> list[str]:
        """What a new fit prints before its header: the notes on what it left out, and the iteration log."""
        model, walk, style = fitting.model, fitting.estimate.walk, context.style
        lines = omission_notes(model, style)
        if walk and self.shows_log(call.options):
            lines += self.log(walk, model, style)
        return ["", *(lines if lines[-1] else lines[:-1])] if lines else []

    def shows_log(self, options: Options) -> bool:
        return "nolog" not in options

    def log(self, walk: Walk, model: FittedModel, style: Style) -> list[str]:
        return iteration_log(walk.iterations, (), LogOptions(), style, model.likelihood_word)

    def header(self, model: FittedModel, style: Style) -> list[str]:
        """The lines above the table, with the blank ones around them."""
        return ["", *likelihood_header(model, self.title, style), ""]

    def ratio_of(self, asked: Specification) -> Ratio:
        """What an exponentiated coefficient is, for a model in which that depends on the options."""
        return self.ratio

    def shown_ratio(self, asked: Specification, options: Options) -> Ratio | None:
        """The ratio that a table with these options shows; None if it shows coefficients."""
        by_default = bool(self.coefficient_option) and self.coefficient_option not in options
        return self.ratio_of(asked) if by_default or self.ratio_option in options else None

    def shown(self, model: FittedModel, level: float, ratio: Ratio | None) -> Coefficients:
        """The figures of the table and of r(table)."""
        coefficients = model.coefficients(level)
        return as_ratios(coefficients, ratio, len(model.terms)) if ratio else coefficients

    def check_display(self, model: FittedModel, options: Options) -> None:
        """Refuse an option of the table that does not suit this fit."""
        return

    def table(
        self, model: FittedModel, shown: Coefficients, layout: TableOptions, options: Options, style: Style
    ) -> list[str]:
        return model_table(model, shown, layout, style, usual_variance_title=self.usual_variance_title)

    def footer(self, model: FittedModel, ratio: Ratio | None, style: Style) -> list[str]:
        """The notes below the table, which showed this ratio, if any."""
        return baseline_notes(model, ratio, style)

    def fit_figures(self, model: FittedModel) -> dict[str, float]:
        """The measures of fit that its header keeps under `bootstrap`, by their labels."""
        figures = {"Pseudo R2": model.pseudo_r2, "Log likelihood": model.log_likelihood}
        return {label: value for label, value in figures.items() if value is not None}

    def results(self, model: FittedModel) -> Stored:
        """The stored results, e()."""
        macros = {"technique": "nr", "which": "max", **self.own_macros(model)}
        return stored_results(model, likelihood_scalars(model), self.title, self.usual_vce, macros)

    def own_macros(self, model: FittedModel) -> dict[str, str]:
        """The macros that this model adds to e()."""
        return {}

    # The steps that all models share.

    def risks(self, index: Floats, asked: Specification) -> Floats | None:
        """The probabilities of success at these values of the linear index; None unless the outcome is binary."""
        return np.clip(LINKS[link].mean(index), 0, 1) if (link := self.risk_link(asked)) else None

    def risk_formula(self, asked: Specification) -> str:
        """The probability of success as a Stata expression in xb; empty unless the outcome is binary."""
        return LINKS[link].formula if (link := self.risk_link(asked)) else ""

    def __call__(self, call: Call, context: Context) -> None:
        """Run a line: fit the model and report it, or show the last fit again."""
        if self.is_replay(call):
            self._replay(call, context)
        elif "vce(bootstrap)" in call.options:
            fit_by_bootstrap(call, context)
        else:
            fitting = self.fit(self.read(call, context))
            if not context.console.quiet:
                context.console.show([*weight_notes(call.weight), *self.opening(fitting, call, context)])
            for caution in self.cautions(fitting.model):
                context.console.note(f"note: {caution}", "models")
            self.report(call, fitting.model, context, fitting.sample.mask)

    def fit(self, problem: Problem) -> Fitting:
        """Fit the model, and compute the variance that the problem asks for."""
        data = problem.arrays()
        estimate = self.estimate(data, problem.specification)
        if (screening := estimate.screening) and screening.separations:
            data, sample = data.at_rows(screening.rows), problem.sample.only(screening.rows)
            terms = with_empty_cells(problem.specification.terms, problem.variables, sample)
            problem = problem._replace(sample=sample).asking(terms=tuple(terms))
        asked = problem.specification
        variance = VarianceRequest(asked.robust, data.clusters, data.counts_rows, problem.sample.design)
        covariance = covariance_of(estimate, variance)
        model = FittedModel(
            asked,
            Postestimation(
                asked.command, self.predict, self.estat, lroc=self.lroc, estat_lacking=self.estat_lacking
            ),
            estimate.all_coefficients,
            omitted=tuple((~estimate.kept).tolist()),
            covariance=covariance._replace(matrix=estimate.padded(covariance.matrix)),
            size=data.size,
            log_likelihood=estimate.log_likelihood,
            null_log_likelihood=estimate.null_log_likelihood,
            iteration_count=estimate.walk.last.number if estimate.walk else 0,
            converged=estimate.converged,
            separations=screening.separations if screening else (),
            figures=dict(estimate.figures),
        )
        return Fitting(model, problem.sample, estimate)

    def report(
        self,
        call: Call,
        model: FittedModel,
        context: Context,
        sample: Mask | None = None,
        *,
        header: list[str] | None = None,
        e: Stored | None = None,
        ratio: Ratio | None = None,
    ) -> None:
        """Show the header, table and footer, and post the results. A replay has no `sample`, and keeps e().

        A prefix may give its own `header`, `e` and `ratio`.
        """
        options, style = call.options, context.style
        self.check_display(model, options)
        ratio = ratio or self.shown_ratio(model.specification, options)
        shown = self.shown(model, context.level(call), ratio)
        if not context.console.quiet:
            lines = [] if "noheader" in options else header or self.header(model, style)
            if has_table := "notable" not in options and "nocoef" not in options:
                lines = lines + self.table(
                    model, shown, display_options_of(options).in_style(style), options, style
                )
            context.console.show([*lines, *self.footer(model, ratio if has_table else None, style)])
        r = Stored({"level": shown.level}, matrices={"table": shown.table})
        e = context.e if sample is None else e or self.results(model)
        title, table = e.macros.get("title") or self.model_name(model.specification), shown.summary
        table = table.captioned(title, "Term", notes=[_fit_in_words(e), *table.caption.notes])
        context.store_estimates(call, model, e, r, table, sample)
        if sample is not None and not model.converged:
            raise not_converged()

    def _replay(self, call: Call, context: Context) -> None:
        if call.condition or call.rows or call.weight:
            raise StataError("varlist required", 100)
        model = context.last_fit(FittedModel)
        # Commands that predict alike, as logit and logistic do, can show each other's fits.
        if estimator_of(model).predict != self.predict:
            raise StataError(
                "last estimates not found", 301, f"the last model is a {model.specification.command}"
            )
        allowed = {self.ratio_option, self.coefficient_option, *self.replay_options}
        for name in call.options:
            if name not in allowed and name not in (option.name for option in REPORTING_OPTIONS):
                raise StataError(
                    f"option {name} not allowed", hint="name the variables to fit the model again"
                )
        assert context.fit is not None
        if (prefix := context.fit.postestimation.replay) == model.specification.command:
            self.report(call, model, context)
        else:
            # The prefix shows the fit, but this command's name still decides between ratios and coefficients.
            scale = self.ratio_option if self.shown_ratio(model.specification, call.options) else "coef"
            replay_by_prefix(call, prefix, scale, (self.ratio_option, self.coefficient_option), context)


def _fit_in_words(e: Stored) -> str:
    """The note under a model's table for people, such as `Outcome: d. Observations: 300. Standard errors: Robust.`"""
    facts = {
        "Outcome": e.macros.get("depvar"),
        "Observations": f"{e.scalars['N']:,.0f}" if "N" in e.scalars else None,
        "Standard errors": e.macros.get("vcetype"),
    }
    return " ".join(f"{name}: {fact}." for name, fact in facts.items() if fact)


def estimator_in(grammar: Grammar) -> Estimator | None:
    """The estimator that runs a grammar's command; None if the command fits no model."""
    return estimator_named(grammar.name)


def estimator_of(model: FittedModel) -> Estimator:
    """The estimator that fitted a model."""
    estimator = estimator_named(model.specification.command)
    assert estimator is not None
    return estimator


@cache
def estimator_named(command: str) -> Estimator | None:
    """The estimator that runs the command of this name; None if the command fits no model."""
    runner = next((runner_of(grammar) for grammar in grammars() if grammar.name == command), None)
    return runner if isinstance(runner, Estimator) else None
