"""Plots a curtain's sag against the iterations: PBD stiffens with them, and XPBD keeps to its material."""

import matplotlib.pyplot as plt

import drape

ITERATIONS = [5, 10, 20, 40, 80]
CURTAIN = {"mesh": {"grid": {"size": [1, 1], "vertices": [24, 24]}}, "rotate": [90, 0, 0], "pins": "first_row",
           "stretch": {"compliance": 0.1, "stiffness": 0.01}, "damping": {"air": 8}}


def sag(method: str, iterations: int) -> float:
    """In millimetres, once it hangs still."""
    sim = drape.Simulator({"solver": {"method": method, "substeps": 5, "iterations": iterations}, "bodies": [CURTAIN]})
    hem = sim.positions()[:, 1].min()
    sim.step(180)
    return float(1000 * (hem - sim.positions()[:, 1].min()))


for method in ("pbd", "xpbd"):
    sags = [sag(method, iterations) for iterations in ITERATIONS]
    print(f"{method}: {sags[0]:.0f} mm at {ITERATIONS[0]} iterations, {sags[-1]:.0f} mm at {ITERATIONS[-1]}")
    plt.semilogx(ITERATIONS, sags, "o-", label=method.upper())
plt.xticks(ITERATIONS, [str(iterations) for iterations in ITERATIONS])
plt.minorticks_off()
plt.xlabel("Iterations in each of 5 substeps")
plt.ylabel("Sag of a 1 m curtain, mm")
plt.ylim(bottom=0)
plt.legend()
plt.savefig("sag.png")
