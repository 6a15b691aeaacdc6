"""Have the first release write the files of this folder. README.md says how to run it."""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import shlex
import shutil
import sys
import tempfile
import tomllib
from pathlib import Path

import click

import rocstata
from rocstata.cli import main
from rocstata.cli.group import _group
from rocstata.commands.registry import grammars

FOLDER = Path(__file__).resolve().parent
# Each file, and the command that wrote it beside a copy of examples/.
RUNS = {
    "bsave.dta": "rocreg study.dta 'd y1, probit roccov(age) breps(20) bseed(1) bsave(bsave)' --log bsave.log",
    "resfile.dta": "comproc study.dta 'd y1 y2, auc pauc(.2) nsamp(20) resfile(resfile)' --seed 1 --log resfile.log",
    "saved.dta": "rocreg study.dta 'd y1, nobootstrap' --then 'keep in 1/40' --save saved.dta",
    "saved.csv": "rocreg study.dta 'd y1, nobootstrap' --then 'keep in 1/40' --save saved.csv",
    "do.log": "rocstata do examples/ratings.do --log do.log",
    "text.log": "roctab hanley.csv 'disease rating [fw=pop], detail' --then 'return list' --log text.log",
    "roctab.json": "roctab hanley.csv 'disease rating [fw=pop], detail cutpoint(youden)' "
    "--then 'roctab disease rating [fw=pop], lorenz' --json roctab.json",
    "roccomp.json": "roccomp study.dta 'd y1 y2' --then 'roccomp d r1 r2, binormal' "
    "--then 'rocgold d y1 y2 y3, sidak' --then 'rocgold d r1 r2, binormal' --json roccomp.json",
    "rocfit.json": "rocfit hanley.csv 'disease rating [fw=pop]' --json rocfit.json",
    "rocreg.json": "rocreg study.dta 'd y1 y2, roc(.2) cluster(id) breps(20) bseed(1)' --then 'estat nproc, auc' "
    "--then 'rocreg d y1, probit breps(20)' --then 'rocreg d y1, probit ml' --json rocreg.json",
    "pepe.json": "comproc study.dta 'd y1 y2, nsamp(20)' --then 'roccurve d y1, roc(.2) nsamp(20) nograph' "
    "--then 'rocglm d y1, nsamp(20)' --seed 1 --json pepe.json",
    "models.json": "roctab study.dta 'd y1' --then 'logit d y1' --then 'lroc, nograph' --then 'test y1' "
    "--then 'probit d y1' --then 'logistic d y1' --then 'summarize y1' --then count --json models.json",
}


def parameters(function):
    """Each one's name, its kind, and its default if it has one."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
        if each.name != "self" and not each.name.startswith("_")
    ]


def python_names():
    names = {}
    for name in rocstata.__all__:
        value = getattr(rocstata, name)
        names[name] = parameters(value) if callable(value) else None
        if not inspect.isclass(value):
            continue
        fields = [each.name for each in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        for member in [*fields, *vars(value)]:
            if not member.startswith("_") or member in ("__enter__", "__exit__"):
                found = getattr(value, member, None)
                names[f"{name}.{member}"] = parameters(found) if inspect.isfunction(found) else None
    return names


def flags():
    """For each subcommand, whether each of its flags takes a value and may be repeated."""
    context = click.Context(_group)
    return {
        name: {
            flag.opts[0]: {"takes_value": not flag.is_flag, "repeats": flag.multiple}
            for flag in _group.get_command(context, name).params
            if isinstance(flag, click.Option) and not flag.hidden
        }
        for name in _group.list_commands(context)
    }


def stata_commands():
    return {
        grammar.name: {
            "options": " ".join(each.spelling + "()" * bool(each.argument) for each in grammar.options),
            "weights": grammar.weights,
            "qualifiers": grammar.qualifiers,
            "using": grammar.using,
        }
        for grammar in grammars()
    }


def one_line_each(sections):
    def entries(section):
        return ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in section.items())

    return (
        "{\n" + ",\n".join(f'"{name}": {{\n{entries(each)}\n}}' for name, each in sections.items()) + "\n}\n"
    )


def run(command):
    name, *_ = sys.argv = shlex.split(command)
    with contextlib.redirect_stdout(io.StringIO()):
        try:
            getattr(main, name)()
        except SystemExit as ending:
            assert ending.code == 0, command


def record():
    release = Path(rocstata.__file__).parents[1]
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        shutil.copytree(release / "examples", ".", dirs_exist_ok=True)
        shutil.copytree(release / "examples", "examples")
        for command in RUNS.values():
            run(command)
        for name in [*RUNS, "bsave.log", "resfile.log"]:
            shutil.copy(name, FOLDER)
        os.chdir(FOLDER)
    interface = {
        "runs": RUNS,
        "scripts": tomllib.loads((release / "pyproject.toml").read_text())["project"]["scripts"],
        "python": python_names(),
        "flags": flags(),
        "stata": stata_commands(),
    }
    (FOLDER / "interface.json").write_text(one_line_each(interface))


if __name__ == "__main__":
    record()
