"""Write biopsies.csv and sepsis.csv: simulated patients, in files like those that a clinic hands over."""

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


FILES = {"biopsies.csv": biopsies, "sepsis.csv": sepsis}

if __name__ == "__main__":
    for name, lines in FILES.items():
        Path(__file__).with_name(name).write_text("\n".join(lines()) + "\n", encoding="utf-8", newline="\n")
