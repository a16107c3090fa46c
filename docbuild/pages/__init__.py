"""One module for each kind of source: a source goes in, and a model comes out."""
