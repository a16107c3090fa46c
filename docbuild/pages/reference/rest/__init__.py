"""The reference page of a Swagger 2.0 or OpenAPI 3 file, with a module for each group of its objects."""
