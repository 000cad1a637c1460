import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import drape
from scenes import FLOOR, METHODS, hanging_sheet, sheet, start, two_panels


def through_a_file(sim, folder):
    sim.save(folder / "moment.drape")
    return drape.Simulator.open(folder / "moment.drape")


def by_going_back(sim, folder):
    other = copy.copy(sim)
    saved = other.snapshot()
    other.grabs()[0].release()
    other.grab(2)
    other.step(7)
    other.restore(saved)
    return other


def from_another_scene(sim, folder):
    other = start(sheet(3))
    other.restore(sim.snapshot())
    return other


WAYS = [through_a_file, by_going_back, from_another_scene, lambda sim, folder: pickle.loads(pickle.dumps(sim))]


def busy(name):
    """A simulator in the middle of its moves."""
    if name in METHODS:
        sim = hanging_sheet(name, pins=[5])
    elif name == "sewing":
        sim = start(two_panels())
    elif name == "tearing":
        sim = start(sheet(pins="rim", tear_strain=0.05, stretch={"compliance": 0.01}))
    else:
        sim = start(sheet(self_collision=True, translate=[0, 0.26, 0]),
                    {"type": "rigid", "radius": 0.1, "translate": [0, 0.5, 0]}, colliders=[FLOOR, {"shape": "box"}])
        sim.move_collider(1, [0.1, 0.1, 0], [0, 200, 10], seconds=0.7)
        sim.grab(0, body=1).move_to([0, 0.4, 0.1], seconds=1)
    sim.grab(0).move_to(sim.positions()[0] + [-0.3 if name == "tearing" else 0.1, 0.1, 0], seconds=0.6)
    sim.step(3)
    sim.set("bodies.0.density", 0.25)
    sim.step(3 if name == "sewing" else 17)
    return sim


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", [*METHODS, "sewing", "tearing", "contact"])
def test_a_snapshot_continues_to_the_same_bits(name, way, tmp_path):
    sim = busy(name)
    other = way(sim, tmp_path)
    for frames in (0, 30):
        sim.step(frames)
        other.step(frames)
        assert other.time == sim.time
        assert np.array_equal(other.positions(), sim.positions())
        assert np.array_equal(other.velocities(), sim.velocities())
        assert np.array_equal(other.grabs()[-1].force(), sim.grabs()[-1].force())


def test_settings_and_moves_made_since_are_undone():
    sim = busy("contact")
    saved = sim.snapshot()
    sim.step(10)
    once = sim.positions()
    sim.set("gravity", [0, 5, 0])
    sim.move_collider(1, [0, -1, 0])
    sim.step()
    sim.restore(saved)
    sim.step(10)
    assert np.array_equal(sim.positions(), once)


def test_a_grab_holds_in_the_snapshots_that_have_it():
    sim = start(sheet())
    early = sim.grab(0)
    saved = sim.snapshot()
    early.release()
    late = sim.grab(1)
    sim.restore(saved)
    sim.grab(2)
    assert early.holds and not late.holds
    with pytest.raises(drape.Error):
        late.move_to([0, 0, 0])


def test_a_restore_keeps_the_meshs_polygons(tmp_path):
    (tmp_path / "quad.obj").write_text("v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nf 1 2 3 4\n")
    sim = start({"mesh": tmp_path / "quad.obj"})
    saved = sim.snapshot()
    sim.set("solver.iterations", 3)
    sim.restore(saved)
    sim.save(tmp_path / "out.obj")
    assert "f 1 2 3 4" in (tmp_path / "out.obj").read_text()


def lift(sim, grab):
    grab.move_to([0, 1, 0], seconds=0.3)
    sim.step(20)
    return sim


@pytest.mark.parametrize("start_method", multiprocessing.get_all_start_methods())
def test_a_process_pool_needs_no_mesh_file(start_method, tmp_path):
    start(sheet()).save(tmp_path / "sheet.obj")
    sim = drape.Simulator.open(tmp_path / "sheet.obj")
    grab = sim.grab(30)
    (tmp_path / "sheet.obj").unlink()
    with ProcessPoolExecutor(1, multiprocessing.get_context(start_method)) as pool:
        there = pool.submit(lift, sim, grab).result()
        with pytest.raises(drape.Error, match="no body 4"):
            pool.submit(sim.positions, 4).result()
    assert np.array_equal(there.positions(), lift(sim, grab).positions())
