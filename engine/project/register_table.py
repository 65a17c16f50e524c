"""The cells of a stored entry in the risk register that are not the engineer's own."""

# What an entry is about. ROW is the identity of an input row; the name and the place are as they were at the last edit,
# and find its heir once that row is gone. STRETCH marks an entry on the site's ground, which stays with its place.
HAZARD, ROW, NAME, LINE, START, END, STRETCH = "hazard", "row", "name", "line", "start", "end", "stretch"
GRADE_THEN = "grade"
# When it was rated, the likelihood and the loss that were then proposed, and on which matrix and stretch.
RATED_AT, PROPOSED_THEN = "rated_at", ("proposed_likelihood", "proposed_loss")
RATED_ON, RATED_FROM, RATED_TO = "rated_on", "rated_from", "rated_to"
