"""Lines from a CAD drawing. Importing `dxf` loads ezdxf, which start-up avoids."""
