"""Nothing here is timed: a step that held on would run for hours, and meet the suite's time limit."""

import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import drape
from scenes import sheet, start

ENDLESS = {"many frames": ({}, 2**31 - 1), "one long frame": ({"substeps": 10000, "iterations": 1000}, 1)}


def run_program(text):
    return subprocess.run([sys.executable, "-c", textwrap.dedent(text)], capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize("case", ENDLESS)
def test_another_thread_runs_during_a_step_and_can_interrupt_it(case):
    solver, frames = ENDLESS[case]
    done = run_program(f"""
        import signal, threading, drape
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sim = drape.Simulator({{"bodies": [{sheet(100, pins=[0])}]}})
        sim.step(2)
        sim.set("solver", {solver})
        try:
            threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
            sim.step({frames})
        except KeyboardInterrupt:
            sim.set("solver", {{"substeps": 20, "iterations": 1}})
            fresh = drape.Simulator({{"bodies": [{sheet(100, pins=[0])}]}})
            sim.step()
            fresh.step(round(60 * sim.time))
            print((sim.positions() == fresh.positions()).all())
    """)
    assert (done.stdout, done.stderr) == ("True\n", "")


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
def test_a_signals_handler_cannot_reach_into_a_frame():
    sim = start(sheet(100), solver=ENDLESS["one long frame"][0])
    before = signal.signal(signal.SIGALRM, lambda *_: sim.set("bodies.0.scale", 2))
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(drape.Error, match="middle of a frame"):
            sim.step()
    finally:
        signal.signal(signal.SIGALRM, before)
    assert sim.time == 0


def test_a_program_can_end_while_a_daemon_thread_steps():
    done = run_program(f"""
        import threading, time, drape
        def run(sim):
            while True:
                sim.step()
        threading.Thread(target=run, args=[drape.Simulator({{"bodies": [{sheet()}]}})], daemon=True).start()
        time.sleep(0.1)
    """)
    assert (done.returncode, done.stderr) == (0, "")


def test_threads_take_turns_at_one_simulator():
    shared, alone = start(sheet(pins=[0])), start(sheet(pins=[0]))

    def work(index):
        shared.step(5)
        shared.set("bodies.0.name", f"sheet {index}")
        shared.positions()
        bytes(shared.snapshot())

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(40)))
    alone.step(200)
    assert np.array_equal(shared.positions(), alone.positions())


def test_simulators_run_side_by_side():
    sims = [start(sheet(20, pins=[0], self_collision=True)) for _ in range(4)]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda sim: sim.step(30), sims[1:]))
    sims[0].step(30)
    assert all(np.array_equal(sim.positions(), sims[0].positions()) for sim in sims[1:])
