"""Helpers close to the operating system: atomic writes, locks and HTTP."""
