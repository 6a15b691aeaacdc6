"""The commands for what describes the data: labels, formats, characteristics and notes."""

from rocstata.syntax.arguments import TEXT
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.options import Option

_NO_FIX = Option("nofix", "do not widen display formats to the longest label")


def _on_notes(name: str, runner: str, summary: str, *usage: str) -> Grammar:
    # xi reads char x[omit], and the survey settings are characteristics of the data.
    writes = "notes setting:char survey" if name.startswith("char") else "notes"
    return Grammar(name, f"data.notes:{runner}", summary, usage, raw=True, conduct=Conduct(writes=writes))


_CHANGING = (
    Grammar(
        "LAbel VARiable",
        "data.labels:label_variable",
        "Label a variable.",
        ('label variable varname ["label"]',),
        raw=True,
        conduct=Conduct(writes="notes"),
    ),
    Grammar(
        "LAbel DAta",
        "data.labels:label_data",
        "Label the data.",
        ('label data ["label"]',),
        raw=True,
        conduct=Conduct(writes="notes"),
    ),
    Grammar(
        "LAbel DEfine",
        "data.labels:label_define",
        "Define a value label.",
        ('label define name # "label" ... [, add|modify|replace]',),
        (
            Option("Add", "add values to the label"),
            Option("modify", "add values or change them"),
            Option("replace", "define the label anew"),
            _NO_FIX,
        ),
        conduct=Conduct(writes="labels"),
    ),
    Grammar(
        "LAbel VALues",
        "data.labels:label_values",
        "Attach a value label.",
        ("label values varlist [name|.] [, nofix]",),
        (_NO_FIX,),
        conduct=Conduct(writes="labels"),
    ),
    Grammar(
        "LAbel drop",
        "data.labels:label_drop",
        "Forget value labels.",
        ("label drop names|_all",),
        conduct=Conduct(writes="labels"),
    ),
    Grammar(
        "LAbel COpy",
        "data.labels:label_copy",
        "Copy a value label.",
        ("label copy old new [, replace]",),
        (Option("replace", "overwrite a label of the new name"),),
        conduct=Conduct(writes="labels"),
    ),
    Grammar(
        "numlabel",
        "data.labels:numlabel",
        "Start each text of some value labels with its number, or undo that.",
        ("numlabel [names], add|remove [options]",),
        (
            Option("Add", "add the numbers"),
            Option("Remove", "remove them"),
            Option("Mask", 'how a number is written, with # for it; "#. " by default', TEXT),
            Option("force", "add them even if they are there, or remove them even if some are not"),
        ),
        conduct=Conduct(writes="labels"),
        lacks="Detail",
    ),
    Grammar(
        "FORMat",
        "data.storage:run_format",
        "Set how variables are displayed, or show that.",
        ("format varlist %fmt", "format %fmt varlist", "format [varlist]"),
        raw=True,
        conduct=Conduct(writes="change:<body>"),  # a format decides which digits are shown
    ),
    _on_notes("char", "char_define", "Set a characteristic.", 'char varname|_dta[name] ["text"]'),
    _on_notes(
        "char define", "char_define", "Set a characteristic.", 'char define varname|_dta[name] ["text"]'
    ),
    _on_notes("char REName", "char_rename", "Move a variable's characteristics.", "char rename old new"),
    _on_notes(
        "NOTEs", "add_or_list_notes", "Add a note, or show notes.", "notes [varname]: text", "notes [varlist]"
    ),
    _on_notes("NOTEs drop", "drop_notes", "Remove notes.", "notes drop varlist|_dta [in #[/#]]"),
    _on_notes("NOTEs replace", "replace_note", "Change a note.", "notes replace varname|_dta in #: text"),
    _on_notes(
        "NOTEs renumber", "renumber_notes", "Close the gaps between notes.", "notes renumber varname|_dta"
    ),
)

_DESCRIBING = (
    Grammar(
        "LAbel List",
        "data.labels:label_list",
        "Show value labels.",
        ("label list [names]",),
        conduct=Conduct(writes="r"),
    ),
    Grammar(
        "LAbel DIr",
        "data.labels:label_dir",
        "Name the value labels.",
        ("label dir",),
        takes_body=False,
        conduct=Conduct(writes="r"),
    ),
    Grammar(
        "char List",
        "data.notes:char_list",
        "Show characteristics.",
        ("char list [varname|_dta[[name]]]",),
        raw=True,
        conduct=Conduct(writes=""),
    ),
    Grammar(
        "NOTEs List",
        "data.notes:list_notes",
        "Show notes.",
        ("notes list [varlist] [in #[/#]]",),
        raw=True,
        conduct=Conduct(writes=""),
    ),
)

GRAMMARS = (*(grammar.with_conduct(changes_data=True, reports=False) for grammar in _CHANGING), *_DESCRIBING)
