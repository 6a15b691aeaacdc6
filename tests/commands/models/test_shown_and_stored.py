"""What a model shows and stores: by release, around its table, and in its table for people."""

import pytest

from rocstata import limits
from rocstata.commands.models.estimator import estimator_named
from rocstata.errors import StataError
from tests.commands.models.fits import column
from tests.running import Lab


@pytest.mark.parametrize("version", [14, 15])
def test_estat_stores_its_table_and_its_p_value_from_stata_15(version):
    lab = Lab(version=version)
    lab("logit d male", "estat classification")
    assert ("ctable" in lab.context.r.matrices) == (version == 15)
    lab("estat gof")
    assert ("p" in lab.context.r.scalars) == (version == 15)


@pytest.mark.parametrize(("version", "title"), [(14, "exp(b)"), (15, "Risk Ratio")])
def test_svy_names_the_ratio_of_a_glm_from_stata_15(version, title):
    assert title in Lab(version=version)("svyset id", "svy: glm d male, family(binomial) link(log) eform")


@pytest.mark.parametrize("more", ["", "generate sure = d & id < 100"])
@pytest.mark.parametrize("option", ["", "nolog"])
def test_one_blank_line_parts_the_notes_and_the_log_from_the_header(more, option):
    lab = Lab()
    lab(more or "generate sure = y1")
    first, *opening, last = lab(f"logit d y1 sure, {option}").partition("Logistic regression")[0].splitlines()
    assert (first, last) == ("", "")
    assert opening[0].startswith("note: ")
    if option:
        assert opening[-1].strip() and "Iteration" not in "".join(opening)
    else:
        assert opening[-1].startswith(f"Iteration {lab.context.e.scalars['ic']:.0f}:")


def test_the_models_own_name_replays_a_survey_fit_under_the_surveys_header():
    lab = Lab()
    lab("svyset id", "svy: logit d y1")
    assert "Survey: Logistic regression" in lab("logit")


@pytest.mark.parametrize(
    ("line", "title", "note"),
    [
        ("logit d y1", "Logistic regression", "Outcome: d. Observations: 300."),
        (
            "firthlogit d y1 in 1/200",
            "Firth's penalized logistic regression",
            "Outcome: d. Observations: 200.",
        ),
        (
            "regress y1 y2, robust",
            "Linear regression",
            "Outcome: y1. Observations: 300. Standard errors: Robust.",
        ),
    ],
)
def test_the_caption_of_a_models_table(line, title, note):
    lab = Lab()
    lab(line)
    caption = lab.context.recording.analyses[-1].table.caption
    assert (caption.title, caption.notes[0]) == (title, note)


def test_only_a_models_name_has_an_estimator():
    assert estimator_named("probit").title == "Probit regression"
    assert (estimator_named("roctab"), estimator_named("zoo")) == (None, None)


def test_a_model_may_not_have_too_many_terms_times_rows(monkeypatch):
    monkeypatch.setattr(limits, "MODEL_CELLS", limits.MODEL_CELLS._replace(most=600))
    Lab()("regress y1 y2 age")
    with pytest.raises(StataError, match="observations times terms"):
        Lab()("regress y1 y2 age male")


def test_with_an_offset_a_covariate_pattern_has_the_mean_of_its_rows_probabilities():
    lab = Lab()
    lab("generate shift = y1 / 10", "logit d male, offset(shift)", "predict double p")
    table, risks, male = lab("estat gof, table"), column(lab, "p"), column(lab, "male")
    assert all(f" {risks[male == each].mean():.4f} " in table for each in (0, 1))
