"""The tables of ttest, ranksum, ci and kap."""
