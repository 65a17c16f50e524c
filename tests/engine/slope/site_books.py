"""Sheets of a 12 m cut, as a site would write them."""

import json

from main import main
from tests.support import workbook

SURFACE = [("水平距离(m)", "地面标高(m)"), (0, 100), (20, 100), (32, 112), (65, 112)]
LAYER_HEADER = ("土层名称", "重度(kN/m3)", "黏聚力(kPa)", "内摩擦角(°)")
SOUND = {"地面线": SURFACE, "地层": [LAYER_HEADER, ("粉质黏土", 19, 23, 24)]}  # passes, but only just
WEAK = {"地面线": SURFACE, "地层": [LAYER_HEADER, ("粉质黏土", 19, 15, 22)]}  # passes only with its anchors
ANCHOR_HEADER = ("类型", "孔口标高(m)", "倾角(°)", "总长(m)", "锚固段(m)", "设计拉力(kN)", "间距(m)")
LOAD_HEADER = ("荷载起点(m)", "荷载终点(m)", "荷载(kPa)")
LIST_HEADER = ("边坡名称", "起点里程", "终点里程", "坡高(m)", "坡率", *LAYER_HEADER[1:])


def anchors(header=(), *cells, toe=100):
    rows = (("锚索", toe + height, 20, 25, 8, 300, 3) for height in (2, 5, 8))
    return [(*ANCHOR_HEADER, *header), *((*row, *cells) for row in rows)]


def listed(name, kilometre=12, header=(), *cells):
    row = (name, f"K{kilometre - 1}+990", f"K{kilometre}+010", 12, "1:1", 19, 23, 24)
    return [(*LIST_HEADER, *header), (*row, *cells)]


def settings(**lines):
    return [("设置项", "值"), *((name.replace("_", " "), value) for name, value in lines.items())]


def imported(folder, *books, options=()):
    """The project's path, after one import for each book."""
    for book in books:
        assert main(["import", str(folder / "a.trisk"), str(workbook(folder / "a.xlsx", **book)), *options]) == 0
    return folder / "a.trisk"


def only_slope(content):
    (slope,) = content["slopes"]
    return slope["verdict"], json.dumps(slope["reservations"], ensure_ascii=False)


def cells_of(content, words):
    """Those whose problems hold these words."""
    return [one["cell"] for one in content["problems"] if words in one["message"]]
