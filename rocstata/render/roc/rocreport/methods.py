"""The paragraph of methods for one run of rocreport. It says what was done, and interprets nothing."""

from collections.abc import Iterator
from typing import NamedTuple

from rocstata import __version__
from rocstata.render.roc.additions import percentage
from rocstata.results.additions import Cutpoints
from rocstata.results.rocreport import RocreportResult
from rocstata.results.sampling_plan import small_sample_df

# Each source as the paragraph cites it, and in full.
_SOURCES = {
    "Binder 1983": "Binder DA. Int Stat Rev 1983;51:279–292.",
    "Clopper and Pearson 1934": "Clopper CJ, Pearson ES. Biometrika 1934;26:404–413.",
    "DeLong et al. 1988": "DeLong ER, DeLong DM, Clarke-Pearson DL. Biometrics 1988;44:837–845.",
    "Efron and Tibshirani 1993": "Efron B, Tibshirani RJ. An Introduction to the Bootstrap. Chapman & Hall; 1993.",
    "Holm 1979": "Holm S. Scand J Stat 1979;6:65–70.",
    "Korn and Graubard 1990": "Korn EL, Graubard BI. Am Stat 1990;44:270–276.",
    "Liu 2012": "Liu X. Stat Med 2012;31:2676–2686.",
    "Mercaldo et al. 2007": "Mercaldo ND, Lau KF, Zhou XH. Stat Med 2007;26:2170–2183.",
    "Obuchowski 1997": "Obuchowski NA. Biometrics 1997;53:567–578.",
    "Perkins and Schisterman 2006": "Perkins NJ, Schisterman EF. Am J Epidemiol 2006;163:670–675.",
    "Rao and Wu 1988": "Rao JNK, Wu CFJ. J Am Stat Assoc 1988;83:231–241.",
    "Simel et al. 1991": "Simel DL, Samsa GP, Matchar DB. J Clin Epidemiol 1991;44:763–770.",
    "Youden 1950": "Youden WJ. Cancer 1950;3:32–35.",
}
_CRITERIA = {
    "youden": ("the highest Youden index", "Youden 1950"),
    "liu": ("the highest product of sensitivity and specificity", "Liu 2012"),
    "nearest": ("the least distance from the ideal corner of the ROC plot", "Perkins and Schisterman 2006"),
}


class MethodsText(NamedTuple):
    """The paragraph of methods, and the sources that it cites."""

    text: str
    sources: list[str]


def methods_of(result: RocreportResult) -> MethodsText:
    sentences = [*_on_areas(result), *_on_cutpoints(result), *_on_comparisons(result)]
    text = " ".join([*sentences, f"The analysis used rocstata {__version__}."])
    return MethodsText(text, [source for cited, source in _SOURCES.items() if cited in text])


def cutpoint_rule(cutpoints: Cutpoints) -> str:
    """What a chosen cutpoint has, as in "a sensitivity of at least 90%"."""
    if cutpoints.target is None:
        return _CRITERIA[cutpoints.criterion][0]
    return f"a {cutpoints.criterion} of at least {percentage(cutpoints.target)}"


def _on_areas(result: RocreportResult) -> Iterator[str]:
    plan, interval = result.plan, f"{result.level:g}% confidence interval"
    if any(marker.missing for marker in result.markers):
        yield "Each marker was analysed in the subjects who had it, without imputation."
    low = [marker.heading for marker in result.markers if marker.low_is_positive]
    if len(low) in (0, len(result.markers)):
        yield f"{'Low' if low else 'High'} values were taken to indicate disease."
    else:
        yield f"High values were taken to indicate disease, but low values for {_listed(low)}."
    area = "The area under the empirical ROC curve was estimated"
    if plan is None:
        yield f"{area} with a normal {interval} from DeLong's variance (DeLong et al. 1988)."
        return
    clusters = " that allows for clustering" if plan.cluster else ""
    if not plan.has_sampling_weights:
        yield f"{area} with a variance{clusters} (Obuchowski 1997)."
    else:
        design = "under the survey's design" if plan.is_survey else "with the sampling weights"
        yield f"{area} {design}, with a linearized variance{clusters} (Binder 1983)."
    df = "distribution on the design's degrees of freedom" if plan.is_survey else "distribution"
    yield f"Its {interval} was formed on the logit scale, with the t {df}."


def _on_cutpoints(result: RocreportResult) -> Iterator[str]:
    cutpoints, plan = result.markers[0].cutpoints, result.plan
    if cutpoints.criterion == "fixed":
        yield "Each cutpoint was specified as a number, and not estimated in this analysis."
    elif cutpoints.target is None:
        rule, source = _CRITERIA[cutpoints.criterion]
        yield f"The cutpoint was the observed value with {rule} ({source})."
    else:
        other = "specific" if cutpoints.criterion == "sensitivity" else "sensitive"
        yield f"The cutpoint was the most {other} observed value with {cutpoint_rule(cutpoints)}."
    if not any(marker.in_sample for marker in result.markers):
        return
    if any(marker.tied for marker in result.markers):
        yield "Of tied values, the most sensitive was taken."
    if plan is None:
        yield (
            "Sensitivity, specificity and predictive values have exact binomial intervals (Clopper and Pearson 1934), "
            "and likelihood ratios have intervals on the log scale (Simel et al. 1991)."
        )
    else:
        yield (
            "Sensitivity, specificity and predictive values have t intervals on the logit scale, and likelihood ratios "
            "on the log scale, from linearized variances (Binder 1983)."
        )
    if cutpoints.prevalence_is_given:
        yield (
            f"Predictive values at a prevalence of {percentage(cutpoints.prevalence)} follow from Bayes' rule, with "
            "logit intervals (Mercaldo et al. 2007)."
        )
    if any(marker.corrected.replicates for marker in result.markers):
        yield (
            "Sensitivity and specificity were also corrected for optimism (Efron and Tibshirani 1993), by choosing the "
            f"cutpoint anew in {result.replications:,} bootstrap samples of {_resampled(result)}, "
            f"with seed {result.seed}."
        )
    elif cutpoints.criterion != "fixed":
        yield "These figures were not corrected for the choice of the cutpoint from the same data."


def _resampled(result: RocreportResult) -> str:
    if (plan := result.plan) is None:
        return "cases and of controls"
    units = (
        "sampling units within strata"
        if plan.is_survey
        else "clusters"
        if plan.cluster
        else "weighted subjects"
    )
    return f"{units} (Rao and Wu 1988)"


def _on_comparisons(result: RocreportResult) -> Iterator[str]:
    uses_t = small_sample_df(result.plan) is not None
    if result.differences:
        test = (
            "DeLong's test"
            if result.plan is None
            else f"a {'t' if uses_t else 'z'} test with the same kind of variance"
        )
        adjusted = (
            "; P values were also adjusted for the number of pairs (Holm 1979)"
            if len(result.differences) > 1
            else ""
        )
        yield f"Two areas were compared in the subjects who had both markers, by {test}{adjusted}."
    if result.by:
        test = "an adjusted Wald test (Korn and Graubard 1990)" if uses_t else "a Wald test"
        yield f"Each marker's areas were compared between the subgroups of {result.by} by {test}."


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
