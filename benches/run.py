#!/usr/bin/env python3
"""Times ntlang against CPython, Lua, LuaJIT and Rhai, and checks that it scales in proportion.

Needs `python3` with `construct`, `python3.14`, `lua5.4` and `luajit`. It builds ntlang, and installs `rhai-run` under target/ if that is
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

import editor
import inputs
import mutants
from cases import FORM_DEFINITIONS, FORMS, LIMITS, MANY_MISTAKES, SCALING, functions, methods, svd_file

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "benches" / "programs"
LONGER = ROOT / "benches" / "longer"
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
NTLANG = TARGET / "release" / "ntlang"
RHAI_VERSION = "1.27.0"
# These programs count on wrapping at 32 bits, or on a sign.
UNSUITED_WORDS = {"bits": ["u64", "big"], "objects": ["u32", "u64"]}
# LuaJIT has neither the integers nor the bit operators of Lua 5.4.
NOT_FOR_LUAJIT = {"bits", "emulator", "maps"}


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes


class Peer(NamedTuple):
    command: list
    suffix: str


def measure(command, expected_status=0):
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL if expected_status else None)
        _, status, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(status) != expected_status:
            sys.exit(f"failed: {' '.join(map(str, command))}")
        output.seek(0)
        return Measure(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, output.read(4096))


def in_turn(commands, rounds, status=0):
    """Gives each command's runs. They take turns, so that a busy moment does not fall on one alone."""
    return list(zip(*[[measure(command, status) for command in commands] for _ in range(rounds)]))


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


def debian_program(name):
    return shutil.which(name) or sys.exit(f"{name} is missing; on Debian, run: apt-get install {name}")


def find_peers():
    # The system's own build, if there is one: a build made by a version manager is often slower.
    python = shutil.which("python3", path="/usr/bin") or sys.executable
    lua, luajit = debian_program("lua5.4"), debian_program("luajit")
    return {"CPython": Peer([python], ".py"), "Lua": Peer([lua], ".lua"), "LuaJIT `-joff`": Peer([luajit, "-joff"], ".lua")}


def find_rhai():
    rhai = shutil.which("rhai-run") or TARGET / "peers" / "bin" / "rhai-run"
    if not Path(rhai).exists():
        install = ["cargo", "install", f"rhai@{RHAI_VERSION}", "--bin", "rhai-run", "--root", TARGET / "peers"]
        subprocess.run(install, check=True)
    return Peer([rhai], ".rhai")


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def table(*headings):
    print()
    row(*headings)
    row("---", *["---:"] * (len(headings) - 1))


def race(folder, peers, rounds):
    table("Program", "NTLang (s)", *(f"÷ {name}" for name in peers))
    columns = {name: [] for name in peers}
    for script in sorted(folder.glob("*.ntl")):
        suited = {name: peer for name, peer in peers.items() if "-joff" not in peer.command or script.stem not in NOT_FOR_LUAJIT}
        commands = [[*peer.command, script.with_suffix(peer.suffix)] for peer in suited.values()]
        ours, *theirs = agreeing([[NTLANG, script], *commands], rounds)
        for name, runs in zip(suited, theirs):
            columns[name].append(ratio(ours, runs))
        row(script.stem, f"{seconds(ours):.3f}", *(f"{columns[name][-1]:.2f}" if name in suited else "" for name in peers))
    row("geometric mean", "", *(f"{statistics.geometric_mean(column):.2f}" for column in columns.values()))


def longer_programs(peers, rounds):
    race(LONGER, peers, rounds)


def against_peers(peers, rounds):
    race(PROGRAMS, peers | {"Rhai": find_rhai()}, rounds)


def against_twins(_peers, rounds):
    table("Program", "Time (s)", "÷ its NTLang twin")
    for program in [path for suffix in ["java", "cell"] for path in sorted((ROOT / "benches").glob(f"*/*.{suffix}"))]:
        if not program.with_suffix(".ntl").exists():
            continue
        runs, twin = agreeing([[NTLANG, program], [NTLANG, program.with_suffix(".ntl")]], rounds)
        row(program.name, f"{seconds(runs):.3f}", f"{ratio(runs, twin):.2f}")


