"""Run the stages, the workers, the cache and the output folder."""
