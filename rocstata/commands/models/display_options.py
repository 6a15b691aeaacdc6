"""Reading the options that change how a model's table is laid out."""

from rocstata.commands.common.maximize_options import table_options_of
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.term_rows import TermOptions
from rocstata.results.ratios import EXPONENTIAL, HAZARD_RATIO, ODDS_RATIO, RATE_RATIO, Ratio
from rocstata.syntax.options import Options

_RATIOS = {"or": ODDS_RATIO, "irr": RATE_RATIO, "hr": HAZARD_RATIO, "eform": EXPONENTIAL}


def ratio_named(options: Options) -> Ratio | None:
    """The ratio that one of the RATIO_OPTIONS asks for, if any."""
    return next((ratio for name, ratio in _RATIOS.items() if name in options), None)


def display_options_of(options: Options) -> TableOptions:
    terms = TermOptions(
        "all" if "allbaselevels" in options else "main" if "baselevels" in options else "none",
        empty_cells="noemptycells" not in options,
        value_labels="nofvlabel" not in options,
        spacers="vsquish" not in options,
    )
    return table_options_of(options)._replace(legend="coeflegend" in options, terms=terms)
