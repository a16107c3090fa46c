"""The stages of a build, one in each file."""
