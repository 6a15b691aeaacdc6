"""The small tests and intervals that stand beside an area: ttest, ranksum, ci and kap."""
