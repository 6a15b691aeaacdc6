"""set maxiter, set cformat, set pformat and set sformat."""

import pytest

from rocstata.errors import StataError
from tests.running import Lab


@pytest.mark.parametrize(
    "line",
    [
        "logit d y1 y2,",
        "probit d y1 y2,",
        "glm d y1 y2, family(binomial)",
        "poisson d y1 y2,",
        "firthlogit d y1 y2,",
        "rocfit d r1,",
        "rocreg d y1, probit ml ctrlcov(age) roccov(age)",
    ],
)
def test_maxiter_is_the_default_of_iterate(line):
    by_setting, by_option = Lab(), Lab()
    assert by_setting("set maxiter 1", f"capture noisily {line}") == by_option(
        f"capture noisily {line} iterate(1)"
    )
    assert by_setting("display _rc, c(maxiter)") == "430 1\n"
    assert by_setting(f"{line} iterate(50)") == by_option(line)


@pytest.mark.parametrize(
    "line",
    [
        "roccomp d r1 r2, binormal",
        "rocreg d y1, probit nobootstrap",
        "rocglm d y1, nobstrap",
        "stepwise, pr(.1): logit d y1",
    ],
)
def test_maxiter_also_stops_the_fits_that_have_no_iterate(line):
    with pytest.raises(StataError, match="430"):
        Lab()("set maxiter 1", line)


@pytest.mark.parametrize(
    "lines", ["logit d y1, {}", "regress y1 age, {}", "quietly logit d y1;lincom y1, {}"]
)
def test_the_formats_are_the_defaults_of_their_options(lines):
    lab, usual = Lab(), Lab()(*lines.format("").split(";"))
    by_options = lab(*lines.format("cformat(%6.2f) pformat(%4.2f) sformat(%5.0f)").split(";"))
    lab("set cformat %6.2f", "set pformat %4.2f, permanently", "set sformat %5.0f")
    assert lab(*lines.format("").split(";")) == by_options != usual
    assert lab(*lines.format("cformat(%9.0g) pformat(%5.3f) sformat(%8.2f)").split(";")) == usual
    assert lab("display c(cformat) c(pformat) c(sformat)") == "%6.2f%4.2f%5.0f\n"
    assert lab("set cformat", 'set pformat ""', "set sformat", *lines.format("").split(";")) == usual


@pytest.mark.parametrize(
    "line", ["set maxiter -1", "set maxiter 16001", "set maxiter", "set cformat %12.3f", "set pformat wide"]
)
def test_a_bad_setting_is_refused(line):
    with pytest.raises(StataError):
        Lab()(line)
