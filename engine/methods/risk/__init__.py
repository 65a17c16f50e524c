"""Risk as likelihood × loss: the matrix, the hazards that an engineer lists, and the library of measures."""
