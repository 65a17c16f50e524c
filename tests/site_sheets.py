"""Made-up sheets of the kinds that sites keep, written without a template."""

from tests.support import workbook

DESIGN_HEADER = [
    "序号",
    "起讫里程",
    "长度(m)",
    "围岩级别",
    "埋深(m)",
    "地层岩性",
    "预测涌水量(m³/d)",
    "Kv",
    "施工工法",
    "备注",
]


def design_workbook(path):
    def tube(prefix):
        return [
            ["某隧道围岩分段表"],
            DESIGN_HEADER,
            [1, f"{prefix}3+100～{prefix}3+160", 60, "Ⅴ", "6~25", "强风化砂岩", 150, 0.2, "CD法", "进口"],
            [2, f"{prefix}3+160～{prefix}3+400", 240, "Ⅲ", "70~150", "砂岩", 200, 0.7, "台阶法"],
            [3, f"{prefix}3+400～{prefix}3+470", 70, "Ⅴ", "150~170", "断层角砾", 4800, None, "CRD法"],
            ["合计", None, 370],
        ]

    return workbook(path, 左洞=tube("ZK"), 右洞=tube("YK"))


def forecast_csv(path):
    lines = [
        "桩号区间,纵波速度,预报结果描述,地下水,设计围岩级别,推测围岩级别,完整性",
        "ZK3+300～ZK3+250,3600~3900,岩质较硬，地下水不发育,无,Ⅲ,Ⅲ,岩体较完整",
        "ZK3+250～ZK3+220,无,局部呈淋雨状出水,无,Ⅲ,Ⅳ～Ⅴ,岩体较破碎～破碎",
        "YK3+020～YK3+970,无,无,无,Ⅳ,Ⅳ,岩体破碎",
        "LXK0+120～LXK0+100,2300~2450,节理发育,潮湿,Ⅴ,Ⅴ,岩体破碎",
    ]
    path.write_text("\n".join(lines), encoding="gb18030")
    return path


def portals_workbook(path):
    slopes = [
        ["部位", "里程", "坡高(m)", "坡度(°)", "黏聚力c(kPa)", "内摩擦角(°)", "重度(kN/m³)", "地下水"],
        ["进口仰坡", "ZK3+100", 10, "1:2", 3, 19.6, 20, "干燥"],
        ["出口仰坡", "ZK3+470", 8, 30, 30, 30, 20, "渗水"],
    ]
    cavities = [
        ["编号", "里程", "洞径(m)", "水压(MPa)", "岩盘厚度(m)"],
        ["1#", "ZK3+420", 8, 1.2, 4],
        ["2#", "YK3+430", 4, "0.3~0.5", 3],
    ]
    return workbook(path, 边坡=slopes, 溶洞=cavities)
