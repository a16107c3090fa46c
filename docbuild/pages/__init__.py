"""Load each kind of source file: a source goes in, and a page model and its summary come out."""
