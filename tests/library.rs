//! The library, as an embedding program uses it.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::io::sink;
use std::rc::Rc;

use ntlang::{Diagnostic, Error, FileAccess, FromValue, Interpreter, IntoValue, Language, Options, Stopper, Value};

fn with(choose: impl FnOnce(&mut Options)) -> Interpreter {
    let mut options = Options::default();
    choose(&mut options);
    Interpreter::new(&options)
}

fn in_word(word: &str) -> Interpreter {
    with(|options| options.integers = word.parse().ok())
}

fn eval<T: FromValue>(interpreter: &mut Interpreter, source: &str) -> T {
    interpreter.eval("test", source, &mut sink()).unwrap()
}

/// Summarises the first diagnostic as "code column: message".
fn summary<T>(result: Result<T, Error>) -> String {
    let diagnostic = result.err().unwrap().reports()[0].clone();
    format!("{} {}: {}", diagnostic.code(), diagnostic.position().map_or(0, |at| at.column), diagnostic.message())
}

fn failure(interpreter: &mut Interpreter, source: &str) -> String {
    summary(interpreter.eval::<Value>("test", source, &mut sink()))
}

#[test]
fn a_registered_function_is_an_ordinary_one() {
    let (mut interpreter, calls) = (in_word("i32"), Rc::new(Cell::new(0)));
    let counted = calls.clone();
    interpreter.register("halve", move |number: u8| {
        counted.set(counted.get() + 1);
        if number.is_multiple_of(2) { Ok(number / 2) } else { Err(format!("{number} is odd")) }
    });
    interpreter.add_module("m.ntl", "fn quarter(n) { halve(halve(n)) }");
    assert_eq!(eval::<Vec<i32>>(&mut interpreter, "import \"m.ntl\"; map([2, 4], halve) + [m.quarter(12)]"), [1, 2, 3]);
    assert_eq!(calls.get(), 4);
    assert_eq!(failure(&mut interpreter, "1 + halve(3)"), "E0314 5: 3 is odd");
    assert_eq!(failure(&mut interpreter, "halve(256)"), "E0301 7: `halve` needs an integer from 0 to 255, but got 256");
    assert_eq!(eval::<String>(&mut interpreter, "try { halve(\"a\") } catch e { e.code }"), "E0301");
    assert_eq!(
        eval::<String>(&mut interpreter, "try { halve() } catch e { \"{halve} {e.code}\" }"),
        "<built-in halve> E0304"
    );

    interpreter.set("limit", 3).unwrap();
    let reports = interpreter.check("test", "fn f() { limit = halve(limit) }\nhalve(1, 2)\nhavle(2)");
    assert_eq!(reports.iter().map(Diagnostic::code).collect::<Vec<_>>(), ["E0304", "E0201"]);
    assert_eq!(reports[1].fixes()[0].edits[0].replacement, "halve");
    interpreter.register("halve", |number: i32| number >> 1);
    interpreter.register("len", |_: Value| -1);
    assert_eq!(
        eval::<Vec<Value>>(&mut interpreter, "[m.quarter(-4), len([]), \"abc\"[1..]]"),
        [(-1).into_value(), (-1).into_value(), "bc".into_value()]
    );
}

#[test]
fn values_come_back_as_they_went_in() {
    fn round_trip<T: FromValue + IntoValue + Clone + PartialEq + std::fmt::Debug>(word: &str, value: T, printed: &str) {
        let mut interpreter = in_word(word);
        interpreter.set("x", value.clone()).unwrap();
        assert_eq!(eval::<String>(&mut interpreter, "str(x)"), printed);
        assert_eq!(interpreter.get::<T>("x").unwrap(), value);
    }
    round_trip("i8", -128_i8, "-128");
    round_trip("u64", u64::MAX, "18446744073709551615");
    round_trip("big", i128::MIN, "-170141183460469231731687303715884105728");
    round_trip("i32", vec![Some(1.5), None], "[1.5, none]");
    round_trip("i32", vec![0_u8, 255], "[0, 255]");
    round_trip("i32", BTreeMap::from([("é".to_owned(), vec![true])]), "[\"é\": [true]]");
    round_trip("u8", HashMap::from([(1_u8, vec![vec![2_u8]])]), "[1: [[2]]]");
    let mut interpreter = in_word("i32");
    assert_eq!(eval::<Value>(&mut interpreter, "[1]"), Value::List(vec![Value::Integer(1)]));
    assert_eq!(interpreter.run("test", "[1]", &mut sink()).unwrap(), Value::Other("[1]".to_owned()));
}