def words(peers, rounds):
    others = ["u32", "u64", "big"]
    table("Program", *(f"`{word}` ÷ `i32`" for word in others))
    for script in sorted(PROGRAMS.glob("*.ntl")):
        suited = [word for word in others if word not in UNSUITED_WORDS.get(script.stem, [])]
        default, *runs = agreeing([[NTLANG, script]] + [[NTLANG, "--word", word, script] for word in suited], rounds)
        ratios = {word: f"{ratio(own, default):.2f}" for word, own in zip(suited, runs)}
        row(script.stem, *(ratios.get(word, "") for word in others))
    table("Exact integers", "NTLang (s)", "÷ CPython")
    for script in sorted((ROOT / "benches" / "exact").glob("*.ntl")):
        ours, python = agreeing([[NTLANG, script], [*peers["CPython"].command, script.with_suffix(".py")]], rounds)
        row(script.stem, f"{seconds(ours):.3f}", f"{ratio(ours, python):.2f}")


def files(peers, rounds):
    table("100 MB of bytes", "NTLang (s)", "÷ CPython", "Peak (MB)")
    with tempfile.TemporaryDirectory() as folder:
        data, copy = Path(folder, "data"), Path(folder, "copy")
        with open(data, "wb") as file:
            file.writelines(os.urandom(1_000_000) for _ in range(100))
        for script in sorted((ROOT / "benches" / "files").glob("*.ntl")):
            commands = [[NTLANG, script, data, copy], [*peers["CPython"].command, script.with_suffix(".py"), data, copy]]
            ours, python = agreeing(commands, rounds)
            row(script.stem, f"{seconds(ours):.3f}", f"{ratio(ours, python):.2f}", f"{max(run.megabytes for run in ours):.0f}")
    loop = "fn f() {{ var n = 0; for i in 0..30000000 {{ {} }}; n }}; f()"
    guarded, bare = agreeing([[NTLANG, "-e", loop.format(body)] for body in ["try { n += i & 3 } catch { 0 }", "n += i & 3"]], rounds)
    table("A `try` around one addition", "ns more for each turn")
    row("catching nothing", f"{(seconds(guarded) - seconds(bare)) / 0.03:.1f}")


def everyday(_peers, rounds):
    python = shutil.which("python3.14") or sys.exit("python3.14 is missing; conda-forge has it")
    # Unbuffered output would slow Python unfairly.
    os.environ.pop("PYTHONUNBUFFERED", None)
    table("Everyday job", "NTLang (s)", "÷ CPython 3.14")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        inputs.write_all(Path(folder))
        for script in sorted((ROOT / "benches" / "everyday").glob("*.ntl")):
            ours, theirs = agreeing([[NTLANG, script, folder], [python, script.with_suffix(".py"), folder]], rounds)
            ratios.append(ratio(ours, theirs))
            row(script.stem, f"{seconds(ours):.3f}", f"{ratios[-1]:.2f}")
    row("geometric mean", "", f"{statistics.geometric_mean(ratios):.2f}")


def objects(peers, rounds):
    race(ROOT / "benches" / "objects", {name: peer for name, peer in peers.items() if name != "CPython"}, rounds)


def forms(_peers, rounds):
    table("Each turn of a loop", "ns", "Written plainly (ns)")
    for name, *bodies in FORMS:
        loop = "fn run(a, b, x, r) {{ for _ in 0..50000000 {{ {} }}; a }}; run(1, 2, 0xA5, R(0xA5))"
        runs = agreeing([[NTLANG, "-e", FORM_DEFINITIONS + loop.format(body)] for body in bodies], rounds)
        row(name, *(f"{seconds(own) * 20:.1f}" for own in runs))


