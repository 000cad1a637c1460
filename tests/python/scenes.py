"""Small scenes that the tests share."""

import drape

G = 9.81
FLOOR = {"shape": "plane", "friction": 0.5}

# Solver settings, and what the cloth needs to go with them.
METHODS = {
    "xpbd": ({}, {}),
    "pbd": ({"method": "pbd"}, {}),
    "newton": ({"method": "newton", "substeps": 2}, {"stretch": {"compliance": 0.001}}),
    "auto": ({"substeps": "auto"}, {"fabric": "jersey"}),
    "tethers": ({}, {"tethers": True}),
}


def sheet(across=8, **keys):
    """1 m square, of 0.2 kg."""
    return {"mesh": {"grid": {"vertices": [across, across]}}, "density": 0.2, "damping": {"air": 6}, **keys}


def start(*bodies, **keys):
    return drape.Simulator({"bodies": bodies, **keys})


def hanging_sheet(method, **keys):
    solver, material = METHODS[method]
    return start(sheet(6, rotate=[90, 0, 0], **material, **keys), solver=solver)


def centre(sim, body=0):
    return sim.masses(body) @ sim.positions(body) / sim.masses(body).sum()


def two_panels():
    """Two squares of 0.2 m, 4 cm apart, with a seam from vertices 1 and 3 to 4 and 6."""
    positions = [[x + shift, 0, z] for shift in (0, 0.24) for z in (0, 0.2) for x in (0, 0.2)]
    return {"mesh": {"listed": {"positions": positions, "triangles": [[0, 2, 1], [1, 2, 3], [4, 6, 5], [5, 6, 7]]}},
            "seams": [{"first": [1, 3], "second": [4, 6]}], "density": 0.2, "damping": {"air": 6}}
