//! Optimisation changes no result: each program here gives the same output with it as without.

use proptest::prelude::*;
use proptest::sample::select;

use super::{MODES, evaluate, seeded};
use crate::{Options, ReportFormat};

/// Checks that every way of running a program gives the same output and diagnostics, and returns them.
fn agreed(source: &str) -> String {
    let runs = MODES.map(|mode| {
        let (output, reports) = evaluate(&Options::default(), source, mode);
        output + &reports.iter().map(|report| report.render(ReportFormat::Json)).collect::<String>()
    });
    assert!(runs.iter().all(|run| *run == runs[0]), "{source}\n{runs:#?}");
    runs[0].trim_end().to_owned()
}

#[test]
fn a_frame_may_have_more_slots_than_a_byte_can_count() {
    let names = Vec::from_iter((0..300).map(|n| format!("v{n}")));
    let declared: String = names.iter().enumerate().map(|(n, name)| format!("var {name} = [{n}]\n")).collect();
    let (all, sum) = (names.join(", "), names.join("[0] + ") + "[0]");
    let source = format!(
        "fn twice(x) {{ var y = x; y + x }}
        fn add({all}) {{ {sum} }}
        fn f(depth) {{
            {declared}
            for i in 0..2 {{ v299[0] += twice(i); v298 = [v298[0] + i] }}
            if depth > 0 {{ f(depth - 1) + v299[0] }} else {{ add({all}) }}
        }}
        f(9)"
    );
    assert_eq!(agreed(&source), (299 * 300 / 2 + 3 + 9 * 301).to_string());
}

#[test]
fn frames_in_many_segments_keep_their_values() {
    let source =
        "fn down(n) { var mine = [n]; if n == 0 { 0 } else { down(n - 1) + mine[0] + sum(map([n], fn(x) { x - n })) } }
        [down(900), try { down(down(1 / 0)) } catch { down(800) }]";
    assert_eq!(agreed(source), "[405450, 320400]");
}

#[test]
fn a_jump_out_of_an_argument_leaves_no_frame_behind() {
    let source = "fn f(a, b) { for _ in 0..1 { }; a + b }
        fn g() { var n = 0; for i in 0..3000 { n += f(1, if i > 0 { continue } else { 2 }) }; f(n, if n > 0 { return [n] }) }
        g()";
    assert_eq!(agreed(source), "[3]");
}

#[test]
fn a_global_may_be_too_far_to_pack() {
    let globals: String = (0..33_000).map(|n| format!("g{n}\n")).collect();
    let source =
        format!("if false {{ {globals} }}; xs = [5, 6]; i = 1; for _ in 0..2 {{ xs[i] += xs[i - 1] + i }}; xs");
    assert_eq!(evaluate(&Options::default(), &source, MODES[0]).0, "[5, 18]\n");
}

#[test]
fn a_map_does_not_mistake_a_new_key_for_the_one_that_it_last_found() {
    let source = "m = [\"a long key 0\": 0, 7: 7]; n = 0
        for i in 0..40 { for key in [0, i] { n += int(contains(m, \"a long key {key}\")) } }
        [n, m[7], remove(m, 7), get(m, 7)]";
    assert_eq!(agreed(source), "[41, 7, 7, none]");
}

const WORDS: [&str; 6] = ["i8", "i32", "u32", "i64", "u64", "big"];
const VALUES: [&str; 12] =
    ["0", "1", "2", "3", "7", "-1", "100", "~0 >> 1", "2.0", "\"a\"", "\"a long text\"", "[1, 2, [3]]"];

/// Expressions that have specialised handlers, made of the variables `a`, `b` and `xs`.
fn formula() -> impl Strategy<Value = String> {
    let leaves = [
        "a",
        "b",
        "xs",
        "1",
        "3",
        "127",
        "0.5",
        "xs[a]",
        "xs[b - 1]",
        "xs[a + 1]",
        "a[6:1]",
        "b[7:0]",
        "a[31:0]",
        "a[40:33]",
        "b[2]",
    ];
    select(leaves.map(str::to_owned).to_vec()).prop_recursive(2, 6, 2, |inner| {
        let forms = [
            "(L + R)",
            "(L - R)",
            "(L * R)",
            "(L & R)",
            "(L >> R)",
            "(L < R)",
            "(L == R)",
            "L[R]",
            "min(L, R)",
            "max(L, R, 2)",
            "rotl(L, R)",
            "rotr(L, R)",
            "sext(L, R)",
            "ult(L, R)",
            "u8(L)",
            "[push(xs, L), pop(xs), R]",
            "get([1: L], R)",
            "get(xs, a, 1)",
            "(if !(L < R) { a } else if !xs[b] { R })",
            "(if a { L } else if xs[b] { R })",
            "contains([1: L], R)",
            "{ xs[a] = L; R }",
            "{ xs[b] += L; R }",
            "{ a = L; R }",
            "{ b += L; R }",
            "(if a == 1 { L } else if a == 2 || a == 0 { R } else if a == 1 { 5 } else if b == 3 { 6 })",
            "(match b { 1..3 => L; \"a\", 7 => R; 2.0 => 1; _ => 0 })",
        ];
        (select(forms.to_vec()), inner.clone(), inner)
            .prop_map(|(form, left, right)| form.replace('L', &left).replace('R', &right))
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_handler_gives_the_same_result_as_the_visitor(
        word in select(&WORDS), a in select(&VALUES), b in select(&VALUES), declare in select(&["", "var "]), formula in formula(),
    ) {
        agreed(&format!(
            "word {word}\nfor _ in 0..2 {{ {declare}a = {a}; {declare}b = {b}; {declare}xs = [4, 1, 2, 3]; print([{formula}, a, b, xs]) }}"
        ));
    }
}
