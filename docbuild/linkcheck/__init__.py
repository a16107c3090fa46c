"""Check the links that lead to other sites."""
