"""Input tables: how a method declares them, what they hold, and how cells are read and checked."""
