"""Cloth simulation by PBD, XPBD and Newton's method. Units are SI, y is up, and angles are in degrees.

    sim = drape.Simulator.open("shirt.obj")
    sim.set("bodies.0.fabric", "denim")
    sim.step(120)
    sim.save("draped.obj")
"""

from . import _core
from ._core import Error
from ._simulator import Crossing, Grab, Simulator, Strain
from ._snapshot import Snapshot

__all__ = ["Crossing", "Error", "Grab", "Simulator", "Snapshot", "Strain"]
__version__: str = _core.version
