"""The causes of an inrush: interpretive structural modelling."""