#[test]
fn a_value_that_cannot_be_marshalled_is_an_error() {
    let mut interpreter = with(|options| options.max_memory = 16);
    assert_eq!(summary(interpreter.set("x", 0xDEAD_BEEF_u32)), "E0312 0: 3735928559 does not fit the word `i32`");
    assert_eq!(summary(in_word("i8").set("x", vec![200_u8])), "E0312 0: 200 does not fit the word `i8`");
    assert_eq!(summary(interpreter.get::<i32>("x")), "E0201 0: undefined variable: x");
    assert_eq!(
        summary(interpreter.eval::<Vec<u8>>("test", "1; [1, -1]", &mut sink())),
        "E0301 4: the result needs a list in which each item is an integer from 0 to 255, but got [1, -1]"
    );
    assert_eq!(
        failure(&mut interpreter, "x = [1]; push(x, [0: x]); x"),
        "E0312 27: a value that contains itself cannot leave the script"
    );
    assert!(failure(&mut interpreter, "x = []; for _ in 0..9999 { x = [x] }; x").contains("nested more than 500 deep"));
    assert!(failure(&mut interpreter, "x = []; for _ in 0..60 { x = [x, x] }; x").starts_with("E0504"));
    assert!(
        summary(interpreter.set("x", Value::Map(vec![(Value::Real(1.0), Value::None)]))).contains("cannot be a key")
    );
}

#[test]
fn scripts_run_again_and_their_functions_can_be_called() {
    let (mut interpreter, mut output) = (in_word("i32"), Vec::new());
    eval::<()>(
        &mut interpreter,
        "n = 0; fn depth(k) { if k == 0 { print(n); 0 } else { 1 + depth(k - 1) } }; fn leave(s) { exit(s) }",
    );
    let step = interpreter.compile("step", "n += 1").unwrap();
    assert_eq!([(); 3].map(|()| interpreter.execute::<i32>(&step, &mut output).unwrap()), [1, 2, 3]);
    assert_eq!(interpreter.call::<i32>("depth", (90_000,), &mut output).unwrap(), 90_000);
    assert_eq!(output, b"3\n");
    assert_eq!(
        summary(interpreter.call::<i32>("depth", (-1,), &mut output)),
        "E0503 59: calls are nested past the limit of 100000"
    );
    assert_eq!(
        summary(interpreter.call::<i32>("depth", (), &mut output)),
        "E0304 0: `depth` takes 1 argument, but 0 were given"
    );
    assert_eq!(
        interpreter.call::<i32>("dpeth", (), &mut output).unwrap_err().reports()[0].help(),
        Some("did you mean `depth`?")
    );
    assert_eq!(interpreter.call::<Value>("leave", (3,), &mut output).unwrap(), Value::Exited(3));
    assert_eq!(summary(interpreter.call::<()>("leave", (3,), &mut output)), "E0314 0: the script exited with status 3");
    assert_eq!(interpreter.call::<i32>("abs", (-2,), &mut output).unwrap(), 2);
    let mut other = in_word("u8");
    other.set("n", 255).unwrap();
    assert_eq!(other.execute::<i32>(&step, &mut output).unwrap(), 0);
}

#[test]
fn interpreters_on_small_threads_are_stopped_one_at_a_time() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Options, Value, Diagnostic, Error, Stopper)>();
    let (sender, stoppers) = std::sync::mpsc::channel();
    let threads = [64 << 10, 2 << 20].map(|stack_size| {
        let sender = sender.clone();
        let work = move || {
            let mut interpreter = in_word("i32");
            let stopper = interpreter.stopper();
            interpreter.register("begun", move || sender.send(stopper.clone()).is_ok());
            let stopped = interpreter.eval::<()>(
                "test",
                "kept = 7; begun(); while true { try { while true { } } catch { } }",
                &mut sink(),
            );
            (
                stopped.unwrap_err().is_stopped(),
                eval::<i32>(&mut interpreter, "fn f(n) { if n == 0 { kept } else { f(n - 1) } }; f(50000)"),
            )
        };
        std::thread::Builder::new().stack_size(stack_size).spawn(work).unwrap()
    });
    stoppers.iter().take(2).for_each(|stopper| stopper.stop());
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [(true, 7); 2]);
}

