import gc

import numpy as np
import pytest
from pytest import approx

import drape
from scenes import G, METHODS, centre, hanging_sheet, sheet, start, two_panels


@pytest.mark.parametrize("method", METHODS)
def test_grabs_keep_to_their_paths_and_share_the_weight(method):
    sim = hanging_sheet(method)
    homes = sim.positions()[[0, 5]]
    grabs = [sim.grab(0), sim.grab(5)]
    for grab, home in zip(grabs, homes):
        grab.move_to(home + [0, 0.4, 0], seconds=0.5)
    sim.step(15)
    assert sim.positions()[[0, 5]] == approx(homes + [0, 0.2, 0], abs=1e-12)
    assert sim.velocities()[0] == approx([0, 0.8, 0])
    sim.step(150)
    assert np.array_equal(sim.positions()[[0, 5]], homes + [0, 0.4, 0])
    assert grabs[0].force() + grabs[1].force() == approx([0, 0.2 * G, 0], abs=0.02)
    assert grabs[0].force()[1] == approx(0.1 * G, rel=0.05)


@pytest.mark.parametrize("method", METHODS)
def test_cloth_that_is_let_go_falls_freely(method):
    sim = hanging_sheet(method)
    grabs = [sim.grab(vertex) for vertex in range(6)]
    sim.step(90)
    sim.set("bodies.0.damping.air", 0)
    for grab in grabs:
        grab.release()
    sim.step(30)
    assert sim.masses() @ sim.velocities()[:, 1] / 0.2 == approx(-G / 2, rel=0.01)


@pytest.mark.parametrize("method", METHODS)
def test_pins_and_grabs_each_report_their_share(method):
    sim = hanging_sheet(method, pins=[0])
    grab = sim.grab(5)
    sim.step(150)
    assert sim.pin_force() + grab.force() == approx([0, 0.2 * G, 0], abs=0.02)
    assert sim.pin_force()[1] == approx(0.1 * G, rel=0.05)


@pytest.mark.parametrize("method", ["xpbd", "newton"])
def test_a_grab_feels_hookes_law(method):
    sim = start({"type": "net", "positions": [[0, 0, 0], [1, 0, 0]], "masses": [1, 1], "links": [[0, 1]],
                 "stretch": {"compliance": 0.01}, "pins": [0]}, gravity=[0, 0, 0], solver={"method": method})
    grab = sim.grab(1)
    grab.move_to([1.25, 0, 0])
    sim.step()
    assert grab.force() == approx([25, 0, 0], rel=1e-4)
    assert sim.pin_force() == approx([-25, 0, 0], rel=1e-4)


def test_a_grab_holds_a_rigid_body_by_its_centre():
    sim = start(sheet(), {"type": "rigid", "mass": 3, "translate": [0, 2, 0]})
    grab = sim.grab(0, body=1)
    grab.move_to([1, 2, 0], seconds=0.2)
    sim.step(20)
    assert sim.positions(1)[0] == approx([1, 2, 0], abs=1e-9)
    assert grab.force() == approx([0, 3 * G, 0], abs=1e-6)


def test_a_grab_on_a_balloon_feels_its_weight_and_not_its_pressure():
    sim = start({"mesh": {"sphere": {"radius": 0.2, "resolution": 6}}, "pressure": 1.2, "damping": {"air": 6},
                 "stretch": {"compliance": 0.01}}, solver={"substeps": 60})
    grab = sim.grab(sim.positions()[:, 1].argmax())
    sim.step(240)
    assert grab.force()[1] == approx(sim.masses().sum() * G, rel=0.03)


def test_a_grab_overrules_an_attachment_until_it_lets_go():
    sim = start(sheet(attachments=[{"vertices": [0]}]))
    home = sim.positions()[0]
    grab = sim.grab(0)
    grab.move_to([0, 0.3, 0], seconds=0.2)
    sim.step(30)
    assert sim.positions()[0].tolist() == [0, 0.3, 0]
    assert sim.pin_force().tolist() == [0, 0, 0]
    grab.release()
    sim.step(30)
    assert sim.positions()[0] == approx(home, abs=1e-6)


