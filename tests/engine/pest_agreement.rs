//! A grammar that pest accepts must load, and give the pairs that pest's own interpreter gives.

use proptest::prelude::*;
use proptest::sample::select;

use super::seeded;
use crate::parse::loaded::{Loaded, Reporting, rules};
use crate::source::SourceMap;

const ATOMS: [&str; 12] = [
    "\"x\"",
    "\"y\"",
    "\"xy\"",
    "\"\"",
    "^\"X\"",
    "'x'..'y'",
    "ANY",
    "EOI",
    "SOI",
    "NEXT",
    "NEXT",
    "(PUSH(ANY) ~ PEEK ~ POP?)",
];
const FORMS: [&str; 13] = [
    "@ ~ @",
    "@ ~ @ ~ @",
    "(@ | @)",
    "&(@)",
    "!(@)",
    "(@)?",
    "(@)*",
    "(@)+",
    "(@){2}",
    "(@){1,}",
    "(@){,2}",
    "(@){1,3}",
    "PUSH(@)",
];

/// A rule's body. `NEXT` stands for the rule after it, so that no rule is recursive.
fn bodies() -> impl Strategy<Value = String> {
    select(&ATOMS[..]).prop_map(str::to_owned).prop_recursive(3, 8, 3, |inner| {
        (select(&FORMS[..]), prop::collection::vec(inner, 3))
            .prop_map(|(form, parts)| parts.iter().fold(form.to_owned(), |form, part| form.replacen('@', part, 1)))
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn generated_grammars_match_as_in_pest(
        bodies in prop::collection::vec((select(&["", "", "_", "@", "$", "!"][..]), bodies()), 2),
        texts in prop::collection::vec("[xxy #]{0,7}", 12),
        memoises in prop::bool::weighted(0.1),
    ) {
        let mut grammar = "WHITESPACE = _{ \" \" }\nCOMMENT = _{ \"#\" }\nr0 = { r1 }\nr3 = { \"x\" }\n".to_owned();
        for (number, (kind, body)) in (1..).zip(bodies) {
            grammar += &format!("r{number} = {kind}{{ {} }}\n", body.replace("NEXT", &format!("r{}", number + 1)));
        }
        let Ok((_, optimised)) = pest_meta::parse_and_optimize(&grammar) else { return Ok(()) };
        let pest = pest_vm::Vm::new(optimised);
        if memoises {
            // A lookahead that takes exponential time, and always passes.
            grammar = grammar.replace("r0 = { r1 }", "r0 = ${ !b0 ~ again } again = !{ r1 } b20 = { !\"\" }");
            grammar.extend((0..20).map(|level| format!("b{level} = {{ b{0} | b{0} }}\n", level + 1)));
        }
        let mut sources = SourceMap::default();
        let document = rules::read(&sources.add("g.pest", grammar.clone()).unwrap()).ok().unwrap();
        let loaded = Loaded::new(document.rules, |_| Reporting::Usual).unwrap_or_else(|diags| panic!("{grammar}{diags:?}"));
        let names = Vec::from_iter(loaded.rule_names());
        for text in texts {
            let expected = pest.parse("r0", &text).ok().map(|pairs| {
                let end = pairs.peek().unwrap().as_span().end();
                (end, Vec::from_iter(pairs.flatten().map(|pair| (pair.as_rule().to_owned(), pair.as_span().start()))))
            });
            let file = sources.add("text", text.clone()).unwrap();
            let found = loaded.parse(loaded.number("r0").unwrap(), &text, 0, |number| names[number]).ok().map(|pairs| {
                let (end, tree) = (pairs.end, pairs.in_file(&file));
                let nodes = tree.root().descendants().filter(|(node, _)| node.rule() != "again").map(|(node, _)| (node.rule().to_owned(), file.range(node.span()).start));
                (end, Vec::from_iter(nodes))
            });
            prop_assert_eq!(found, expected, "{}{:?}", grammar, text);
        }
    }
}
