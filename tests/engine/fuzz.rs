//! Fuzzing with mutated and generated programs: no stage may panic, and every execution mode must agree.
//!
//! For a longer search, set `PROPTEST_CASES` and `PROPTEST_RNG_SEED`.

use std::io;
use std::path::Path;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::cases::{broken_programs, files, project, read, sections};
use super::{MODES, evaluate, options_for, rules, seeded};
use crate::host::isolated;
use crate::inspect::{Detail, Format, Inspection, Section, trace};
use crate::languages::definition::Echo;
use crate::session::Session;
use crate::{Language, Options, ReportFormat};

/// Takes a program through every stage and view.
fn exercise(language: Language, source: &str) {
    let options = Options { max_steps: Some(300), max_depth: 40, max_memory: 2, ..options_for(language) };
    let runs = MODES.map(|mode| {
        let (output, diagnostics) = evaluate(&options, source, mode);
        (
            output,
            diagnostics
                .iter()
                .map(|diagnostic| diagnostic.render(ReportFormat::Human) + &diagnostic.render(ReportFormat::Json))
                .collect::<String>(),
        )
    });
    // When the memory limit is noticed depends on when the collector runs.
    let varies_by_itself = ["clock", "time.now", "random."].iter().any(|name| source.contains(name));
    if !varies_by_itself && runs.iter().all(|(_, diagnostics)| !diagnostics.contains("E0504")) {
        assert!(runs.iter().all(|run| *run == runs[0]), "{source}\n{runs:#?}");
    }
    assert!(!runs[0].1.contains("Failed to read contents") && !runs[0].1.contains("E0602"), "{source}\n{}", runs[0].1);

    let mut session = Session::new(&options);
    let file = session.add_source("test", source.to_owned()).unwrap();
    assert!(
        session
            .check(&file, Echo::Last)
            .iter()
            .all(|diagnostic| diagnostic.position().is_some() && diagnostic.help().is_some()),
        "{source}"
    );
    session.front_end.completeness(&file.text);
    let _ = isolated(|host| trace(&mut session, &file, Detail::Expressions, Echo::Each, host));
    let inspection = isolated(|host| Inspection::new(&mut session, file, &Section::ALL, host));
    for format in [Format::Text, Format::Json, Format::Dot, Format::Svg] {
        inspection.write(format, &mut io::sink()).unwrap();
    }
}

static CORPUS: LazyLock<Vec<(Language, String)>> = LazyLock::new(|| {
    let paths = [files("examples", &["ntl", "let", "cell", "java"]), files("tests/java/valid", &["java"])].concat();
    let mut corpus: Vec<_> = paths.iter().map(|path| (Language::of_path(path), read(path))).collect();
    corpus
        .extend(broken_programs().into_iter().map(|(_, file, _, source)| (Language::of_path(Path::new(file)), source)));
    corpus.extend(
        sections(&project("tests/java/rejected.txt")).into_iter().map(|(_, source)| (Language::MiniJava, source)),
    );
    for (table, language) in [
        ("scripting", Language::NtLang),
        ("builtins", Language::NtLang),
        ("words", Language::NtLang),
        ("let", Language::Let),
        ("cell", Language::Cell),
    ] {
        corpus.extend(rules::cases(table).into_iter().map(|(_, source, _)| (language, source)));
    }
    corpus
});

const FRAGMENTS: [&str; 32] = [
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "\"",
    "'",
    "\\",
    ";",
    ",",
    ".",
    ":",
    "\n",
    "\t",
    "=",
    "-",
    "/*",
    "//",
    "#",
    "é",
    "“",
    "\u{a0}",
    "\x1b",
    "😀",
    "0x",
    "2147483648",
    " else ",
    " this ",
    " return ",
    " null ",
    "\u{301}",
];

/// Splits a source into words and single characters, so that a mutation often leaves it well formed.
fn pieces(source: &str) -> Vec<&str> {
    let parts = source.split_inclusive(|character: char| !character.is_alphanumeric());
    let split = |part: &'_ str| part.trim_end_matches(|character: char| !character.is_alphanumeric()).len();
    parts.flat_map(|part| <[&str; 2]>::from(part.split_at(split(part)))).filter(|piece| !piece.is_empty()).collect()
}

fn mutants(language: Language) -> impl Strategy<Value = String> {
    let sources: Vec<&str> =
        CORPUS.iter().filter(|(of, _)| *of == language).map(|(_, source)| source.as_str()).collect();
    (select(sources), prop::collection::vec((0..7_u8, any::<Index>(), any::<Index>()), 1..4)).prop_map(
        |(source, edits)| {
            let mut pieces = pieces(source);
            for (edit, position, choice) in edits {
                pieces.extend(pieces.is_empty().then_some(" "));
                let (at, other) = (position.index(pieces.len()), choice.index(pieces.len()));
                let words: Vec<usize> =
                    (0..pieces.len()).filter(|&index| pieces[index].starts_with(char::is_alphanumeric)).collect();
                match edit {
                    0 => drop(pieces.remove(at)),
                    1 => pieces.insert(at, choice.get::<&str>(&FRAGMENTS)),
                    2 => pieces.swap(at, other),
                    3 => pieces.truncate(at),
                    4 => pieces.insert(at, pieces[other]),
                    _ if !words.is_empty() => pieces[*position.get(&words)] = pieces[*choice.get(&words)],
                    _ => {}
                }
            }
            pieces.concat()
        },
    )
}

