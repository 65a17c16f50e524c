"""Says where a result rests on a published class that only stands in for the site's soil."""

from typing import Any

from engine.base.i18n import T, Words, joined, render
from engine.methods.slope.inputs.site_names import stand_in
from engine.methods.slope.inputs.soil_tables import HYDRAULICS, SOILS
from engine.methods.slope.inputs.stock import StockSoil
from engine.methods.slope.inputs.tables import LAYERS, RAIN, SOIL
from engine.tables.table import Inputs


def _in_use(inputs: Inputs) -> dict[str, StockSoil]:
    """Only seepage uses a class. One whose means are all the user's own no longer rests on its stand-in."""
    of_layers = inputs[LAYERS.key].column(SOIL.key)
    return {
        str(record[SOIL.key]): soil
        for _, record in inputs[SOILS.key].records()
        if inputs[RAIN.key].filled_rows()
        and (soil := stand_in(record.get(SOIL.key)))
        and (record[SOIL.key] in of_layers or record.get("samples"))
        and any(record.get(column.key) == mean for column, mean in zip(HYDRAULICS, soil.means, strict=True))
    }


def stand_in_cautions(inputs: Inputs) -> list[Words]:
    names = [SOIL.words(name) for name in _in_use(inputs)]
    text = T(
        "Approximate soil classes: {names}. Site reports classify by plasticity and these classes by USDA texture, "
        "and the matching is TunnelRisk's own. Enter tested values under Soil classes, Ks above all.",
        names=joined(names),
    )
    return [text] if names else []


def stand_in_json(inputs: Inputs) -> dict[str, Any]:
    matches = [{"name": name, "class": render(soil.name, "en")} for name, soil in _in_use(inputs).items()]
    return {"approximate_classes": matches} if matches else {}
