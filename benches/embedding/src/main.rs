//! Times calls between Rust and a script, beside Rhai's, and watches memory over many runs.

use std::io::sink;
use std::time::Instant;

use ntlang::{Error, Integers, Interpreter, Options};

const CALLS: i64 = 1_000_000;
const RUNS: usize = 1_000_000;

/// The median of five rounds, for each call.
fn nanoseconds(mut calls: impl FnMut() -> i64) -> f64 {
    let mut rounds = [(); 5].map(|()| {
        let start = Instant::now();
        assert_eq!(calls(), CALLS * (CALLS - 1) / 2);
        start.elapsed()
    });
    rounds.sort();
    rounds[2].as_nanos() as f64 / CALLS as f64
}

fn peak_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0 / 1e6
}

fn main() -> Result<(), Error> {
    let mut options = Options::default();
    options.integers = Integers::signed(64);
    let (mut ours, mut rhai) = (Interpreter::new(&options), rhai::Engine::new());
    ours.register("host_add", |a: i64, b: i64| a + b);
    rhai.register_fn("host_add", |a: i64, b: i64| a + b);
    let source = "fn add(a, b) { a + b }\nfn total(n) { let sum = 0; for i in 0..n { sum = host_add(sum, i); }\nsum }";
    ours.eval::<()>("bench", &source.replace("let", "var"), &mut sink())?;
    let (tree, mut scope) = (rhai.compile(source).unwrap(), rhai::Scope::new());

    println!("| Rust to a script and back | ntlang (ns) | Rhai (ns) |\n| --- | ---: | ---: |");
    let inward = [
        nanoseconds(|| (0..CALLS).fold(0, |sum, i| ours.call("add", (sum, i), &mut sink()).unwrap())),
        nanoseconds(|| (0..CALLS).fold(0, |sum: i64, i| rhai.call_fn(&mut scope, &tree, "add", (sum, i)).unwrap())),
    ];
    println!("| Rust calls a script's function | {:.0} | {:.0} |", inward[0], inward[1]);
    let outward = [
        nanoseconds(|| ours.call("total", (CALLS,), &mut sink()).unwrap()),
        nanoseconds(|| rhai.call_fn(&mut scope, &tree, "total", (CALLS,)).unwrap()),
    ];
    println!("| A script's loop calls Rust | {:.0} | {:.0} |", outward[0], outward[1]);

    let start = Instant::now();
    for run in 0..RUNS {
        let text = match run % 5 {
            0 => format!("x = {run} * 2"),
            1 => format!("label = \"run {run}\""),
            2 => format!("fn f(a{run}) {{ fn() {{ a{run} + {run} }} }}; g = f(1)"),
            3 => format!("fn Box() {{ var field{run} = [{run}]; this }}; last = Box()"),
            _ => format!("unknown{run} + 1"),
        };
        assert_eq!(ours.run("text", &text, &mut sink()).is_ok(), run % 5 < 4);
    }
    println!("\n| Different small texts | Time (s) | Peak (MB) |\n| --- | ---: | ---: |");
    println!("| a million, a fifth of them wrong | {:.1} | {:.1} |", start.elapsed().as_secs_f64(), peak_megabytes());
    Ok(())
}
