"""Figures on screen and on paper. Importing these modules loads pyqtgraph, which start-up avoids."""
