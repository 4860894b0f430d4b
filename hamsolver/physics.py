"""Physical constants and the properties of water, in SI units.

The functions are plain arithmetic, so they serve scalars, arrays and compiled kernels alike.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Real = TypeVar("Real", float, Array)

HOUR = 3600.0
DAY = 86400.0
YEAR = 365 * DAY

ZERO_CELSIUS = 273.15  # K
ISOTHERM_TEMPERATURE = 293.15  # K, at which curves against relative humidity are taken to hold
WATER_DENSITY = 1000.0  # kg/m3
WATER_HEAT_CAPACITY = 4180.0  # J/(kg K)
LATENT_HEAT = 2.5e6  # J/kg
ICE_HEAT_CAPACITY = 2093.0  # J/(kg K)
FUSION_HEAT = 333_500.0  # J/kg, at 0 °C
AIR_HEAT_CAPACITY = 1.2 * 1005  # J/(m3 K)
AIR_VISCOSITY = 1.8e-5  # Pa s
VAPOUR_GAS_CONSTANT = 461.5  # J/(kg K)
VAPOUR_DIFFUSIVITY = 26.1e-6  # m2/s, in still air
STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m2 K4)

# Magnus' formula over liquid water, with the coefficients of EN ISO 13788.
MAGNUS_PRESSURE = 610.5  # Pa
MAGNUS_SLOPE = 17.269
MAGNUS_OFFSET = 237.3  # K


def saturation_pressure(temperature: Real) -> Real:
    """Saturation pressure [Pa] at a temperature [K], over liquid water also below 0 °C."""
    celsius = temperature - ZERO_CELSIUS
    return MAGNUS_PRESSURE * np.exp(MAGNUS_SLOPE * celsius / (MAGNUS_OFFSET + celsius))


def kelvin_suction(humidity: Real, temperature: float = ISOTHERM_TEMPERATURE) -> Real:
    """Suction [Pa] in equilibrium with a relative humidity [1] at a temperature [K]."""
    return -WATER_DENSITY * VAPOUR_GAS_CONSTANT * temperature * np.log(humidity)


def kelvin_humidity(suction: Real, temperature: float = ISOTHERM_TEMPERATURE) -> Real:
    """Relative humidity [1] in equilibrium with a suction [Pa] at a temperature [K]."""
    return np.exp(-suction / (WATER_DENSITY * VAPOUR_GAS_CONSTANT * temperature))


def freezing_suction(temperature: Real) -> Real:
    """Suction [Pa] of the water that is in equilibrium with ice at a temperature [K] below 0 °C."""
    frost = ZERO_CELSIUS - temperature
    sensible = temperature * np.log(temperature / ZERO_CELSIUS) + frost
    latent = FUSION_HEAT * frost / ZERO_CELSIUS
    return WATER_DENSITY * (latent - (WATER_HEAT_CAPACITY - ICE_HEAT_CAPACITY) * sensible)


def air_permeability(temperature: float = ISOTHERM_TEMPERATURE) -> float:
    """Vapour permeability of still air [kg/(m s Pa)] at a temperature [K]."""
    return VAPOUR_DIFFUSIVITY / (VAPOUR_GAS_CONSTANT * temperature)


def row_sums(table: Array) -> Array:
    """For a few columns, ten times as fast as `sum(axis=1)`."""
    return table @ np.ones(table.shape[1])
