"""Figures on screen and on paper. Importing the chart or a view loads pyqtgraph, which start-up avoids."""