def layouts(peers, rounds):
    table("A million records of 16 bytes", "Time (s)", "Peak (MB)")
    python, folder = peers["CPython"].command, ROOT / "benches" / "layouts"
    with tempfile.TemporaryDirectory() as scratch:
        data, chip = Path(scratch, "data"), Path(scratch, "chip.svd")
        with open(data, "wb") as file:
            file.writelines(os.urandom(100_000) for _ in range(160))
        readers = {"`each`": [NTLANG, folder / "records.ntl"], "`struct.iter_unpack`": [*python, folder / "records.py"]}
        readers["`construct`"] = [*python, folder / "records_construct.py"]
        for name, runs in zip(readers, agreeing([[*command, data] for command in readers.values()], min(rounds, 3))):
            row(name, f"{seconds(runs):.3f}", f"{max(run.megabytes for run in runs):.0f}")
        chip.write_text("".join(svd_file(2_000_000)))
        (runs,) = in_turn([[NTLANG, "--word", "big", "-e", f'type(svd.load("{chip}"))']], rounds)
        table("An SVD file of 2 MB", "Time (s)")
        row("`svd.load`", f"{seconds(runs):.3f}")


def grammars(_peers, rounds):
    extensions = ROOT / "examples" / "extensions"
    one, every = [extensions / "unless.pest"], [path for path in sorted(extensions.glob("*.pest")) if path.stem != "spanish"]
    table("Grammar", "Start (ms)", "10,000 lines ÷ no overlay")
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "lines.ntl")
        script.write_text("".join(SCALING[0].lines(10_000)))
        for name, files in [("one overlay", one), (f"{len(every)} overlays", every)]:
            command = [NTLANG, *(word for path in files for word in ["--grammar", path])]
            (start,) = in_turn([[*command, "-e", "1"]], 10 * rounds)
            overlaid, plain = agreeing([[*command, script], [NTLANG, script]], rounds)
            row(name, f"{seconds(start) * 1000:.1f}", f"{ratio(overlaid, plain):.2f}")
    loop = "fn f() {{ var n = 0; for i in 0..20000000 {{ {} }}; n }}; f()"
    sugared = [NTLANG, "--grammar", one[0], "-e", loop.format("unless i & 3 == 0 { n += 1 }")]
    template, by_hand = agreeing([sugared, [NTLANG, "-e", loop.format("if !(i & 3 == 0) { n += 1 }")]], rounds)
    table("A loop with `unless`", "÷ its expansion by hand")
    row("20 million turns", f"{ratio(template, by_hand):.2f}")


def languages(_peers, rounds):
    lox, scheme = ([NTLANG, "--grammar", ROOT / "examples" / "languages" / name] for name in ["lox.pest", "scheme.pest"])
    table("Lox", "Time (s)", "÷ its NTLang twin")
    for program in sorted((ROOT / "benches" / "twins").glob("*.lox")):
        runs, twin = agreeing([[*lox, program], [NTLANG, program.with_suffix(".ntl")]], rounds)
        row(program.stem, f"{seconds(runs):.3f}", f"{ratio(runs, twin):.2f}")
    table("Language", "Start (ms)")
    for name, runs in zip(["Lox", "Scheme"], in_turn([[*lox, "-e", "print 1;"], [*scheme, "-e", "1"]], 10 * rounds)):
        row(name, f"{seconds(runs) * 1000:.1f}")
    table("Tail calls in Scheme", "Time (s)", "Peak (MB)")
    for count in [100_000, 10_000_000]:
        run = measure([*scheme, "-e", f"(let loop ((n {count})) (if (= n 0) 'done (loop (- n 1))))"])
        row(f"{count:,}", f"{run.seconds:.2f}", f"{run.megabytes:.0f}")


def start_up(peers, rounds):
    ours, lua = agreeing([[NTLANG, "-e", "1 + 2"], [*peers["Lua"].command, "-e", "print(1 + 2)"]], 100 * rounds)
    table("Start-up", "NTLang (ms)", "Lua (ms)", "Ratio")
    row("`1 + 2`", f"{seconds(ours) * 1000:.2f}", f"{seconds(lua) * 1000:.2f}", f"{ratio(ours, lua):.2f}")


