"""Read a schema dialect into one type model; validate, interpret and merge by it."""
