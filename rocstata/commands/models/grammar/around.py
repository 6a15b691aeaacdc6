"""Commands that stand before a model: `fvset` and `asdoc`."""

from rocstata.syntax.grammar import Conduct, Grammar

GRAMMARS = (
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
        conduct=Conduct(by="rows", writes="r file:Myfile.doc", reports=False),
    ),
)
