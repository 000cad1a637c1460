"""What a Python loop of single steps that reads the positions costs, over drape-cli, on a 64x64 sheet.

    PYTHONPATH=build/python /usr/bin/python3 bench/python_overhead.py build/drape-cli

Both run on one thread, in turns, and each keeps its best median frame, which other programs disturb least.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import drape

FRAMES, ROUNDS = 120, 20
SCENE = {"bodies": [{"mesh": {"grid": {"size": [1, 1], "vertices": [64, 64]}}, "pins": [0, 63],
                     "bend": {"model": "distance", "compliance": 1}}]}


def cli_ms(program: str, scene: Path) -> float:
    command = [program, "run", str(scene), "--frames", str(FRAMES), "--threads", "1", "--state", "-"]
    return float(json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["step_ms"])


def python_ms(scene: Path) -> float:
    sim = drape.Simulator.open(scene, threads=1)
    times = []
    for _ in range(FRAMES):
        start = time.perf_counter()
        sim.step()
        sim.positions()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def main(program: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "sheet.json")
        scene.write_text(json.dumps(SCENE))
        rounds = [(cli_ms(program, scene), python_ms(scene)) for _ in range(ROUNDS)]
    cli, python = min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)
    print(f"drape-cli {cli:.4f} ms, Python {python:.4f} ms a frame: {100 * (python / cli - 1):+.1f}%")


if __name__ == "__main__":
    main(sys.argv[1])
