"""The generated programs of the benchmark's tables on scaling, limits and mistakes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple


class Scaling(NamedTuple):
    name: str
    size: int
    lines: Callable
    command: tuple = ()
    suffix: str = ".ntl"
    status: int = 0


def script(text):
    """A program in which N stands for the size."""
    return lambda count: [text.replace("N", str(count))]


def straight_line(count):
    yield "total = 0; mask = 0xFFFF; seed = 1\n"
    for line in range(count):
        yield f"total = (total + seed * {line % 90000 + 10000}) & mask ^ 7\n"


def distinct_variables(count):
    yield "v0 = 0\n"
    for index in range(1, count):
        yield f"v{index} = v{index - 1} + 1\n"


def many_fields(count):
    yield "fn Wide() {\n"
    yield from (f"var f{index} = {index}\n" for index in range(count))
    yield "this }; wide = Wide()\n"
    yield from (f"wide.f{index} += 1\n" for index in range(count))


def java_main(*statements):
    """A method that has each statement once for every number up to the size, which # stands for."""

    def lines(count):
        yield "class A { public static void main(String[] a) {\n"
        for statement in statements:
            yield from (statement.replace("#", str(index)) + "\n" for index in range(count))
        yield "} }"

    return lines


def caught_unknown_names(count):
    yield from distinct_variables(count)
    yield f"for _ in 0..{count} {{ try {{ unknown }} catch {{ }} }}"


def missing_comma(item, space):
    """A list of items, in which # stands for the index. The hundredth has no comma after it."""

    def lines(count):
        yield "table = [" + space
        yield from (f"1 + {item.replace('#', str(index))}{',' * (index != 100)}{space}" for index in range(count))
        yield "]"

    return lines


VISIT_EACH = "fn visit(n) { remove(m, n); for k in m { visit(k); break } }; visit(0)"
DIFFERENCES = "word big; b = 1 << 1000000; xs = []; for _ in 0..N { push(xs, (b + (1 << 200)) - b) }"
RAISE_AGAIN = "fn f(n) { if n == 0 { fail() }; try { f(n - 1) } catch e { fail(e) } }; try { f(N) } catch { }"
FIND_BYTES = "xs = repeat(44, N); xs[0] = 256; xs[0] = 44; for at in 0..N { find(xs, [44], at) }"
FILL_MAP = "m = [:]; for i in 0..N { m[i] = i }; "
EVERY_DEPTH = "fn leaf() { }; fn down(d) { for _ in 0..100 { leaf() }; if d > 0 { down(d - 1) } }; down(N)"

SCALING = [
    Scaling("straight-line script, 40 bytes a line", 100_000, straight_line),
    Scaling("distinct variables", 10_000, distinct_variables),
    Scaling("fields of one object", 5_000, many_fields),
    Scaling("lines of output", 100_000, script('for i in 0..N { print("line {i}") }')),
    Scaling("appends to a string", 1_000_000, script('s = ""; for i in 0..N { s = s + "ab" }')),
    Scaling(
        "a string with `é`, indexed from both ends",
        200_000,
        script('s = "é" + pad_left("", N); for i in 0..N { s[i] == s[N - i] }'),
    ),
    Scaling("`remove(xs, 0)` until empty", 500_000, script("xs = repeat(0, N); for _ in 0..N { remove(xs, 0) }")),
    Scaling("`insert(xs, 0, x)`", 500_000, script("xs = []; for i in 0..N { insert(xs, 0, i) }")),
    Scaling(
        "removing a map's first key until empty",
        100_000,
        script(FILL_MAP + "while len(m) > 0 { for k in m { remove(m, k); break } }"),
    ),
    Scaling("calls in a loop at every depth", 9_000, script(EVERY_DEPTH)),
    Scaling("loops over one map at every depth", 9_000, script(FILL_MAP + VISIT_EACH)),
    Scaling("small differences of huge integers", 2_000, script(DIFFERENCES)),
    Scaling("an error raised again at every depth", 9_000, script(RAISE_AGAIN)),
    Scaling("`find` in bytes that once held 256", 100_000, script(FIND_BYTES)),
    Scaling("an unknown name caught, once for each global", 2_000, caught_unknown_names),
    Scaling("a missing comma in a table of rows", 1_000, missing_comma("[#, 1, 2, 3]", "\n"), status=1),
    Scaling("a missing comma in one line of items", 10_000, missing_comma("#", " "), status=1),
    Scaling("misspelt Java variables", 1_000, java_main("int count# = 0;", "cuont#++;"), suffix=".java", status=1),
    Scaling("Java locals, with an `if` each", 300, java_main("int v#;", "if (a.length > #) v# = 1;"), suffix=".java"),
    Scaling("`check` on assignments", 10_000, distinct_variables, ("check",)),
    Scaling("`trace` on assignments", 10_000, distinct_variables, ("trace",)),
    Scaling("`inspect` on assignments", 10_000, distinct_variables, ("inspect",)),
]


