"""Random numbers, resampling, and what bootstrap replicates say."""
