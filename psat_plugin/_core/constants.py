"""Fixed points and conventions that several layers use."""

import numpy as np

ICE_POINT = 273.15  # K
TRIPLE_POINT = 273.16  # K
STEAM_POINT = 373.15  # K, on the scales of 1948 and 1968
CRITICAL_TEMPERATURE = 647.096  # K
CRITICAL_PRESSURE = 22.064e6  # Pa
ATMOSPHERE = 101325.0  # Pa

#: The hottest dry bulb, in K, at which no saturation curve is read.
HOTTEST_AIR = 1000.0

#: More than float32 rounding can move an everyday temperature, in K, whatever its unit.
ROUNDING = 1e-4

#: Numbers that loggers and archives write for "no measurement".
FILL_VALUES = (
    *(-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -6999.0, -7999.0),
    *(-9999.0, -9999.9, -9999.99, -32767.0, -32768.0, -99999.0, -999999.0),
)
#: From this size on, any number is a fill value: MERRA's is 1e15, and a little less in float32.
#: A Python float would overflow when it is compared with half precision.
HUGE = np.float64(1e14)
