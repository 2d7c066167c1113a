//! Backward compatibility: grammar files that released versions wrote or shipped keep their meaning.

use crate::common::{files, ntlang, project, read};

#[test]
fn the_printed_grammar_of_format_2_runs_the_scripts_of_its_time() {
    let grammar = "tests/stored/grammar-2.pest";
    for script in files("tests/stored/overlays-2/extensions", &["ntl"]) {
        let run = ntlang(&["--grammar", grammar, script.to_str().unwrap()]);
        assert_eq!(run.ok(), read(script.with_extension("out")), "{}", script.display());
    }
}

#[test]
fn the_overlays_of_format_2_give_the_same_output() {
    for script in files("tests/stored/overlays-2/extensions", &["ntl"]) {
        let run = ntlang(&[script.to_str().unwrap()]);
        assert_eq!(run.ok(), read(script.with_extension("out")), "{}", script.display());
    }
}

#[test]
fn the_whole_languages_of_format_2_give_the_same_output() {
    for (extension, grammar) in [("letrec", "letrec.pest"), ("pas", "pascalet.pest")] {
        let grammar = project("tests/stored/overlays-2/languages").join(grammar);
        for program in files("tests/stored/overlays-2/languages", &[extension]) {
            let run = ntlang(&["--grammar", grammar.to_str().unwrap(), program.to_str().unwrap()]);
            assert_eq!(run.ok(), read(program.with_extension("out")), "{}", program.display());
        }
    }
}
