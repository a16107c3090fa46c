"""Start a project: the starter site, editor schemas and CI workflows."""