def scaling(_peers, rounds):
    table("Scaling", "Size", "Time (s)", "At 10 × the size (s)", "Ratio", "Peak at 10 × (MB)")
    with tempfile.TemporaryDirectory() as folder:
        for case in SCALING:
            commands = []
            for count in [case.size, 10 * case.size]:
                path = Path(folder, f"{count}{case.suffix}")
                with open(path, "w") as script:
                    script.writelines(case.lines(count))
                commands.append([NTLANG, *case.command, path])
            first, second = in_turn(commands, rounds, case.status)
            times = (f"{seconds(first):.3f}", f"{seconds(second):.3f}", f"{ratio(second, first):.1f}")
            row(case.name, f"{case.size:,}", *times, f"{max(run.megabytes for run in second):.0f}")
    first, second = (statistics.median(editor.references_time(NTLANG, count) for _ in range(rounds)) for count in [2_000, 20_000])
    row("an editor's references, on one line with `é`", "2,000", f"{first:.3f}", f"{second:.3f}", f"{second / first:.1f}", "")


def limits(_peers, rounds):
    table("Limits", "Time (s)", "Peak (MB)")
    for name, flags, source, status in LIMITS:
        (runs,) = in_turn([[NTLANG, *flags, "-e", source]], min(rounds, 3), status)
        row(name, f"{seconds(runs):.2f}", f"{max(run.megabytes for run in runs):.0f}")


def mistakes(_peers, rounds):
    table("Mutants", "Rejected", "One report, on its line", "Restored", "Changed otherwise")
    for name, suffix in [("NTLang", ".ntl"), ("MiniJava", ".java"), ("Cell", ".cell"), ("Let", ".let"), ("Pascalet, from its grammar", ".pas")]:
        verdicts = mutants.verdicts(NTLANG, ROOT, suffix, 300 * rounds, seed=2)
        columns = zip(*((verdict.is_placed, verdict.is_restored, verdict.is_changed) for verdict in verdicts))
        row(name, f"{len(verdicts):,}", *(f"{statistics.mean(column):.1%}" for column in columns))
    table("10,000 lines with 20 mistakes", "Time (s)")
    with tempfile.TemporaryDirectory() as folder:
        for name, suffix, text in MANY_MISTAKES:
            path = Path(folder, "broken" + suffix)
            path.write_text(text)
            (runs,) = in_turn([[NTLANG, "check", path]], rounds, 1)
            row(name, f"{seconds(runs):.2f}")


def editing(_peers, rounds):
    table("Reports after an edit of 5,000 lines", "Still correct (ms)", "Now broken (ms)")
    for name, suffix, lines in [("NTLang", ".ntl", functions(5000)), ("MiniJava", ".java", methods(5000))]:
        row(name, *(f"{1000 * delay:.0f}" for delay in editor.delays(NTLANG, suffix, "".join(lines), 5 * rounds)))
    table("The server's memory", "After 1,000 edits (MB)", "After 10,000 (MB)")
    row("100 lines, with a hover after each", *(f"{size:.1f}" for size in editor.sizes(NTLANG, "".join(functions(100)))))


def formatting(_peers, rounds):
    table("`ntlang fmt`", "Time (s)")
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "lines.ntl")
        script.write_text("".join(line.lstrip(" ") for line in functions(10_000)))
        (runs,) = in_turn([["sh", "-c", 'exec "$0" fmt - < "$1"', NTLANG, script]], rounds)
        row("10,000 lines with no indentation", f"{seconds(runs):.2f}")


def embedding(_peers, _rounds):
    print(flush=True)
    subprocess.run(["cargo", "run", "--quiet", "--release", "--target-dir", TARGET / "embedding"], cwd=ROOT / "benches" / "embedding", check=True)


def main():
    parts = {"longer": longer_programs, "peers": against_peers, "twins": against_twins, "words": words, "files": files, "forms": forms, "layouts": layouts, "grammars": grammars}
    parts |= {"everyday": everyday, "objects": objects, "languages": languages, "start-up": start_up, "scaling": scaling, "limits": limits, "mistakes": mistakes, "editing": editing, "formatting": formatting, "embedding": embedding}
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
