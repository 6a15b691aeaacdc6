"""Have a release write the files of its folder. README.md says how to run it."""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
import tomllib
from importlib import import_module
from pathlib import Path

import click

import rocstata
from rocstata.cli import main
from rocstata.cli.group import _group
from rocstata.commands.registry import grammars

FOLDER = Path(__file__).resolve().parent / rocstata.__version__
# Each file, and the command that wrote it beside a copy of examples/.
FIRST_RUNS = {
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
TABLES = {
    "roctab": "roctab study.dta 'd y3, detail cutpoint(youden) prevalence(.1) pauc(0 .5) reps(20) seed(1)'",
    "compared": "roccomp study.dta 'd y1 y2, differences' --then 'rocgold d y1 y2 y3, sidak' "
    "--then 'rocreg d y1, breps(20) bseed(1)' --then 'rocfit d r1' --then 'comproc d y1 y2, nsamp(20)'",
    "accuracy": "cutpt study.dta 'd y1' --then 'generate high = y1 > 12' --then 'diagt d high' "
    "--then 'power oneroc .7 .8' --then 'diagsampsi sens .8, prev(.2) width(.1)'",
    "fits": "rocstata logistic study.dta 'd y1 i.male' --then 'lroc, nograph' --then 'estat classification' "
    "--then 'estat gof, group(10)' --then 'estat ic' --then 'lincom y1' --then 'regress y1 age, vce(cluster id)' "
    "--then 'stepwise, pr(.2): probit d y1 y2 age' --then 'bootstrap r(area), reps(20) seed(1): roctab d y1' "
    "--then 'estat bootstrap, all'",
    "descriptives": "rocstata summarize study.dta 'y1 y2' --then 'tabulate d male, chi2' "
    "--then 'tabstat y1 y2, by(d) statistics(mean sd)' --then 'correlate y1 y2' --then 'centile y1'",
}
SECOND_RUNS = {
    **{name: command for name, command in FIRST_RUNS.items() if name.endswith(".json")},
    **{f"{name}-results.json": f"{line} --json {name}-results.json" for name, line in TABLES.items()},
    **{
        f"{name}.{kind}": f"{line} --table {name}.{kind}"
        for name, line in TABLES.items()
        for kind in ("csv", "md")
    },
    "flags.log": "roctab biopsies.csv diagnosis psa --case malignant --low psa --log flags.log",
    "saved.dta": "rocstata keep study.dta 'in 1/40' --then 'notes y1: in ng/ml' --then 'char y2[unit] mg' "
    "--then 'generate day = td(01jan2020) + _n' --then 'format day %td' --then 'save saved'",
    "posted.dta": "rocstata postfile study.dta 'areas str8 marker double area using posted' --then 'roctab d y1' "
    """--then 'post areas ("y1") (r(area))' --then 'postclose areas'""",
    "bootstrap.dta": "rocstata bootstrap study.dta 'a=r(area) s=r(se), reps(30) seed(1) bca saving(bootstrap): "
    "roctab d y1' --then 'estat bootstrap, all' --log bootstrap.log",
    "statsby.dta": "rocstata statsby study.dta 'area=r(area), by(site) saving(statsby, double): roctab d y1'",
    "simulate.dta": "rocstata simulate study.dta 'r(mean), reps(5) seed(1) saving(simulate): summarize y1'",
    "analysis.log": "rocstata do examples/analysis.do --log analysis.log",
}
RUNS = {"0.1.0": FIRST_RUNS, "0.2.0": SECOND_RUNS}[rocstata.__version__]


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


def control_grammars():
    """The blocks and prefixes. The first release did not declare them."""
    return () if RUNS is FIRST_RUNS else import_module("rocstata.interpreter.grammar").GRAMMARS


def stata_commands():
    return {
        grammar.name: {
            "options": " ".join(each.spelling + "()" * bool(each.argument) for each in grammar.options),
            "weights": grammar.weights,
            "qualifiers": grammar.qualifiers,
            "using": grammar.using,
        }
        for grammar in (*grammars(), *control_grammars())
    }


def functions():
    """The functions of expressions. The first release kept no table of them."""
    if RUNS is FIRST_RUNS:
        return {}
    table = import_module("rocstata.data.functions.table").FUNCTIONS
    return {name: function.usage for name, function in table.items()}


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
        FOLDER.mkdir(exist_ok=True)
        for name in {*RUNS, *re.findall(r"--log (\S+)", " ".join(RUNS.values()))}:
            shutil.copy(name, FOLDER)
        os.chdir(FOLDER)
    interface = {
        "runs": RUNS,
        "scripts": tomllib.loads((release / "pyproject.toml").read_text())["project"]["scripts"],
        "python": python_names(),
        "flags": flags(),
        "stata": stata_commands(),
        "functions": functions(),
    }
    (FOLDER / "interface.json").write_text(one_line_each(interface))


if __name__ == "__main__":
    record()
