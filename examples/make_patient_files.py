"""Write the CSV files of simulated patients, like those that a clinic hands over."""

from pathlib import Path

import numpy as np

from rocstata.core.distributions import normal_quantiles
from rocstata.core.sampling.generators import MersenneTwister64


def biopsies(rows=120):
    """A tidy file whose outcome is a word."""
    stream = MersenneTwister64(1)
    malignant = stream.uniforms(rows) < 0.4
    psa = np.exp(1.4 + 0.85 * malignant + 0.65 * normal_quantiles(stream.uniforms(rows)))
    yield "patient,diagnosis,psa"
    for row in range(rows):
        yield f"{row + 1},{'malignant' if malignant[row] else 'benign'},{psa[row]:.1f}"


def sepsis(rows=240):
    """A spreadsheet's export: a title, a row of units, an outcome typed in several ways, and codes for gaps."""
    stream = MersenneTwister64(2)

    def chance(probability):
        return stream.uniforms(rows) < probability

    def noise():
        return normal_quantiles(stream.uniforms(rows))

    septic, severity = chance(0.35), noise()
    age = np.clip(np.round(61 + 6 * septic + 14 * noise()), 18, 97)
    sex = np.where(chance(0.5), "F", "M")
    crp = np.exp(3.9 + 0.7 * septic + 0.3 * severity + 0.7 * noise())
    pct = np.exp(-1.2 + 1.7 * septic + 0.4 * severity + 1.05 * noise())
    albumin = 37 - 4.5 * septic - 0.8 * severity + 4.2 * noise()
    diagnosis = np.where(septic, np.where(chance(0.15), "sepsis ", "Sepsis"), "No sepsis")
    diagnosis = np.where(chance(0.03), "Unclear", diagnosis)
    pct_cells = np.where(chance(0.03), "n.d.", [f"{each:.2f}" for each in pct])
    albumin_cells = np.where(chance(0.03), "-99", [f"{each:.0f}" for each in albumin])

    yield from ["Suspected infection in the emergency department (simulated),,,,,,", ",,,,,,"]
    yield from ["Patient ID,Age,Sex,Diagnosis,CRP,PCT,Albumin", ",years,,,mg/L,ng/mL,g/L"]
    for row in range(rows):
        patient = f"ED-{row + 1:03},{age[row]:.0f},{sex[row]},{diagnosis[row]}"
        yield f"{patient},{crp[row]:.0f},{pct_cells[row]},{albumin_cells[row]}"


def cohort(rows=400):
    """Patients with liver disease, followed until death, a transplant or the end of the study."""
    stream = MersenneTwister64(3)
    severity, noise, more_noise, ageing = (normal_quantiles(stream.uniforms(rows)) for _ in range(4))
    age = np.round(52 + 10 * ageing)
    bilirubin = np.exp(0.5 + 0.85 * severity + 0.4 * noise)
    albumin = 35 - 2.4 * severity + 3.2 * more_noise
    waits = -np.log(stream.uniforms(2 * rows)).reshape(2, rows)
    ends = {
        "died": 11 * (waits[0] / np.exp(1.25 * severity + 0.45 * ageing)) ** 0.8,
        "transplant": 60 * waits[1] / np.exp(0.6 * severity - 0.6 * ageing),
        "alive": 2 + 10 * stream.uniforms(rows),
    }
    yield "patient,years,outcome,died,bilirubin,albumin,age"
    for row in range(rows):
        years, outcome = min((times[row], name) for name, times in ends.items())
        follow_up = f"{max(years, 0.01):.2f},{outcome},{int(outcome == 'died')}"
        yield f"{row + 1},{follow_up},{bilirubin[row]:.1f},{albumin[row]:.0f},{age[row]:.0f}"


def sepsis_tidy():
    """The patients of sepsis.csv who have a clear diagnosis, under one row of headings, with empty cells for gaps."""
    _, _, headings, _, *patients = sepsis()
    yield headings
    tidied = {"sepsis ": "Sepsis", "n.d.": "", "-99": ""}
    for patient in patients:
        if "Unclear" not in patient:
            yield ",".join(tidied.get(cell, cell) for cell in patient.split(","))


def hearing(patients=300):
    """Both ears of each patient. The score rises with age, as does hearing loss, and a noisy room blunts it."""
    stream = MersenneTwister64(4)
    age = np.floor(40 + 40 * stream.uniforms(patients))
    noisy = stream.uniforms(patients) < 0.5
    frailty, own_level = (normal_quantiles(stream.uniforms(patients)) for _ in range(2))
    ears = []
    for side in ("left", "right"):
        chance, error = (normal_quantiles(stream.uniforms(patients)) for _ in range(2))
        impaired = 0.06 * (age - 60) + frailty + 0.3 * chance > 0.5
        score = 20 + 0.4 * age + impaired * np.where(noisy, 3.5, 9) + 5 * own_level + 2.5 * error
        ears.append((side, impaired, score))
    yield "patient,ear,impaired,score,age,noisy"
    for row in range(patients):
        for side, impaired, score in ears:
            yield f"{row + 1},{side},{impaired[row]:d},{score[row]:.2f},{age[row]:.0f},{noisy[row]:d}"


FILES = {
    "hearing.csv": hearing,
    "biopsies.csv": biopsies,
    "sepsis.csv": sepsis,
    "sepsis_tidy.csv": sepsis_tidy,
    "cohort.csv": cohort,
}

if __name__ == "__main__":
    for name, lines in FILES.items():
        Path(__file__).with_name(name).write_text("\n".join(lines()) + "\n", encoding="utf-8", newline="\n")
