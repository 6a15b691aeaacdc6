"""The simulated survey of two_stages.do, and what R's survey package makes of it."""

import json
from functools import cache
from pathlib import Path

from rocstata.data.dataset import Dataset
from tests.running import Lab

HERE = Path(__file__).parent
FROM_R = json.loads((HERE / "figures_from_r.json").read_text(encoding="utf-8"))
TOWNS = "svyset town [pweight=w], strata(region)"
TWO_STAGES = f"{TOWNS} fpc(towns) || person, strata(older) fpc(people)"


@cache
def _simulated():
    lab = Lab(Dataset())
    lab.session.run_text(
        (HERE / "two_stages.do").read_text(encoding="utf-8"), name="two_stages.do", echo=False
    )
    return lab.context.data


def survey(*lines, **settings):
    """A session on the survey, after these lines."""
    lab = Lab(_simulated().copy(), **settings)
    lab(*lines)
    return lab
