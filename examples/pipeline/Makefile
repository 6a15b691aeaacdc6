# A small pipeline: a log, the stored results and a graph for each marker, and one comparison.
# Run it with `make -j`. A run that fails writes none of its files, so it leaves no target behind.
DATA ?= ../study.dta
MARKERS ?= y1 y2 y3

.PHONY: all clean
all: $(foreach suffix,log json png,$(MARKERS:%=out/%.$(suffix))) out/comparison.log

# A pattern rule with several targets makes them all in one run, also under -j.
# Use --log rather than >, which would create the file even when the run fails.
out/%.log out/%.json out/%.png: $(DATA) Makefile | out
	rocreg $(DATA) 'd $* if age>=45, auc roc(.2) cluster(id) bseed(1) nodots' \
	    --log out/$*.log --json out/$*.json --graph out/$*.png

out/comparison.log: $(DATA) Makefile | out
	roccomp $(DATA) 'd $(MARKERS), differences' --log $@

out:
	mkdir -p $@

clean:
	rm -rf out
