"""The hardness scales of steel."""

import numpy as np

# Rockwell C, Vickers and Brinell of equally hard steel, as in the usual conversion tables
_ROCKWELL = (20, 25, 30, 35, 40, 45, 50, 55, 58, 60, 62, 65, 68)
_VICKERS = (238, 266, 302, 345, 392, 446, 513, 595, 653, 697, 746, 832, 940)
_BRINELL = (226, 253, 286, 327, 371, 421, 481, 560, 615, 654, 688, 739, 800)
# Beyond both ends of Rockwell's scale the other two are carried on in straight lines
_ALL_VICKERS, _ALL_BRINELL = (0, *_VICKERS, 1300), (0, *_BRINELL, 1000)


def vickers_of(brinell: float) -> float:
    return float(np.interp(brinell, _ALL_BRINELL, _ALL_VICKERS))


def brinell_of(vickers: float) -> float:
    return float(np.interp(vickers, _ALL_VICKERS, _ALL_BRINELL))


def brinell_of_rockwell(rockwell: float) -> float:
    return float(np.interp(rockwell, _ROCKWELL, _BRINELL))
