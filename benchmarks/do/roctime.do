* The areas of two markers at three times, and their differences. roctime also gives Harrell's C, which Score does not.
stset days, failure(died)
roctime x1 x2, at(365 730 1825)
matrix areas = r(table)
matrix differences = r(differences)
display "answer " %12.10f areas[3, 5] " " %12.10f areas[3, 6] " " %12.10f differences[3, 3]
