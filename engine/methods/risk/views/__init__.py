"""How the result is presented."""
