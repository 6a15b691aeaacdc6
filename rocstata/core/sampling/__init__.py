"""Random numbers, resampling, and summaries of bootstrap replicates."""
