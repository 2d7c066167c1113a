//! Property tests of lists, maps and strings against simple models, at sizes beyond their small-size optimisations.

use indexmap::IndexMap;
use proptest::prelude::*;

use super::{MODES, evaluate, seeded};
use crate::Options;

#[track_caller]
fn printed(source: &str) -> String {
    let (output, diagnostics) = evaluate(&Options::default(), source, MODES[0]);
    assert!(diagnostics.is_empty(), "{source}\n{diagnostics:?}");
    output.trim_end().to_owned()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn list_edits_at_any_index_match_the_model(edits in prop::collection::vec((0..5_u8, 0..100_usize), 0..200)) {
        let (mut model, mut source) = (Vec::from_iter(0..60), "xs = map(0..60, abs)\n".to_owned());
        for (value, (edit, index)) in (100..).zip(edits) {
            let index = if index % 2 == 0 || model.is_empty() { 0 } else { index % model.len() };
            source += &match edit {
                0 | 1 if !model.is_empty() => format!("assert(remove(xs, {index}) == {})\n", model.remove(index)),
                2 if !model.is_empty() => format!("xs[{index}] = {}; assert(pop(xs) == {})\n", { model[index] = value; value }, model.pop().unwrap()),
                _ => format!("insert(xs, {index}, {})\n", { model.insert(index, value); value }),
            };
        }
        prop_assert_eq!(printed(&(source + "xs")), format!("{model:?}"));
    }

    #[test]
    fn a_loop_sees_the_keys_that_a_map_had(size in 0..60_i32, stride in 1..3_i32, edits in prop::collection::vec((0..4_u8, 0..70_i32), 0..180)) {
        let mut model: IndexMap<i32, usize> = (0..size).map(|key| (key * stride, 0)).collect();
        let at_start: Vec<i32> = model.keys().copied().collect();
        let mut source = format!("m = [:]; for k in 0..{size} {{ m[k * {stride}] = 0 }}; seen = []\nfor k in m {{ push(seen, k)\n");
        for (iteration, edits) in edits.chunks(3).enumerate().take(at_start.len()) {
            source += &format!("if len(seen) == {} {{\n", iteration + 1);
            for &(edit, key) in edits {
                source += &format!("assert(contains(m, {key}) == {})\n", model.contains_key(&key));
                source += &match edit {
                    0 => format!("m[{key}] = {}\n", { model.insert(key, iteration); iteration }),
                    1 => format!("for inner in m {{ remove(m, inner); assert(inner == {}); break }}\n", model.shift_remove_index(0).unwrap_or_default().0),
                    _ => model.shift_remove(&key).map_or(String::new(), |value| format!("assert(remove(m, {key}) == {value})\n")),
                };
            }
            source += "}\n";
        }
        let expected = format!("[{at_start:?}, {:?}, {:?}]", model.keys(), model.values());
        prop_assert_eq!(printed(&(source + "}; [seen, map(m, abs), values(m)]")), expected);
    }

    #[test]
    fn a_string_is_indexed_by_character(text in "[aé€😀]{1,200}", more in "[bñ]{0,80}", indices in prop::collection::vec(0..200_usize, 1..20)) {
        let (short, long): (Vec<char>, Vec<char>) = (text.chars().collect(), text.chars().chain(more.chars()).collect());
        let mut source = format!("s = \"{text}\"; s[0]; t = s + \"{more}\"\n");
        for index in indices {
            let (near, far) = (index % short.len(), long.len() - 1 - index % long.len());
            let tail: String = short[near..].iter().collect();
            source += &format!("assert(t[{far}] == \"{}\" && s[{near}] == \"{}\" && s[{near}..len(s)] == \"{tail}\")\n", long[far], short[near]);
        }
        prop_assert_eq!(printed(&(source + "[len(s), len(t)]")), format!("[{}, {}]", short.len(), long.len()));
    }
}

#[test]
fn a_long_sort_is_ordered_and_stable() {
    let source = "xs = sort(map(0..300_000, abs), fn(n) { n * 7919 % 1000 }); words = sort(map(xs, str)); ok = true
        for i in 1..len(xs) {
            var step = xs[i] * 7919 % 1000 - xs[i - 1] * 7919 % 1000
            ok = ok && (step > 0 || step == 0 && xs[i] > xs[i - 1]) && words[i] > words[i - 1]
        }
        ok";
    assert_eq!(printed(source), "true");
}

#[test]
fn a_shared_value_prints_as_its_copies_would() {
    let row = format!("{:?}", Vec::from_iter(0..400));
    assert_eq!(printed("r = map(0..400, abs); [r, [r, r]]"), format!("[{row}, [{row}, {row}]]"));
    let ring = "a = [map(0..400, abs)]; b = [a, a]; push(a, b); [b, a]";
    let inner = format!("[{row}, [...]]");
    assert_eq!(printed(ring), format!("[[{inner}, {inner}], [{row}, [[...], [...]]]]"));
}
