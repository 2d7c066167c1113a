"""Makes one-token mistakes in whole programs, and sees what `ntlang check` and `--fix` make of them."""

import json
import random
import re
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

TOKEN = re.compile(r'''(?P<comment>\#.*|//.*|/\*[\s\S]*?\*/)|"(?:\\.|\{[^}\n]*\}|[^"\\\n])*"|'(?:\\.|[^'\n])*'|\d+\.\d+|[\w$]+'''
                   r'''|>>>=?|[<>]{2}=?|\*\*|&&|\|\||\+\+|--|\.\.|=>|[-+*/%&|^<>=!]=|\S''')
KINDS = ["delete", "insert", "replace", "double", "misspell"]


class Verdict(NamedTuple):
    kind: str
    is_placed: bool
    is_restored: bool
    is_changed: bool
    detail: str


def tokens(text):
    return [token for token in TOKEN.finditer(text) if not token["comment"]]


def spellings(text):
    return [token[0] for token in tokens(text)]


def misspelt(word, chance):
    at = chance.randrange(len(word) - 1)
    slips = [word[:at] + word[at + 1 :], word[:at] + word[at + 1] + word[at] + word[at + 2 :], word[: at + 1] + word[at:]]
    return chance.choice(slips)


def mutate(text, kind, chance):
    """The text with one mistake, and the line that it is on. A new token is one from elsewhere in the same text."""
    every = tokens(text)
    words = [token for token in every if re.fullmatch(r"[A-Za-z_]\w{2,}", token[0])]
    token, other = chance.choice(words if kind == "misspell" and words else every), chance.choice(every)[0]
    new = {
        "delete": " " if text[token.start() - 1].isalnum() and text[token.end() : token.end() + 1].isalnum() else "",
        "insert": f" {other} {token[0]}" if text[token.start() - 1].isalnum() else f"{other} {token[0]}",
        "replace": other if token[0].isalnum() or not other[0].isalnum() else f" {other} ",
        "double": f"{token[0]} {token[0]}" if token[0][-1].isalnum() else token[0] * 2,
        "misspell": misspelt(token[0], chance) if len(token[0]) > 2 else "",
    }[kind]
    return text[: token.start()] + new + text[token.end() :], text.count("\n", 0, token.start()) + 1


def judge(ntlang, path, original, kind, mutant, line):
    """None if the mutant is a program that `check` passes."""
    path.write_text(mutant)
    flags = ["--grammar", path.with_name("pascalet.pest")] if path.suffix == ".pas" else []
    checked = subprocess.run([ntlang, *flags, "check", "--error-format", "json", path], capture_output=True, text=True)
    errors = [report for report in map(json.loads, checked.stderr.splitlines()) if report["severity"] == "error"]
    if not errors:
        return None
    # A block that is never closed is marked where it opens, and where it should end.
    marked = errors[0]["labels"] if errors[0]["code"] == "E0102" else errors[0]["labels"][:1]
    lines = mutant.split("\n")
    right_lines = [line] if lines[line - 1].strip() else [line - 1, line]
    is_placed = len(errors) == 1 and any(label["line"] in right_lines for label in marked)
    subprocess.run([ntlang, *flags, "check", "--fix", path], capture_output=True)
    fixed = path.read_text()
    is_restored = spellings(fixed) == spellings(original)
    detail = f"{path.name}:{line}\n  was    {original.splitlines()[line - 1]}\n  mutant {lines[line - 1]}"
    detail += "".join(f"\n  {error['line']}: {error['message']}" for error in errors[:3])
    detail += "".join(f"\n  fixed  {text}" for text in fixed.split("\n") if text not in lines)
    return Verdict(kind, is_placed, is_restored, fixed != mutant and not is_restored, detail)


def verdicts(ntlang, root, suffix, count, seed=1):
    """Tries `count` mutants of the examples with this suffix, with as many of each kind."""
    chance = random.Random(seed)
    with tempfile.TemporaryDirectory() as folder:
        examples = Path(shutil.copytree(root / "examples", Path(folder, "examples")))
        programs = {path: path.read_text() for path in sorted(examples.rglob(f"*{suffix}"))}
        jobs = []
        for number, path in enumerate(chance.choices(list(programs), [len(tokens(text)) for text in programs.values()], k=count)):
            kind = KINDS[number % len(KINDS)]
            jobs.append((path.with_stem(f"{path.stem}{number}"), programs[path], kind, *mutate(programs[path], kind, chance)))
        with ThreadPoolExecutor(2) as pool:
            return [verdict for verdict in pool.map(lambda job: judge(ntlang, *job), jobs) if verdict]
