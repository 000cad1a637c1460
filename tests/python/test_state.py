"""Reading and setting a simulator's state and settings."""

import os

import numpy as np
import pytest
from pytest import approx

import drape
from scenes import FLOOR, G, centre, sheet, start, two_panels


def test_the_version_is_the_projects():
    assert drape.__version__ == os.environ["DRAPE_VERSION"]


def test_everything_public_has_a_docstring():
    for name in drape.__all__:
        assert getattr(drape, name).__doc__, name
    for owner in (drape.Simulator, drape.Grab, drape.Snapshot):
        assert all(getattr(owner, name).__doc__ for name in vars(owner) if not name.startswith("_"))


def test_arrays_are_copies_in_the_inputs_order():
    sim = start(sheet(3), {"type": "rigid", "mass": 2, "translate": [0, 5, 0]}, {"type": "net", "masses": [1],
                "positions": [[0, 9, 0]]})
    assert sim.body_count == 3
    assert sim.positions().tolist() == [[x, 0, z] for z in (-0.5, 0, 0.5) for x in (-0.5, 0, 0.5)]
    assert sim.triangles().shape == (8, 3) and sim.triangles(2).shape == (0, 3)
    assert sim.masses().sum() == approx(0.2) and sim.masses(1).tolist() == [2]
    sim.positions()[:] = 7
    assert sim.positions().max() == 0.5


def test_scenes_and_settings_take_numpy_values_and_paths(tmp_path):
    path = tmp_path / "étoffe.obj"
    start(sheet(3)).save(path)
    sim = start({"mesh": path, "pins": np.arange(9), "density": np.float32(0.5), "tethers": np.bool_(False)})
    sim.set("gravity", np.array([0, -2, 0]))
    sim.set("solver.substeps", np.int64(3))
    sim.set("solver.method", "pbd")
    sim.step(np.int8(1))
    assert sim.pin_force() == approx([0, 0.5 * 2, 0])
    assert len(drape.Simulator.open(path, threads=1).positions()) == 9


@pytest.mark.parametrize("body", [sheet(damping={}), {"type": "rigid"}])
def test_a_body_that_is_thrown_follows_its_parabola(body):
    sim = start(body)
    sim.step(5)
    sim.set_positions(sim.positions() - centre(sim) + [0, 10, 0])
    sim.set_velocities(np.broadcast_to([2, 3, 0], sim.positions().shape))
    sim.step(60)
    assert centre(sim) == approx([2, 13 - G / 2, 0], abs=0.005)


def test_setting_the_same_state_changes_no_bit():
    sims = [start(sheet(self_collision=True, rotate=[60, 0, 0], translate=[0, 0.5, 0]), colliders=[FLOOR])
            for _ in range(2)]
    for _ in range(40):
        sims[0].set_positions(np.asfortranarray(sims[0].positions()))
        sims[0].set_velocities(sims[0].velocities().tolist())
        for sim in sims:
            sim.step()
    assert np.array_equal(sims[0].positions(), sims[1].positions())


def test_pins_and_tethers_follow_the_cloth():
    sim = start(sheet(rotate=[90, 0, 0], pins="first_row", tethers=True))
    moved = sim.positions() + [3, 1, 0]
    sim.set_positions(moved)
    sim.step(60)
    assert sim.positions() == approx(moved, abs=1e-3)


def test_welded_vertices_get_their_mean():
    sim = start(two_panels())
    sim.step(120)
    positions = sim.positions()
    positions[4, 1] += 0.02
    sim.set_positions(positions)
    assert sim.positions()[1] == approx(positions[1] + [0, 0.01, 0])
    assert np.array_equal(sim.positions()[1], sim.positions()[4])


def test_strain_is_that_of_the_edges():
    sim = start(sheet())
    sim.set_positions(1.1 * sim.positions())
    assert sim.strain() == approx((0.1, 0.1))
    assert sim.vertex_strains() == approx(np.full(64, 0.1))


def test_cloth_that_is_set_into_a_collider_comes_out():
    sim = start(sheet(12, scale=0.3, translate=[0, 0.3, 0]), colliders=[{"shape": "box", "size": [1, 0.4, 1]}])
    sim.step(10)
    sloping = sim.positions()
    sloping[:, 1] = 0.19 + 0.2 * sloping[:, 0]
    sim.set_positions(sloping)
    assert sim.crossings()
    sim.step(60)
    assert not sim.crossings()
    assert sim.positions()[:, 1] == approx(0.202, abs=1e-3)


def test_cloth_that_is_set_through_cloth_untangles():
    sim = start(sheet(20, pins="rim", self_collision=True),
                sheet(14, scale=0.4, rotate=[20, 30, 0], translate=[0, 0.5, 0], self_collision=True), gravity=[0, 0, 0])
    sim.step(3)
    sim.set_positions(sim.positions(1) - [0, 0.46, 0], body=1)
    crossing = sim.crossings()[0]
    assert crossing.point == approx(sim.positions(crossing.body)[crossing.vertex], abs=0.08)
    sim.step(25)
    assert sim.positions(1)[:, 1].min() > -0.02
    sim.step(150)
    assert not sim.crossings()


@pytest.mark.parametrize("call", [
    "sim.set_positions(rows[:5])", "sim.set_positions(rows.ravel())", "sim.set_positions(rows.T)",
    "sim.set_positions(rows * np.nan)", "sim.set_positions(rows * 1e30)", "sim.set_positions(None)",
    "sim.set_positions(rows + 1j)", "sim.set_positions(rows, body=1)", "sim.set_velocities(rows + np.inf)",
    "sim.set_velocities(rows * 1e9)", "sim.set_velocities('fast')", "sim.positions(-1)", "sim.masses(2**40)",
    "sim.grab(64)", "sim.grab(-1)", "sim.grab(1.5)", "sim.grab(0)", "sim.step(-1)", "sim.step(0.5)",
    "grab.move_to([0, 1])", "grab.move_to([0, np.nan, 0])", "grab.move_to([0, 1, 0], -1)",
    "grab.move_to([0, 1, 0], np.inf)", "grab.move_to([0, 1, 0], 'soon')", "sim.move_collider(1, [0, 1, 0])",
    "sim.move_collider(0, [0, np.nan, 0])", "sim.move_collider(0, [0, 1, 0], [np.inf, 0, 0])",
    "sim.move_collider(0, [0, 1, 0], seconds=np.nan)", "sim.set('solver.substep', 2)", "sim.set('gravity', object())",
    "sim.set('solver.substeps', -2)", "sim.set('bodies.0.density', np.nan)", "sim.set(3, 3)", "sim.restore(b'junk')",
    "sim.restore(bytes(sim.snapshot())[:-1])", "sim.restore(None)", "sim.save('a.unknown')", "sim.save('a\\0.obj')",
    "drape.Simulator.open('gone.obj')", "drape.Simulator.open(b'\\xff.obj')", "drape.Simulator.open(None)",
    "drape.Simulator({'bodys': []})", "drape.Simulator([])", "drape.Simulator({}, threads=-1)",
])
def test_bad_input_raises_and_changes_nothing(call):
    sim = start(sheet(), colliders=[FLOOR])
    names = {"drape": drape, "np": np, "sim": sim, "grab": sim.grab(0), "rows": sim.positions() + 1}
    sim.step()
    before = bytes(sim.snapshot())
    with pytest.raises((drape.Error, ValueError, IndexError)):
        eval(call, names)
    assert bytes(sim.snapshot()) == before
