#!/usr/bin/env python3
"""Mutates the programs in valid/, and compares ntlang's verdicts and output with a JDK's: compare.py NTLANG COUNT [SEED]"""

import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|\d[\w.]*|\w+|>>>=?|[<>]{2}=?|&&|\|\||\+\+|--|[-+*/%&|^<>=!]=|\S')
# Swapping within a family seldom breaks the syntax, and so reaches the checker.
FAMILIES = [
    "+ - * / % & | ^ << >> >>> < > <= == != && ||".split(),
    "= += -= *= &= |= ^= <<= >>>=".split(),
    "int double boolean void int[] final".split() + ["final int", "static int"],
    "static final private public protected".split() + ["static final", ""],
    "this super null true 0 1 2.5 return break continue".split(),
]


def mutate(text, chance):
    tokens = list(TOKEN.finditer(text))
    token = chance.choice([token for token in tokens if token[0] not in "(){}[];,."])
    family = next((family for family in FAMILIES if token[0] in family), None)
    near = [other[0] for other in tokens if abs(other.start() - token.start()) < 400 and re.match(r"\w", other[0])]
    if chance.random() < 0.15:
        lines = text.split("\n")
        line = lines.pop(chance.choice([at for at, line in enumerate(lines) if line.endswith((";", "; }"))] or [0]))
        lines.insert(chance.randrange(len(lines)), chance.choice([line, ""]))
        return "\n".join(lines)
    return text[: token.start()] + chance.choice(family or near + FAMILIES[-1][:7]) + text[token.end() :]


def ours(ntlang, path):
    """None if it runs too long, or is outside the subset."""
    run = subprocess.run([ntlang, "--max-steps", "300000", "--max-depth", "2000", "--error-format", "short", path], capture_output=True, text=True)
    if re.search(r"\[E0(401|409|50.)\]", run.stderr):
        return None
    if run.returncode and subprocess.run([ntlang, "check", path], capture_output=True).returncode:
        return "rejected"
    (path.parent / "ends").touch()
    return run.stdout + "failed" * run.returncode


def main():
    ntlang, count, chance = sys.argv[1], int(sys.argv[2]), random.Random(sys.argv[3] if len(sys.argv) > 3 else 1)
    programs, tally, results = sorted((HERE / "valid").glob("*.java")), Counter(), {}
    work = Path(tempfile.mkdtemp())
    for number, program in enumerate(chance.choices(programs, [program.stat().st_size for program in programs], k=count)):
        path = work / str(number) / program.name
        path.parent.mkdir()
        path.write_text(mutate(program.read_text().replace("public class", "class"), chance))
        results[path] = ours(ntlang, path)
    judged = [path for path, result in results.items() if result is not None]
    subprocess.run(["java", HERE / "Judge.java"], input="\n".join(map(str, judged)), text=True, check=True)
    for path in judged:
        theirs = Path(f"{path}-says").read_text()
        tally["differ" if theirs != results[path] else "both reject" if theirs == "rejected" else "same output"] += 1
        if theirs != results[path]:
            print(path)
    print(dict(tally), f"and {count - len(judged)} not compared")


if __name__ == "__main__":
    main()