/// Programs made by filling each `@` of a form with a smaller program.
fn generated(leaves: Vec<String>, forms: Vec<String>) -> impl Strategy<Value = String> {
    select(leaves).prop_recursive(5, 40, 3, move |inner| {
        (select(forms.clone()), prop::collection::vec(inner, 4))
            .prop_map(|(form, parts)| parts.iter().fold(form, |form, part| form.replacen('@', part, 1)))
    })
}

fn owned(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| (*text).to_owned()).collect()
}

const PRELUDE: &str = "var a = 3; var b = [1, \"é\"]; var m = [\"k\": 2.5]; fn O(x) { fn get() { x }; this }; var o = O(b); fn f(x) { x }\n";

fn ntlang_programs() -> impl Strategy<Value = String> {
    let leaves = owned(&[
        "0",
        "1",
        "-1",
        "33",
        "0x80000000",
        "(1 << 70)",
        "1.5",
        "\"añ\"",
        "true",
        "false",
        "none",
        "a",
        "a",
        "b",
        "m",
        "o",
        "f",
        "x",
        "0..2",
        "[]",
    ]);
    let mut forms = owned(&[
        "[@, @]",
        "[@: @]",
        "(@)[@]",
        "(@)[@:@]",
        "(@).x",
        "o.get()",
        "f(@)",
        "(@)(@)",
        "-(@)",
        "!(@)",
        "\"{@}{@}\"",
        "{ var x = @; @ }",
        "{ a = @ }",
        "{ a += @ }",
        "{ b[@] = @ }",
        "{ b[0] += @ }",
        "{ m[@] = @ }",
        "{ o.x = @; @ }",
        "{ a[@:0] = @ }",
        "{ a[@] = @ }",
        "{ a[9:2] = @ }",
        "{ a[9:2] += @ }",
        "{ a[a] ^= @ }",
        "(@)[31:1]",
        "if a[1] == 1 { @ }",
        "if b[0] != 1 { @ }",
        "if a > 1 { @ } else { @ }",
        "if (@) == (@) { @ }",
        "{ for x in (@) { print(@); if x == 1 { continue } }; @ }",
        "{ while true { print([@, { break }]) }; @ }",
        "fn(x) { @ }",
        "fn(x) { var a = @; fn() { [x, a, @] } }(@)()",
        "fn(x) { if x == (@) { return @ }; var a = @; this }(@)",
        "fn(x) { x += @; if x != 1 { return x }; x[0] = @; x }(1)",
        "{ fn g() { @ }; var x = @; g() }",
        "{ print(@); @ }",
    ]);
    forms.extend("+ - * / % ** << >> >- & | ^ == != < >= && || ..".split(' ').map(|op| format!("((@) {op} (@))")));
    for builtin in Session::new(&Options::default()).library.builtins.iter().filter(|builtin| {
        !["read_", "exists", "file_", "fs.", "svd.", "csv.read", "time.sleep"]
            .iter()
            .any(|start| builtin.name.starts_with(start))
    }) {
        forms.push(format!("{}({})", builtin.name, vec!["@"; builtin.parameters.len()].join(", ")));
    }
    forms.extend(
        "+ - * & | ^ << >>"
            .split(' ')
            .flat_map(|op| ["a", "b[0]", "b[a - 3]", "o.x[0]"].map(|target| format!("{{ {target} {op}= @ }}"))),
    );
    // The variables are globals in a loop, or locals of a function.
    let words = select(&["", "", "word u64\n", "word big\n"][..]);
    (generated(leaves, forms), any::<bool>(), words).prop_map(|(body, is_local, word)| {
        let program = format!("{PRELUDE}for _ in 0..2 {{ print({body}) }}; [a, b, m, o]");
        word.to_owned() + &if is_local { format!("fn() {{ {program} }}()") } else { program }
    })
}

/// Functions that are small enough to be inlined, in one another and in a loop.
fn small_functions() -> impl Strategy<Value = String> {
    let forms = [
        "(@ + @)",
        "(@ / @)",
        "f(@, @)",
        "f(x, @)",
        "sum([@, @])",
        "max(@, @)",
        "g(@, y)",
        "g(@, @)",
        "{ x = @ }",
        "{ y[1] = 1; @ }",
        "{ var z = @; z * @ }",
        "if x > @ { return @ } else { @ }",
    ];
    let body = || generated(owned(&["0", "1", "x", "x", "y"]), owned(&forms));
    (body(), body(), body()).prop_map(|(f, g, h)| {
        let f = f.replace("f(", "max(").replace("g(", "min(");
        format!("fn f(x, y) {{ {f} }}\nfn g(x, y) {{ {} }}\nfn h(x, y) {{ for _ in 0..2 {{ print({h}) }}; [x, y] }}\nh(3, 5)", g.replace("g(", "min("))
    })
}