#[test]
fn modules_and_grammars_come_from_memory_when_files_are_denied() {
    let mut interpreter = with(|options| options.files = FileAccess::Denied);
    interpreter.add_module("lib/a.ntl", "import \"../b.ntl\"; N = b.N + 1");
    interpreter.add_module("b.ntl", "N = 1");
    interpreter.add_module("half.pest", "/// @in prefix_op\n/// @means $right / 2\nhalf = { \"½\" }");
    assert_eq!(eval::<i32>(&mut interpreter, "import \"lib/a.ntl\"; a.N"), 2);
    interpreter.add_module("b.ntl", "N = 10");
    assert_eq!(eval::<i32>(&mut interpreter, "syntax \"half.pest\"; import \"b.ntl\"; ½b.N"), 5);
    assert!(failure(&mut interpreter, "import \"Cargo.toml\" as c").starts_with("E0317"));
    assert!(summary(interpreter.add_grammar("g.pest", "a = {")).starts_with("E0601"));
    assert!(summary(with(|options| options.language = Language::Cell).add_grammar("g.pest", "")).starts_with("E0004"));
}

#[test]
fn miette_shows_every_diagnostic_on_its_source() {
    let error = in_word("i32").compile("two.ntl", "x = 0b2\n\n\ny = (1").unwrap_err();
    let mut drawn = String::new();
    miette::GraphicalReportHandler::new_themed(miette::GraphicalTheme::unicode_nocolor())
        .render_report(&mut drawn, &error)
        .unwrap();
    assert!(["E0107", "1 │ x = 0b2", "E0102", "4 │ y = (1"].iter().all(|part| drawn.contains(part)), "{drawn}");
}

/// Each iteration leaves dead code behind, whose ids later iterations reuse.
#[test]
fn reachable_code_survives_any_number_of_later_runs() {
    let mut interpreter = in_word("i32");
    interpreter
        .add_grammar(
            "swap.pest",
            "/// @in statement\n/// @means var t = $1; $1 = $2; $2 = t\nswap = { \"swap\" ~ name ~ name }",
        )
        .unwrap();
    interpreter.add_module("m.ntl", "fn Pair(left, right) { this }");
    eval::<()>(&mut interpreter, "fn y_of(o) { o.y }; kept = []; caught = try { 1 / 0 } catch e { e }");
    let script = interpreter.compile("held", "\"held {y_of(last)}\"").unwrap();
    for iteration in 0..3000 {
        let padding = (0..iteration % 5).map(|field| format!("var p{iteration}_{field} = 0; ")).collect::<String>();
        let source = format!(
            "import \"m.ntl\"; fn Made() {{ {padding}var y = \"text {iteration}\"; this }}; last = Made(); a = 1; b = {iteration}; swap a b
            if a % 500 == 0 {{ push(kept, m.Pair(fn() {{ \"closure {iteration}\" }}, last)) }}"
        );
        eval::<()>(&mut interpreter, &source);
        assert_eq!(interpreter.execute::<String>(&script, &mut sink()).unwrap(), format!("held text {iteration}"));
        assert!(failure(&mut interpreter, &format!("unknown{iteration}")).ends_with(&format!("unknown{iteration}")));
    }
    assert_eq!(
        eval::<Vec<String>>(&mut interpreter, "[kept[1].left(), kept[5].right.y]"),
        ["closure 500", "text 2500"]
    );
    assert_eq!(failure(&mut interpreter, "fail(caught)"), "E0305 51: division by zero");
}

#[test]
fn host_globals_survive_a_panic_a_narrow_integer_type_and_a_stop() {
    let mut interpreter = Interpreter::new(&Options::default());
    interpreter.register("broken", || -> i32 { panic!("no device") });
    interpreter.set("address", 0x1234).unwrap();
    interpreter.set("bytes", [1, 2, 300]).unwrap();
    assert!(failure(&mut interpreter, "broken()").ends_with("the function panicked: no device"));
    assert!(failure(&mut interpreter, "word u8\n1").ends_with("which `address` does not fit"));
    interpreter.stopper().stop();
    assert_eq!(interpreter.get::<Vec<i32>>("bytes").unwrap(), [1, 2, 300]);
    assert!(interpreter.eval::<i32>("t", "address", &mut sink()).unwrap_err().is_stopped());
    interpreter.stopper().stop();
    interpreter.stopper().withdraw();
    assert_eq!(eval::<i32>(&mut interpreter, "address"), 0x1234);
}
