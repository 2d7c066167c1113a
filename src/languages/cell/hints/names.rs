//! Advice on unknown names in Cell.

use crate::diagnostics::message;
use crate::suggest::names::{Foreign, NameHints};

const TRUTH: &str = "Cell uses the numbers 1 and 0";

pub const NAME_HINTS: NameHints = NameHints {
    how_to_define: |name| message!("bind it first with `{name} = ...;`", name),
    how_to_reach: |name| {
        message!(
            "a name lives only in the function that binds it; keep what that gives, as in `{name} = f();`, or bind it further out and change it with `set(\"{name}\", value)`",
            name
        )
    },
    foreign_names: &[
        Foreign::same_as(&["true", "True"], "1", TRUTH),
        Foreign::same_as(&["false", "False"], "0", TRUTH),
        Foreign::same_as(&["null", "nil"], "None", "write `None`"),
        Foreign::same_as(&["car", "fst"], "first", "write `first(p)`"),
        Foreign::same_as(&["cdr", "snd"], "second", "write `second(p)`"),
        // These are as often a variable that has not been bound.
        Foreign::new(
            &["head", "tail", "rest"],
            "bind it first, or for a list's parts write `first(p)` and `second(p)`",
        ),
        Foreign::same_as(&["println", "puts", "echo", "display"], "print", "write `print(value)`"),
        Foreign::similar_to(
            &["length", "size", "strlen"],
            "len",
            "write `len(s)` for a string, and count a list with `for`",
        ),
        Foreign::same_as(&["eq", "equal"], "equals", "write `equals(a, b)`"),
        Foreign::new(
            &["range"],
            "write the list out, as in `list3(0, 1, 2)`, or count in a function that calls itself",
        ),
        Foreign::new(&["map", "filter", "reduce"], "write it yourself, with `for(list, f)` or by recursion"),
        Foreign::same_as(&["cons"], "pair", "write `pair(a, b)`"),
        Foreign::new(&["list"], "write `list3(1, 2, 3)`, with the number of items, from 0 to 5"),
        Foreign::new(&["str", "string", "to_string"], "nothing turns a number into a string; print it by itself"),
        Foreign::new(&["while"], "Cell loops by recursion, or with `for(list, f)`"),
        Foreign::new(&["return"], "a function gives the value of its last statement"),
    ],
    ..NameHints::DEFAULT
};
