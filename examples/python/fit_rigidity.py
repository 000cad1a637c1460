"""Finds the bending rigidity that gives a fabric a measured drape coefficient: fit_rigidity.py [PERCENT]"""

import sys

import numpy as np

import drape

RADIUS, SUPPORT = 0.15, 0.09  # m, as in Cusick's test


def drape_coefficient(rigidity: float) -> float:
    """The shadow of the ring that hangs free, in percent of its area."""
    sim = drape.Simulator({"solver": {"substeps": "auto"}, "bodies": [{
        "mesh": {"disc": {"radius": RADIUS, "inner_radius": SUPPORT, "resolution": 24}}, "pins": "support",
        "fabric": "polyester", "bend": {"rigidity": rigidity}, "damping": {"air": 8}}]})
    sim.step(120)
    a, b, c = sim.positions()[sim.triangles().T]
    shadow = abs(np.cross(b - a, c - a)[:, 1].sum()) / 2
    return float(100 * (shadow / np.pi - SUPPORT**2) / (RADIUS**2 - SUPPORT**2))


wanted = float(sys.argv[1]) if len(sys.argv) > 1 else 60
low, high = 1e-7, 1e-3  # N m
for _ in range(10):
    rigidity = (low * high) ** 0.5
    found = drape_coefficient(rigidity)
    print(f"{rigidity:.3g} N m drapes at {found:.1f}%")
    if abs(found - wanted) < 1:
        break
    low, high = (rigidity, high) if found < wanted else (low, rigidity)
else:
    sys.exit(f"no rigidity was found that gives {wanted:g}%")
print(f"fitted: {rigidity:.3g} N m")
