"""The commands that can follow any fit."""

from rocstata.syntax.grammar import Grammar

GRAMMARS = (
    Grammar(
        "predict",
        "models.predict:run",
        "A new variable from the last fit, with the options of that kind of fit.",
        usage=("[type] newvar [if] [in] [, options]",),
        raw=True,
        changes_data=True,
        writes="new:<target> new:<se()> new:<ci()>_l new:<ci()>_u",
        reports=False,
    ),
    Grammar(
        "estat",
        "models.predict:refuse_estat",
        "See estat nproc and estat bootstrap.",
        usage=("subcommand",),
        raw=True,
        writes="r",
    ),
    Grammar(
        "TEst",
        "models.wald:run",
        "Test linear hypotheses on the coefficients of the last fit.",
        usage=(
            "terms",
            "exp = exp [= ...]",
            "[equation[=equation]] [: terms]",
            "(hypothesis) (hypothesis) ...",
        ),
        raw=True,
        writes="r",
    ),
)
