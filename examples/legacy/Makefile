# One run makes both targets of a pattern rule.
%.log %.csv: %.do ../study.dta Makefile
	rocstata do $< --skip cd --log $*.log --table $*.csv > /dev/null

.PHONY: all check
all: markers.log markers.csv

check:
	rocstata verify original.log --strict
