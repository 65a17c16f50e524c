"""Today, the overview, and a tab for the tunnel and for each method."""
