"""Write study.dta and study.csv: a simulated study of three markers, two visits for each of 150 subjects."""

from pathlib import Path

import numpy as np

from rocstata.core.distributions import normal_quantiles
from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.variable import Variable, as_stored
from rocstata.data.writers.write import dataset_bytes

SUBJECTS, VISITS = 150, 2
ROWS = SUBJECTS * VISITS


def simulate():
    stream = MersenneTwister64(2026)

    def per_subject():
        return np.repeat(stream.uniforms(SUBJECTS), VISITS)

    def noise():
        return normal_quantiles(stream.uniforms(ROWS))

    age, male, d = np.floor(40 + 35 * per_subject()), per_subject() < 0.5, per_subject() < 0.35
    site = np.array(["east", "north", "west"], dtype=object)[(3 * per_subject()).astype(int)]
    subject = normal_quantiles(per_subject())
    y1 = 10 + 0.03 * age + 0.4 * male + d * (0.2 + 0.025 * age) + 0.6 * subject + (0.8 + 0.3 * d) * noise()
    y2 = np.exp(2 + 0.45 * d + 0.25 * subject + 0.4 * noise())
    y3 = np.where(stream.uniforms(ROWS) < 0.04, MISSING, np.round(50 + 5 * d + 9 * noise()))

    def rating(score):
        return 1.0 + np.digitize(score + 0.7 * noise(), [11.3, 12.1, 12.9, 13.8])

    def column(name, values, storage, label, value_label=""):
        return Variable(
            name, as_stored(np.asarray(values, dtype=float), storage), storage, label, value_label
        )

    study = Dataset(
        [
            column("id", np.repeat(np.arange(1, SUBJECTS + 1), VISITS), "int", "Subject"),
            column("d", d, "byte", "Disease", "status"),
            column("y1", y1.round(2), "float", "Marker A"),
            column("y2", y2.round(1), "float", "Marker B"),
            column("y3", y3, "int", "Marker C"),
            column("r1", rating(y1), "byte", "First reader"),
            column("r2", rating(y1 - 0.4 * d), "byte", "Second reader"),
            column("age", age, "byte", "Age in years"),
            column("male", male, "byte", "Male"),
            Variable("site", site, "str", "Study site"),
            column("w", 1 + np.floor(3 * stream.uniforms(ROWS)), "byte", "Weight"),
        ]
    )
    study.label = "Simulated marker study"
    study.value_labels["status"] = {0: "control", 1: "case"}
    return study


if __name__ == "__main__":
    for suffix in (".dta", ".csv"):
        Path(__file__).with_name("study" + suffix).write_bytes(dataset_bytes(simulate(), suffix))
