"""Run Pygments' lexers, and write their tokens as HTML."""
