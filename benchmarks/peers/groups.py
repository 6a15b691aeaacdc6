"""From one row a visit to one row a patient, and the area of the patients' means with DeLong's standard error."""

import numpy as np
import pandas as pd

visits = pd.read_stata("visits.dta").sort_values(["id", "t"])
visits["y"] = visits.groupby("id").y.ffill()
visits["mean_y"] = visits.groupby("id").y.transform("mean")
visits = visits.merge(pd.read_stata("patients.dta"), on="id", how="outer", validate="m:1")
patients = visits.groupby("id").agg(mean_y=("mean_y", "mean"), d=("d", "max")).dropna()

others_below = patients.mean_y.rank() - patients.groupby("d").mean_y.rank()
of_cases, of_controls = others_below[patients.d == 1], others_below[patients.d == 0]
of_cases, of_controls = of_cases / len(of_controls), of_controls / len(of_cases)
print("answer", len(patients), of_cases.mean(), np.hypot(of_cases.sem(), of_controls.sem()))
