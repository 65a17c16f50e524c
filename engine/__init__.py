"""Everything that needs no screen. Nothing here imports Qt."""

VERSION = "0.1.0"
