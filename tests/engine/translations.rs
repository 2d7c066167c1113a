//! Other languages' constructs, run after their automatic fixes and compared with what they mean in those languages.
//!
//! Each generator makes a program and works out its output in Rust. A program may be left unfixed, but one that is
//! fixed must print that output. The generators include the cases that a translation would get wrong.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use super::{MODES, evaluate, options_for, seeded};
use crate::languages::definition::Echo;
use crate::session::Session;
use crate::source::Patch;
use crate::{Language, Severity};

/// Pieces of source, each with its meaning in Rust.
type Forms<Meaning> = Vec<(&'static str, Meaning)>;

/// A foreign program, and the lines that it should print.
type Case = (String, Vec<String>);

/// The program after its automatic fixes. `None` if it still has an error.
fn fixed(language: Language, source: &str) -> Option<String> {
    let mut text = source.to_owned();
    for _ in 0..20 {
        let mut session = Session::new(&options_for(language));
        let file = session.add_source("test", text.clone()).unwrap();
        let mut errors = session.check(&file, Echo::Script);
        errors.retain(|diagnostic| diagnostic.severity() == Severity::Error);
        if errors.is_empty() {
            return Some(text);
        }
        let fix = errors.iter().flat_map(|error| error.fixes()).find(|fix| fix.sure)?;
        text = Patch::new(fix.edits.into_iter().map(|edit| (edit.bytes, edit.replacement))).apply(&text);
    }
    None
}

/// Checks every case that gets fixed, and that at least `least` of them do.
fn check(language: Language, least: usize, cases: impl Strategy<Value = Case>) {
    let count = Cell::new(0);
    let result = TestRunner::new(seeded(150)).run(&cases, |(source, expected)| {
        if let Some(text) = fixed(language, &source).filter(|text| *text != source) {
            count.set(count.get() + 1);
            let (output, errors) = evaluate(&options_for(language), &text, MODES[0]);
            prop_assert!(errors.is_empty(), "{source}\nbecame\n{text}\n{errors:?}");
            prop_assert_eq!(output.lines().collect::<Vec<_>>(), expected, "{}\nbecame\n{}", source, text);
        }
        Ok(())
    });
    result.unwrap();
    assert!(count.get() >= least, "only {} were fixed", count.get());
}

fn lines(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

/// The variables of a generated C loop. `length` is that of the list `xs`.
struct Loop {
    i: i32,
    n: i32,
    length: i32,
}

#[test]
fn a_c_loop_counts_as_in_c() {
    let bounds: Forms<fn(&Loop) -> i32> = vec![
        ("3", |_| 3),
        ("n", |state| state.n),
        ("n - 1", |state| state.n - 1),
        ("len(xs)", |state| state.length),
        ("1 << 2", |_| 4),
        ("n - i", |state| state.n - state.i),
        ("limit()", |state| state.n),
    ];
    let effects: Forms<fn(&mut Loop)> = vec![
        ("", |_| {}),
        ("sum += i", |_| {}),
        ("i += 1", |state| state.i += 1),
        ("i++", |state| state.i += 1),
        ("i[0] = 1", |state| state.i |= 1),
        ("n = n - 1", |state| state.n -= 1),
        ("shrink()", |state| state.n -= 1),
        ("if i == 1 { push(xs, 0) }", |state| state.length += i32::from(state.i == 1)),
    ];
    let parts = (select(vec!["int ", "let ", ""]), 0..2, any::<bool>(), select(bounds), select(effects));
    let cases = parts.prop_map(|(declaration, start, is_inclusive, (bound, value), (effect, apply))| {
        let test = if is_inclusive { "<=" } else { "<" };
        let source = format!(
            "i = 9; n = 5; sum = 0; xs = [0, 0, 0]\nfn shrink() {{ n -= 1 }}\nfn limit() {{ n }}\n\
             for ({declaration}i = {start}; i {test} {bound}; i++) {{\n    print(i)\n    {effect}\n}}\nprint(i)\n"
        );
        let (mut state, mut printed) = (Loop { i: start, n: 5, length: 3 }, Vec::new());
        while state.i < value(&state) + i32::from(is_inclusive) {
            printed.push(state.i);
            apply(&mut state);
            state.i += 1;
        }
        printed.push(if declaration.is_empty() { state.i } else { 9 });
        (source, lines(printed))
    });
    check(Language::NtLang, 10, cases);
}

#[test]
fn a_lua_loop_includes_its_end() {
    let bounds = select(vec![("n", 4), ("n - 1", 3), ("1 << 1", 2), ("n & 6", 4), ("2 * 2", 4)]);
    let cases = (0..3, bounds).prop_map(|(start, (bound, end))| {
        (format!("n = 4\nfor i = {start}, {bound} do\n    print(i)\nend\n"), lines(start..=end))
    });
    check(Language::NtLang, 30, cases);
}

#[test]
fn an_increment_gives_the_value_that_it_does_in_c() {
    // Each place, and whether it prints the value of the increment.
    let places = select(vec![
        ("STEP", false),
        ("for _ in 0..1 { STEP }", false),
        ("if true { STEP } else { 0 }", false),
        ("fn f() { STEP; 0 }\nf()", false),
        ("y = STEP\nprint(y)", true),
        ("fn f() { STEP }\nprint(f())", true),
        ("fn f() { return STEP }\nprint(f())", true),
        ("fn f() {\n    if true {\n        STEP\n    } else { 0 }\n}\nprint(f())", true),
        ("y = if true { STEP } else { 0 }\nprint(y)", true),
        ("y = match 1 {\n    _ => STEP\n}\nprint(y)", true),
    ]);
    let steps = select(vec![("i++", 5, 6), ("++i", 6, 6), ("i--", 5, 4)]);
    let cases = (places, steps).prop_map(|((place, is_printed), (step, value, after))| {
        let printed = is_printed.then_some(value).into_iter().chain([after]);
        (format!("i = 5\n{}\nprint(i)\n", place.replace("STEP", step)), lines(printed))
    });
    check(Language::NtLang, 30, cases);
}

#[test]
fn a_conditional_chooses_as_in_c_and_keeps_its_comments() {
    let comments = || select(vec!["", "/* note */ "]);
    let cases = (0..4, comments(), comments(), any::<bool>()).prop_map(|(x, first, second, is_nested)| {
        let last = if is_nested { "x == 0 ? 7 : 8" } else { "x + 20" };
        let source = format!("x = {x}\nprint(1 + x > 2 ? {first}x * 2 : {second}{last})\n");
        let kept = fixed(Language::NtLang, &source).map(|text| text.matches("/* note */").count());
        assert!(kept.is_none_or(|count| count == source.matches("/* note */").count()), "{source}");
        let otherwise = if is_nested { 8 - i32::from(x == 0) } else { x + 20 };
        (source, lines([if 1 + x > 2 { x * 2 } else { otherwise }]))
    });
    check(Language::NtLang, 50, cases);
}

#[test]
fn casts_and_declared_types_convert_as_in_c() {
    let forms: Forms<fn(i32) -> String> = vec![
        ("y = (uint8_t)x + 1", |x| (i32::from(x as u8) + 1).to_string()),
        ("y = (int8_t)(x * 2)", |x| ((x * 2) as i8).to_string()),
        ("y = (uint16_t)x", |x| (x as u16).to_string()),
        ("y = (int16_t)x >- 1", |x| (x as i16 >> 1).to_string()),
        ("y = (uint32_t)x", |x| (x as u32).to_string()),
        ("y = (double)x / 2", |x| format!("{:?}", f64::from(x) / 2.0)),
        ("int y = 7\ny = y / 2", |_| "3".to_owned()),
        ("int y = x / 2.0", |x| (x / 2).to_string()),
        ("double y = 7\ny = y / 2", |_| "3.5".to_owned()),
        ("uint8_t y = 255\ny += 1", |_| "0".to_owned()),
        ("fn half(double v) { v / 2 }\ny = half(7)", |_| "3.5".to_owned()),
    ];
    let cases = (-70_000..70_000, select(forms))
        .prop_map(|(x, (form, meaning))| (format!("x = {x}\n{form}\nprint(y)\n"), vec![meaning(x)]));
    check(Language::NtLang, 50, cases);
}

#[test]
fn words_and_calls_mean_what_they_do_at_home() {
    let forms: Forms<fn(i32, i32) -> String> = vec![
        ("print(a == 1 and b == 2 or a == b)", |a, b| (a == 1 && b == 2 || a == b).to_string()),
        ("print(not a == b)", |a, b| (a != b).to_string()),
        ("print(not (a < b) and b > 0)", |a, b| (a >= b && b > 0).to_string()),
        ("print(a <> b)", |a, b| (a != b).to_string()),
        ("print(a === 1)", |a, _| (a == 1).to_string()),
        ("print([a] is [a])", |_, _| "false".to_owned()),
        ("print((a - 2) mod 3)", |a, _| (a - 2).rem_euclid(3).to_string()),
        ("f = lambda v: v * 2 + b\nprint(f(a))", |a, b| (a * 2 + b).to_string()),
        ("print a + b", |a, b| (a + b).to_string()),
        ("print a, 16", |a, _| format!("{a} 16")),
        ("console.log(a)", |a, _| a.to_string()),
        ("console.log(a, 16)", |a, _| format!("{a} 16")),
        ("print(f\"{a}\")", |a, _| a.to_string()),
        ("print(f\"{{a}}\")", |_, _| "{a}".to_owned()),
        ("if (a == 1) b = 5; b += 1\nprint(b)", |a, b| (if a == 1 { 5 } else { b } + 1).to_string()),
        ("if a == 1: b = 5; b += 1\nprint(b)", |a, b| if a == 1 { 6 } else { b }.to_string()),
        ("fn f() { a := 7; a }\nf()\nprint(a)", |a, _| a.to_string()),
    ];
    let cases = (0..3, 0..3, select(forms))
        .prop_map(|(a, b, (form, meaning))| (format!("a = {a}\nb = {b}\n{form}\n"), vec![meaning(a, b)]));
    check(Language::NtLang, 50, cases);
}

/// A sum such as `3 - 1 + 2`, and its value.
fn sums() -> impl Strategy<Value = (String, i32)> {
    (0..4_i32, prop::collection::vec((select(vec![1, -1]), 0..4), 0..3)).prop_map(|(first, rest)| {
        rest.into_iter().fold((first.to_string(), first), |(text, value), (sign, term): (i32, i32)| {
            (format!("{text} {} {term}", if sign > 0 { '+' } else { '-' }), value + sign * term)
        })
    })
}

#[test]
fn infix_operators_in_let_group_as_in_arithmetic() {
    check(Language::Let, 50, sums().prop_map(|(text, value)| (text, lines([value]))));
    let comparisons = (sums(), sums()).prop_map(|((left, a), (right, b))| {
        (format!("if {left} == {right} then 1 else 0"), lines([i32::from(a == b)]))
    });
    check(Language::Let, 10, comparisons);
    let bindings = select(vec![("2", 2), ("a", 9)])
        .prop_map(|(value, meaning)| (format!("let a = 9 in let a = 1 and b = {value} in b"), lines([meaning])));
    check(Language::Let, 10, bindings);
}

#[test]
fn comparisons_in_cell_take_in_whole_operands() {
    let sides = || select(vec![("1", 1), ("2", 2), ("1 + 1", 2), ("2 * 1", 2)]);
    let cases = (sides(), any::<bool>(), sides()).prop_map(|((left, a), is_equal, (right, b))| {
        let operator = if is_equal { "==" } else { "!=" };
        (format!("print({left} {operator} {right});\nNone;"), lines([i32::from((a == b) == is_equal)]))
    });
    check(Language::Cell, 15, cases);
}
