"""Two grippers take a towel by two corners, and fold it in half."""

import numpy as np

import drape

LENGTH, WIDTH = 0.6, 0.4
sim = drape.Simulator({
    "solver": {"substeps": "auto"},
    "bodies": [{"mesh": {"grid": {"size": [LENGTH, WIDTH], "vertices": [31, 21]}}, "translate": [0, 0.002, 0],
                "fabric": "jersey", "self_collision": True, "friction": 0.8, "damping": {"air": 2}}],
    "colliders": [{"shape": "plane", "friction": 0.8}],
})
grippers = [sim.grab(0), sim.grab(20 * 31)]

# Along an arch that is lower than a half circle, so that the towel stays slack and is not dragged.
for angle in np.linspace(0, np.pi, 21)[1:]:
    for gripper, z in zip(grippers, (-WIDTH / 2, WIDTH / 2)):
        gripper.move_to([-LENGTH / 2 * np.cos(angle), 0.012 + LENGTH / 4 * np.sin(angle), z], seconds=0.1)
    sim.step(6)
    print(f"{sim.time:.1f} s: the grippers lift {sum(gripper.force()[1] for gripper in grippers):.3f} N")
for gripper in grippers:
    gripper.release()
sim.step(30)

folded = sim.positions().reshape(21, 31, 3)
gap = np.linalg.norm(folded[:, 0] - folded[:, -1], axis=1).max()
print(f"folded to {np.ptp(folded[..., 0]):.2f} m; the ends lie within {1000 * gap:.0f} mm; "
      f"{len(sim.crossings())} crossings")
sim.save("towel.obj")
