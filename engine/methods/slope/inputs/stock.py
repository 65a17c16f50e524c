"""Soil classes after Carsel and Parrish (1988), taken second-hand.

Spreads were found for five classes only, and the correlations come from one unconfirmed transcription.
"""

from dataclasses import dataclass

from engine.base.i18n import T, Text


@dataclass(frozen=True)
class StockSoil:
    name: Text
    means: tuple[float, ...]  # Ks (cm/h), θr, θs, α (1/cm), n
    spreads: tuple[float, ...] = ()  # standard deviations
    correlations: tuple[float, ...] = ()  # Ks with θr, α and n; θr with α and n; α with n


_SOILS = (
    StockSoil(
        T("sand"),
        (29.7, 0.045, 0.43, 0.145, 2.68),
        (15.6, 0.01, 0.06, 0.029, 0.29),
        (-0.514, 0.744, 0.845, 0.12, -0.855, 0.304),
    ),
    StockSoil(T("loamy sand"), (14.59, 0.057, 0.41, 0.124, 2.28)),
    StockSoil(T("sandy loam"), (4.42, 0.065, 0.41, 0.075, 1.89)),
    StockSoil(T("loam"), (1.04, 0.078, 0.43, 0.036, 1.56)),
    StockSoil(
        T("silt"),
        (0.25, 0.034, 0.46, 0.016, 1.37),
        (0.33, 0.01, 0.11, 0.007, 0.05),
        (-0.243, 0.949, 0.472, -0.23, -0.643, 0.608),
    ),
    StockSoil(
        T("silt loam"),
        (0.45, 0.067, 0.45, 0.02, 1.41),
        (1.23, 0.015, 0.08, 0.012, 0.12),
        (-0.359, 0.986, 0.731, -0.302, -0.591, 0.776),
    ),
    StockSoil(T("sandy clay loam"), (1.31, 0.1, 0.39, 0.059, 1.48)),
    StockSoil(
        T("clay loam"),
        (0.26, 0.095, 0.41, 0.019, 1.31),
        (0.7, 0.01, 0.09, 0.015, 0.09),
        (0.79, 0.979, 0.936, 0.711, 0.577, 0.964),
    ),
    StockSoil(T("silty clay loam"), (0.07, 0.089, 0.43, 0.01, 1.23)),
    StockSoil(T("sandy clay"), (0.12, 0.1, 0.38, 0.027, 1.23)),
    StockSoil(T("silty clay"), (0.02, 0.07, 0.36, 0.005, 1.09)),
    StockSoil(
        T("clay"),
        (0.2, 0.068, 0.38, 0.008, 1.09),
        (0.42, 0.034, 0.09, 0.012, 0.09),
        (0.972, 0.948, 0.914, 0.89, 0.825, 0.913),
    ),
)
STOCK = {soil.name.message: soil for soil in _SOILS}
