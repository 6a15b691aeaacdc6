"""`comproc`: ROC summaries of one marker, or of two with their differences."""

import numpy as np

from rocstata.commands.common.bootstrap_run import as_posted, bootstrapped, draw_replicates
from rocstata.commands.common.replicate_files import replicates_bytes
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.cautions import hint_if_truly_reversed, note_marker_misfit, note_ties
from rocstata.commands.roc.control_model import checked_placements
from rocstata.commands.roc.pepe.study import PepeStudy, observed_curve
from rocstata.commands.roc.shortcuts import note_inexact, note_missed_steps, with_exact_ties
from rocstata.core.arrays import Floats
from rocstata.core.roc.pepe_statistics import UNPLACED, comproc_statistic
from rocstata.core.roc.placements import Placements
from rocstata.core.roc.roc_summaries import Summary
from rocstata.core.sampling.resampling import Design
from rocstata.files import write_file
from rocstata.render.roc.pepe import comproc_lines
from rocstata.results.bootstrap import Bootstrapped
from rocstata.results.curves import MarkerCurve, PepeCurves
from rocstata.results.pepe import BootstrapResults, ComprocBlock, ComprocResult
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options


def run(call: Call, context: Context) -> None:
    study = PepeStudy(
        call, context, most_markers=2, complete_markers=True, status_prefix="disease indicator "
    )
    summaries = _summaries(call.options)
    files = study.result_files(1) if study.samples else []
    if not files:
        study.note_idle(["resfile", "replace"], "as no replicates are saved")
    design, resampled, units = study.resampling()
    markers = [study.marker(variable, units) for variable in study.markers]
    with_controls = summaries[-1].stem == "rocinv" and not study.shortcuts.exact
    placements = [
        checked_placements(variable.name, marker, with_controls=with_controls)
        for variable, marker in zip(study.markers, markers, strict=True)
    ]
    observed = comproc_statistic(placements, summaries).compute(design.original())
    replicates = _replicates(study, placements, summaries, design, context)
    for index, (variable, each) in enumerate(zip(study.markers, placements, strict=True)):
        found = dict(zip(summaries, observed[0, index :: len(markers)].tolist(), strict=True))
        _note_estimates(study, variable.name, each, found, context)

    blocks = []
    for index, summary in enumerate(summaries):
        columns = slice(index * len(markers), (index + 1) * len(markers))
        names = [summary.stem + suffix for suffix in (("1", "2", "delta") if len(markers) > 1 else ("",))]
        estimate, values = (_posted(each[:, columns], context) for each in (observed, replicates))
        values = with_exact_ties(values, estimate[0], context)
        estimates = bootstrapped(names, estimate[0], values, resampled, context.level(call))
        blocks.append(ComprocBlock(summary, _with_difference(observed[:, columns])[0], estimates))
    result = ComprocResult(study.methods(markers), tuple(blocks))

    everything = _joined(blocks) if study.samples else None
    if files and everything:
        content = replicates_bytes(everything, [(name, "") for name in everything.names], "float", "")
        write_file(files[0], content, replace="replace" in call.options)
    study.show(result.methods, comproc_lines(result, context.style))
    if everything:
        fit = BootstrapResults(everything)
        context.store_estimates(call, fit, fit.e, result.r, result.table, study.sample.mask)
    else:
        context.store_returned(call, result.r, result.table)
    if summaries[0].stem == "auc":
        for variable, each, area in zip(study.markers, placements, observed[0], strict=False):
            hint_if_truly_reversed(variable, each, area, context)
    pairs = list(zip(result.methods.markers, markers, strict=True))
    offer_graph(
        call,
        context,
        lambda: PepeCurves(tuple(MarkerCurve(title, observed_curve(each)) for title, each in pairs)),
    )


def _summaries(options: Options) -> list[Summary]:
    at_rates = [Summary(stem, rate) for stem in ("pauc", "roc", "rocinv") if (rate := options.get(stem, 0.0))]
    return [Summary("auc"), *at_rates] if "auc" in options or not at_rates else at_rates


def _replicates(
    study: PepeStudy, placements: list[Placements], summaries: list[Summary], design: Design, context: Context
) -> Floats:
    """The summaries in each replicate, with a note if Stata has scored cases that a replicate could not place."""
    scores_unplaced = not study.shortcuts.exact and any(stem in ("roc", "pauc") for stem, _ in summaries)
    watched = [UNPLACED] if scores_unplaced and study.strata is not None else []
    statistic = comproc_statistic(placements, [*summaries, *watched])
    columns = len(placements) * len(summaries)
    replicates = draw_replicates(
        context, statistic, design, (study.samples, columns + len(placements) * len(watched))
    )
    if affected := int((replicates[:, columns:] > 0).any(axis=1).sum()):
        context.note_shortcut(
            "a case whose stratum drew too few controls counts as detected in roc() and as missed in pauc() "
            f"({affected:,} replicates here)",
            kind="strata without controls",
        )
    return replicates[:, :columns]


def _note_estimates(
    study: PepeStudy, name: str, placements: Placements, found: dict[Summary, float], context: Context
) -> None:
    """Say what rounding, ties or a model that does not fit have done to one marker's estimates."""
    if study.normal and Summary("auc") in found:
        note_marker_misfit(name, placements.marker, found[Summary("auc")], "tiecorr", context)
    note_ties(name, placements, found, "tiecorr", context)
    if not note_inexact(name, placements, found, context, in_comproc=True) and study.keeps_control_count:
        note_missed_steps(placements.marker, found, context, in_comproc=True)


def _with_difference(values: Floats) -> Floats:
    return np.hstack([values, np.diff(values, axis=1)])


def _posted(values: Floats, context: Context) -> Floats:
    """The statistics and their difference as Stata posts them: it subtracts the rounded ones, and rounds again."""
    return as_posted(_with_difference(as_posted(values, context)), context)


def _joined(blocks: list[ComprocBlock]) -> Bootstrapped:
    """All the statistics together, the differences last, as in e() and the file of resfile()."""
    parts = [block.estimates for block in blocks]
    names = [name for part in parts for name in part.names]
    order = sorted(range(len(names)), key=lambda index: names[index].endswith("delta"))
    observed = np.concatenate([part.summary.observed for part in parts])[order]
    replicates = np.hstack([part.replicates for part in parts if part.replicates is not None])[:, order]
    names = [names[index] for index in order]
    return bootstrapped(names, observed, replicates, parts[0].resampled, parts[0].summary.level)
