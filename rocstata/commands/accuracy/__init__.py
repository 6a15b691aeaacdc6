"""A test's accuracy at a cutpoint, and the sample sizes of diagnostic studies."""
