"""Limits on the size and depth of input files. docs/reference/limits.md states these."""

MAX_FILE_BYTES = 50 << 20
MAX_UNPACKED_BYTES = 500 << 20
MAX_DEPTH = 200
MAX_ALIASED_VALUES = 1_000_000
MAX_ALIASED_CHARACTERS = 10_000_000