fn cell_programs() -> impl Strategy<Value = String> {
    let forms = [
        "@ + @",
        "@ / @",
        "{ x = @; @ }()",
        "{:(x) @; @ }",
        "{:(y) @ }(@)",
        "@(@)",
        "if(@, { @ }, { @ })",
        "if(equals(@, @), { x = @; @ }, { @ })",
        "if(not(equals(@, @)), { @ }, { y = { @ }; y() })",
        "{:(if, set, None) @ }(@, @, @)",
        "len(@)",
        "set(@, @)",
        "set('x', @)",
        "{ z = @; set('z', @); z }()",
        "pair(@, @)",
        "first(@)",
        "second(@)",
        "list3(@, @, @)",
        "append(@, @)",
        "for(@, @)",
        "for(chars_in(@), {:(x) @; x = @; @ })",
        "chars_in(@)",
        "concat(@, @)",
        "char_at(@, @)",
        "equals(@, @)",
        "print(@)",
    ];
    generated(owned(&["0", "1", "'x'", "'é€'", "'if'", "x", "y", "z", "None", "print", "set", "first"]), owned(&forms))
        .prop_map(|body| format!("x = 2; y = list1('f'); {body}"))
}

fn let_programs() -> impl Strategy<Value = String> {
    let forms = [
        "minus(@, @)",
        "iszero(@)",
        "if iszero(@) then @ else @",
        "if @ then @ else @",
        "let x = @ in @",
        "let y = @ in @",
    ];
    generated(owned(&["0", "1", "2147483647", "x", "y"]), owned(&forms))
}

fn java_programs() -> impl Strategy<Value = String> {
    let forms = [
        "(@ + @)",
        "(@ / @)",
        "(@ % @)",
        "-(@)",
        "(i = @)",
        "(i += d * @)",
        "xs[@]",
        "(xs[@] *= @)",
        "xs[@]++",
        "o.f(@)",
        "p.f(@)",
        "o.g(i, @)",
        "p.g(@, i)",
        "(o.n = @)",
        "(o.s -= @)",
        "b(@ < @ && b(@ == d) > 0)",
        "new int[@][@].length",
        "os[@].n",
        "(os[@] = new A()).f(@)",
    ];
    generated(owned(&["0", "1", "2", "i", "i++", "--s", "o.n"]), owned(&forms)).prop_map(|body| {
        let classes = "class B extends A { int f(int x) { return x - n++; } }";
        let members = "static int s; int n; int f(int x) { return x + s; } int g(int x, int y) { int z = n++; y -= z; return x / y; } static int b(boolean c) { if (c) return 1; return 0; }";
        let locals = "int i = 1; double d = 1.5; int[] xs = new int[3]; A o = new B(), p = null; A[] os = new B[2];";
        format!("class A {{ {members} public static void main(String[] a) {{ {locals} System.out.println({body}); }} }} {classes}")
    })
}

/// Regression tests: programs in which a longer fuzzing run once found a bug.
#[test]
fn earlier_findings_stay_fixed() {
    for (heading, source) in sections(&project("tests/findings.txt")) {
        let options = options_for(Language::of_path(Path::new(&heading[0])));
        exercise(options.language, source.trim_end());
        let (_, diagnostics) = evaluate(&options, source.trim_end(), MODES[0]);
        assert_eq!(
            diagnostics.iter().map(|diagnostic| diagnostic.code()).collect::<Vec<_>>(),
            heading[1..],
            "{source}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn mutated_ntlang(source in mutants(Language::NtLang)) { exercise(Language::NtLang, &source) }

    #[test]
    fn mutated_let(source in mutants(Language::Let)) { exercise(Language::Let, &source) }

    #[test]
    fn mutated_cell(source in mutants(Language::Cell)) { exercise(Language::Cell, &source) }

    #[test]
    fn mutated_minijava(source in mutants(Language::MiniJava)) { exercise(Language::MiniJava, &source) }

    #[test]
    fn generated_ntlang(source in ntlang_programs()) { exercise(Language::NtLang, &source) }

    #[test]
    fn generated_small_functions(source in small_functions()) { exercise(Language::NtLang, &source) }

    #[test]
    fn generated_let(source in let_programs()) { exercise(Language::Let, &source) }

    #[test]
    fn generated_cell(source in cell_programs()) { exercise(Language::Cell, &source) }

    #[test]
    fn generated_minijava(source in java_programs()) { exercise(Language::MiniJava, &source) }
}
