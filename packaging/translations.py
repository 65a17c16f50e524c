"""Brings the Chinese catalogue in step with the source, and compiles it: python packaging/translations.py"""

import ast
import sys
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = ROOT / "resources" / "locale" / "zh" / "LC_MESSAGES" / "tunnelrisk.po"


def source_messages() -> Catalog:
    template = Catalog()
    for path in sorted([ROOT / "main.py", *ROOT.glob("engine/**/*.py"), *ROOT.glob("gui/**/*.py")]):
        # Babel's own extractor misses calls inside f-strings.
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.Call(func=ast.Name(id="T" | "tr"), args=[ast.Constant(value=str(message))]):
                    template.add(message).flags.clear()
                case ast.Call(func=ast.Name(id="T" | "tr")):
                    raise ValueError(f"{path}:{node.lineno}: a message must be a literal")
    return template


def main() -> int:
    with CATALOGUE.open("rb") as file:
        catalogue = read_po(file)
    catalogue.update(source_messages(), no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        message.flags.clear()
    with CATALOGUE.open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True, sort_output=True, ignore_obsolete=True)
    with CATALOGUE.with_suffix(".mo").open("wb") as file:
        write_mo(file, catalogue)
    missing = [message.id for message in catalogue if message.id and not message.string]
    print(f"{len(missing)} untranslated in {CATALOGUE.relative_to(ROOT)}")
    return int(bool(missing))


if __name__ == "__main__":
    sys.exit(main())