def fill_and_drop(fields):
    variables = "".join(f"var f{field} = 0; " for field in range(fields))
    count = 80_000_000 // (16 * fields + 40)
    return f"make = fn(next) {{ {variables}this }}; x = 0; for _ in 0..{count} {{ x = make(x) }}\n"


# A name, the flags, the program and its exit status.
LIMITS = [
    ("a map that grows for ever", [], "m = [:]; while true { m[len(m)] = 1 }", 1),
    ("the same, with scattered keys", [], "m = [:]; while true { m[len(m) * 0x9E3779B1] = 1 }", 1),
    ("the same, with strings for keys", [], 'm = [:]; while true { m["k{len(m)}"] = 1 }', 1),
    ("printing a list shared 2^60 ways", [], "x = [1]; for _ in 0..60 { x = [x, x] }; x", 1),
    ("an exact integer that is squared for ever", ["--word", "big"], "x = 3; while true { x *= x }", 1),
    ("the same, multiplied by 10", ["--word", "big"], "x = 3; while true { x *= 10 }", 1),
    ("the same, doubled", ["--word", "big"], "x = 3; while true { x += x }", 1),
    ("80 MB of objects of ten sizes in turn, under 100 MiB", ["--max-memory", "100"], "".join(map(fill_and_drop, range(10))), 0),
]


def spoilt(lines, slips):
    """Spoils every 500th line that has a `+`, with each of the slips in turn."""
    lines = list(lines)
    for count, start in enumerate(range(250, len(lines), 500)):
        at = next(at for at in range(start, len(lines)) if " + " in lines[at])
        lines[at] = lines[at].replace(" + ", slips[count % len(slips)], 1)
    return "".join(lines)


def functions(count):
    for index in range(count // 5):
        yield from [f"fn f{index}(a, b) {{\n", "    if a > b {\n", f"        return max(a + {index}, b * 2)\n", "    }\n", "}\n"]


def methods(count):
    yield "class Main {\n    public static void main(String[] args) { }\n"
    for index in range(count // 5):
        yield from [f"    int f{index}(int a, int b) {{\n", "        if (a > b)\n", f"            a = (a + {index}) * b;\n", "        return a;\n", "    }\n"]
    yield "}\n"


SLIPS = [" + * ", " + (", " ) ", " 7 ", " + ]"]
MANY_MISTAKES = [
    ("NTLang, in 2,000 functions", ".ntl", spoilt(functions(10_000), SLIPS)),
    ("NTLang, in one function", ".ntl", spoilt(["fn main() {\n", *("    " + line for line in straight_line(10_000)), "}\n"], SLIPS)),
    ("MiniJava, in one class", ".java", spoilt(methods(10_000), SLIPS)),
    ("MiniJava, unknown names", ".java", spoilt(methods(10_000), [" + totl + "])),
]


FORM_DEFINITIONS = "bits R: 8 { high: [7:4] }; fn mix(a, b = 3, c = 5) { if a > b { a - c } else { a + c } }; "
# A name, a statement, and the same statement without the form.
FORMS = [
    ("a named argument and a default", "a = mix(a, c: 1)", "a = mix(a, 3, 1)"),
    ("a swap by destructuring", "[a, b] = [b, a]", "var t = a; a = b; b = t"),
    ("a field of a `bits` value", "a += r.high", "a += x[7:4]"),
]


def svd_file(size: int) -> Iterator[str]:
    """A chip whose description has about `size` bytes."""
    field = "<field><name>F{0}</name><description>Turns part {0} on</description><bitOffset>{0}</bitOffset><bitWidth>1</bitWidth></field>\n"
    fields = "".join(field.format(bit) for bit in range(16))
    register = "<register><name>R{0}</name><addressOffset>{1}</addressOffset><fields>" + fields + "</fields></register>\n"
    registers = "".join(register.format(index, 4 * index) for index in range(20))
    yield "<device><name>CHIP</name><size>32</size><peripherals>\n"
    for index in range(size // len(registers)):
        yield f"<peripheral><name>P{index}</name><baseAddress>{index << 12}</baseAddress><registers>{registers}</registers></peripheral>\n"
    yield "</peripherals></device>\n"
