"""A portal slope in a storm: seepage, stability and random sets."""
