"""Tests and intervals for means, ranks, proportions and agreement."""
