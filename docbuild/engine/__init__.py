"""Run the stages of a build, and the workers that share them."""
