"""Reference pages: a schema or an OpenAPI file in, a model of its types and operations out."""
