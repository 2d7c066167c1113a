//! Checks of the manual and the examples that need the engine's internals.

use super::cases::{plain_examples, project, read, suggested_arguments};
use super::{MODES, evaluate_as, options_for};
use crate::session::Session;
use crate::{Language, Options};

#[test]
fn examples_give_the_same_output_in_every_mode() {
    for path in plain_examples() {
        let arguments = suggested_arguments(&path).iter().map(|word| word.replace("data/", "examples/data/")).collect();
        let options = Options { arguments, ..options_for(Language::of_path(&path)) };
        for mode in MODES {
            let (output, diagnostics) = evaluate_as(path.to_str().unwrap(), &[], &options, &read(&path), mode);
            assert_eq!(
                (output.replace("examples/", ""), diagnostics.len()),
                (read(path.with_extension("out")), 0),
                "{}",
                path.display()
            );
        }
    }
}

#[test]
fn every_builtin_is_in_its_table() {
    for (language, page) in [(Language::NtLang, &["builtins", "modules", "grammars"][..]), (Language::Cell, &["cell"])]
    {
        let options = options_for(language);
        let page: String = page.iter().map(|name| read(project(&format!("docs/{name}.md")))).collect();
        for builtin in Session::new(&options).library.builtins.iter().filter(|builtin| !builtin.name.contains(' ')) {
            let row = format!("| `{}` | {} |", builtin.signature(), builtin.doc);
            assert!(page.contains(&row), "missing: {row}");
        }
    }
}

#[test]
fn every_member_of_a_module_is_in_an_example() {
    let page = read(project("docs/modules.md")) + &read(project("docs/grammars.md"));
    let examples: String = page.split("```").skip(1).step_by(2).collect();
    // The members that work only in a grammar file are shown in grammars.
    let grammars = ["examples/languages/lox.pest", "tests/it/languages.rs"].map(|path| read(project(path))).concat();
    for member in Session::new(&Options::default()).library.modules.iter().flat_map(|module| module.members) {
        assert!(examples.contains(member.name) || grammars.contains(member.name), "{}", member.name);
    }
}
