"""Files that ship with the program: translations, fonts and the icon."""

from pathlib import Path

FOLDER = Path(__file__).resolve().parent