def test_a_move_goes_on_through_changes_of_settings():
    sim = start(sheet())
    grab = sim.grab(0)
    grab.move_to([-0.5, 1, -0.5], seconds=1)
    for key, value in [("bodies.0.density", 0.4), ("solver.method", "pbd"), ("bodies.0.tethers", True),
                       ("colliders", [{"shape": "plane", "point": [0, -9, 0]}])]:
        sim.step(6)
        force = grab.force()
        sim.set(key, value)
        assert np.array_equal(grab.force(), force)
    sim.set("solver.time_step", 0.01)
    sim.step(10)
    assert sim.positions()[0, 1] == approx(0.5)
    sim.step(400)
    assert grab.force()[1] == approx(0.4 * G, rel=0.02)


def test_a_scene_that_starts_again_has_no_grabs():
    sim = start(sheet())
    old = sim.grab(0)
    sim.set("bodies.0.translate", [0, 1, 0])
    new = sim.grab(0)
    old.release()
    assert not old.holds and sim.grabs() == [new]


def test_grabs_hold_while_they_tear_the_cloth():
    sim = start(sheet(tear_strain=0.3, stretch={"compliance": 0.01}))
    grabs = [sim.grab(24), sim.grab(31)]
    for grab, x in zip(grabs, (-2, 2)):
        grab.move_to([x, 0, 0], seconds=1)
    sim.step(90)
    assert len(sim.positions()) > 64
    assert sim.positions()[[24, 31]].tolist() == [[-2, 0, 0], [2, 0, 0]]
    torn = sim.grab(64)
    place = sim.positions()[64]
    sim.step(5)
    assert torn.vertex == 64 and np.array_equal(sim.positions()[64], place)


@pytest.mark.parametrize("vertex", [1, 4, 0])
def test_a_grab_holds_while_seams_close(vertex):
    sim = start(two_panels())
    place = sim.positions()[vertex]
    grab = sim.grab(vertex)
    sim.step(420)
    assert np.array_equal(sim.positions()[1], sim.positions()[4])
    assert np.array_equal(sim.positions()[vertex], place)
    assert grab.force()[1] == approx(0.08 * 0.2 * G, rel=0.02)


def test_a_grab_keeps_its_place_on_a_pattern_that_is_meshed_again():
    sim = start({"mesh": {"pattern": {"name": "t-shirt", "spacing": 0.05}}}, gravity=[0, 0, 0])
    grab = sim.grab(len(sim.positions()) - 1)
    place = sim.positions()[-1]
    sim.set("bodies.0.mesh.pattern.spacing", 0.1)
    assert sim.positions()[grab.vertex] == approx(place, abs=0.1)
    sim.step()
    assert np.array_equal(sim.positions()[grab.vertex], place)


def test_vertices_that_are_welded_take_one_grab():
    sim = start(two_panels())
    sim.step(120)
    sim.grab(4)
    with pytest.raises(drape.Error, match="held already"):
        sim.grab(1)


def test_a_grab_stays_where_its_vertex_is_put():
    sim = hanging_sheet("xpbd")
    for vertex in range(6):
        sim.grab(vertex)
    sim.set_positions(sim.positions() + [5, 0, 0])
    sim.step(30)
    assert centre(sim) == approx([5, 0, 0], abs=1e-3)


def test_a_grab_outlives_its_simulators_name():
    grab = start(sheet()).grab(3)
    gc.collect()
    grab.move_to([0, 1, 0])
    assert (grab.body, grab.vertex) == (0, 3)
    grab.release()
    grab.release()
    with pytest.raises(drape.Error, match="holds nothing"):
        grab.force()
