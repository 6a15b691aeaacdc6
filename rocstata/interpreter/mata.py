"""What Mata code can write on Stata's side. Mata reaches it only through functions, so their names tell."""

import re

from rocstata.syntax.effects import HOLE, Write

# A function's name, and its first argument if that is a literal, with what follows it.
_CALL = re.compile(r'(\w+)\s*\(\s*(?:"([^"]*)"\s*([,)]))?')
_DEFINITION = re.compile(r"(?m)^\s*(?:void|function|real|string|numeric|transmorphic)\b[\w ]*?(\w+)\s*\(")
_ANYTHING = [Write("everything"), Write("local", "*")]

# Each reads the thing that its one argument names, and writes it if there is a second.
_NAMED = {
    "st_local": "local",
    "st_global": "global",
    "st_numscalar": "scalar",
    "st_strscalar": "scalar",
    "st_matrix": "matrix",
    "st_replacematrix": "matrix",
    "st_matrixrowstripe": "matrix",
    "st_matrixcolstripe": "matrix",
}
_WRITERS = {
    "st_view st_sview st_store st_sstore st_addvar st_addobs st_dropvar st_keepvar": [Write("data")],
    "rseed runiform uniform rnormal runiformint rbinomial jumble unorder": [Write("rng")],
    "xl": [Write("presence", "*.xls*")],
    "stata _stata fopen _fopen unlink _unlink": [*_ANYTHING, Write("presence", "*")],
}
_EFFECTS = {name: effects for names, effects in _WRITERS.items() for name in names.split()}
_HARMLESS = """
    if else for while return st_data st_sdata st_nobs st_nvar st_varindex st_varname printf sprintf display strofreal
    strtoreal tokens invtokens rows cols length I J abs sqrt exp ln log log10 round floor ceil trunc mod sign sum
    rowsum colsum runningsum quadsum min max rowmin rowmax colmin colmax mean variance correlation cross quadcross
    invsym luinv pinv cholesky lusolve cholsolve det trace diag diagonal select selectindex sort order uniqrows range
    vec missing editmissing normal invnormal normalden logit invlogit chi2tail ttail invttail Ftail all any
"""


def mata_effects(code: str) -> list[Write]:
    """All that this Mata code can write. A function that we do not know and it does not define could write anything."""
    harmless = {*_HARMLESS.split(), *_DEFINITION.findall(code)}
    effects = [*_ANYTHING] if HOLE in code else []
    for function, name, after in _CALL.findall(code):
        if function in _NAMED:
            effects += [] if after == ")" else _named_effects(_NAMED[function], name)
        elif function not in harmless:
            effects += _EFFECTS.get(function, _ANYTHING)
    return list(dict.fromkeys(effects))


def _named_effects(kind: str, name: str) -> list[Write]:
    """What a function such as st_global() writes, given a plain name, `r(N)`, or the name of a characteristic."""
    if name.isidentifier() or kind == "local":
        return [Write(kind, name or "*")]
    if name.startswith(("r(", "e(")):
        return [Write(name[0])]
    return [Write(kind, "*"), Write("r"), Write("e"), Write("s", "*"), Write("notes")]
