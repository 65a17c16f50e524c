"""The safe thickness of rock ahead of the face: possibility theory and margins."""
