"""Faster ways to the result that markdown-it's own machinery gets from the same rules."""
