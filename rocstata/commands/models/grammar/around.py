"""The syntax of the commands that come before a model: `set maxiter`, the tables' formats, `fvset` and `asdoc`."""

from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.options import Option


def _setting(name: str, runner: str, value: str, summary: str, writes: str = "") -> Grammar:
    return Grammar(
        f"SEt {name}",
        f"models.settings:{runner}",
        summary,
        (f"set {name} {value}",),
        (Option("PERManently", "no different: a setting lasts for the run"),),
        conduct=Conduct(writes=writes, reports=False),
    )


GRAMMARS = (
    _setting(
        "maxiter", "set_maxiter", "#", "Set the most iterations of a fit; 300 by default.", "setting:maxiter"
    ),
    _setting(
        "cformat", "set_format", "[%fmt]", "Set the format of coefficients, standard errors and limits."
    ),
    _setting("pformat", "set_format", "[%fmt]", "Set the format of the p-values in tables of coefficients."),
    _setting(
        "sformat", "set_format", "[%fmt]", "Set the format of the test statistics in tables of coefficients."
    ),
    Grammar(
        "fvset Base",
        "models.base_levels:set_base",
        "Choose the base level of factors, for every later model.",
        ("fvset base #|first|last|frequent|none|default varlist",),
        conduct=Conduct(changes_data=True, writes="change:<body>", reports=False),
    ),
    Grammar(
        "fvset clear",
        "models.base_levels:clear",
        "Go back to the lowest level as the base.",
        ("fvset clear varlist",),
        conduct=Conduct(changes_data=True, writes="change:<body>", reports=False),
    ),
    Grammar(
        "asdoc",
        "models.asdoc:run",
        "In a do-file, run the model or ROC command that follows, and pass over the Word file.",
        ("asdoc command",),
        raw=True,
        prefix="word",
        conduct=Conduct(by="rows", writes="r file:<save()>|.doc !save?file:Myfile.doc", reports=False),
    ),
)
