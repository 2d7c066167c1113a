#!/usr/bin/env python3
"""Times ntlang against CPython, Lua and Rhai, and checks that it scales in proportion.

Needs `python3` and `lua5.4`. It builds ntlang, and installs `rhai-run` under target/ if that is
not on the path. Every time is processor time, user plus system, and the median of several runs.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "benches" / "programs"
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
NTLANG = TARGET / "release" / "ntlang"
RHAI_VERSION = "1.27.0"


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes


def measure(command):
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"failed: {' '.join(map(str, command))}")
        output.seek(0)
        return Measure(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, output.read(4096))


def in_turn(commands, rounds):
    """Gives each command's runs. They take turns, so that a busy moment does not fall on one alone."""
    return list(zip(*[[measure(command) for command in commands] for _ in range(rounds)]))


def agreeing(commands, rounds):
    results = in_turn(commands, rounds)
    outputs = {run.output for runs in results for run in runs}
    if len(outputs) != 1:
        sys.exit(f"the outputs of {commands[0][1]} differ: {outputs}")
    return results


def seconds(runs):
    return statistics.median(run.seconds for run in runs)


def ratio(runs, others):
    """Compares within each round, since the machine's speed drifts from one round to the next."""
    return statistics.median(run.seconds / other.seconds for run, other in zip(runs, others))


def find_peers():
    lua = shutil.which("lua5.4") or sys.exit("lua5.4 is missing; on Debian, run: apt-get install lua5.4")
    rhai = shutil.which("rhai-run") or TARGET / "peers" / "bin" / "rhai-run"
    if not Path(rhai).exists():
        install = ["cargo", "install", f"rhai@{RHAI_VERSION}", "--bin", "rhai-run", "--root", TARGET / "peers"]
        subprocess.run(install, check=True)
    # The system's own build, if there is one: a build made by a version manager is often slower.
    python = shutil.which("python3", path="/usr/bin") or sys.executable
    return {".py": python, ".lua": lua, ".rhai": rhai}


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def table(*headings):
    print()
    row(*headings)
    row("---", *["---:"] * (len(headings) - 1))


def against_peers(peers, rounds):
    table("Program", "NTLang (s)", "÷ CPython", "÷ Lua", "÷ Rhai")
    ratios = []
    for script in sorted(PROGRAMS.glob("*.ntl")):
        commands = [[NTLANG, script]] + [[peer, script.with_suffix(suffix)] for suffix, peer in peers.items()]
        ours, *theirs = agreeing(commands, rounds)
        ratios.append([ratio(ours, runs) for runs in theirs])
        row(script.stem, f"{seconds(ours):.3f}", *(f"{share:.3f}" for share in ratios[-1]))
    row("geometric mean", "", *(f"{statistics.geometric_mean(column):.3f}" for column in zip(*ratios)))


def against_twins(_peers, rounds):
    table("Program", "Time (s)", "÷ its NTLang twin")
    for program in sorted([*PROGRAMS.glob("*.cell"), *PROGRAMS.glob("*.java")]):
        runs, twin = agreeing([[NTLANG, program], [NTLANG, program.with_suffix(".ntl")]], rounds)
        row(program.name, f"{seconds(runs):.3f}", f"{ratio(runs, twin):.2f}")


def start_up(peers, rounds):
    ours, lua = agreeing([[NTLANG, "-e", "1 + 2"], [peers[".lua"], "-e", "print(1 + 2)"]], 100 * rounds)
    table("Start-up", "NTLang (ms)", "Lua (ms)", "Ratio")
    row("`1 + 2`", f"{seconds(ours) * 1000:.2f}", f"{seconds(lua) * 1000:.2f}", f"{ratio(ours, lua):.2f}")


def straight_line(count):
    yield "total = 0; mask = 0xFFFF; seed = 1\n"
    for line in range(count):
        yield f"total = (total + seed * {line % 90000 + 10000}) & mask ^ 7\n"


def distinct_variables(count):
    yield "v0 = 0\n"
    for index in range(1, count):
        yield f"v{index} = v{index - 1} + 1\n"


SCALING = [
    ("straight-line script, 40 bytes a line", 100_000, straight_line),
    ("distinct variables", 10_000, distinct_variables),
    ("lines of output", 100_000, lambda count: [f'for i in 0..{count} {{ print("line {{i}}") }}']),
    ("appends to a string", 1_000_000, lambda count: [f's = ""; for i in 0..{count} {{ s = s + "ab" }}']),
]


def scaling(_peers, rounds):
    table("Scaling", "Size", "Time (s)", "At 10 × the size (s)", "Ratio", "Peak at 10 × (MB)")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.ntl"), Path(folder, "large.ntl")
        for name, size, lines in SCALING:
            for path, count in [(small, size), (large, 10 * size)]:
                with open(path, "w") as script:
                    script.writelines(lines(count))
            first, second = in_turn([[NTLANG, small], [NTLANG, large]], rounds)
            times = (f"{seconds(first):.3f}", f"{seconds(second):.3f}", f"{ratio(second, first):.1f}")
            row(name, f"{size:,}", *times, f"{max(run.megabytes for run in second):.0f}")


def main():
    parts = {"peers": against_peers, "twins": against_twins, "start-up": start_up, "scaling": scaling}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="run just this part")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each program (default: 5)")
    arguments = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    peers = find_peers()
    for name in arguments.only or parts:
        parts[name](peers, arguments.rounds)


if __name__ == "__main__":
    main()
