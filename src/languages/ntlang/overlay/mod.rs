//! Builds a language from the built-in grammar and the overlay files that extend it.
//!
//! An overlay adds pest rules, and directives say where each rule goes and what it means:
//!
//! ```text
//! /// @in statement
//! /// @means var n = 0; while n < 2 { $1; n += 1 }
//! twice = { "twice" ~ block }
//! ```
//!
//! `@in` makes `twice` an alternative of `statement`. `@means` is a template, which the lowering expands with the
//! block in place of `$1`. Templates are hygienic: each expansion declares its variables in a fresh namespace. So in
//! `n = 5; twice { print(n) }` the block reads the script's `n`, not the counter, and prints 5 twice.

mod directives;
mod editions;
mod layers;
mod meanings;
mod operators;
mod shape;
mod templates;
mod warnings;
mod wording;

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use super::grammar::{Edited, GRAMMAR, NtLang};
use super::role::{PROGRAM, Tier};
use crate::diagnostics::{Code, Diag, KeywordSpellings};
use crate::frontend::{Editable, Extras, FrontEnd, Heading};
use crate::parse::grammar::Grammar;
use crate::parse::loaded::Loaded;
use crate::parse::precedence::Precedence;
use crate::program::Program;
use crate::source::SourceFile;
use layers::Layers;
use templates::Compiler;

/// The source size from which the loaded grammar's faster matcher repays the few milliseconds that loading takes.
const MIN_BYTES_FOR_LOADED_MATCHER: usize = 64 << 10;

/// Whether the built-in grammar has directives, which the compiled parser cannot apply.
fn has_directives() -> bool {
    ["/// @", "//! @library", "//! @no_builtins"].iter().any(|directive| GRAMMAR.contains(directive))
}

impl Editable for NtLang {
    fn is_better_loaded(&self, bytes: usize) -> bool {
        self.edited.is_none() && (bytes > MIN_BYTES_FOR_LOADED_MATCHER || has_directives())
    }

    fn heading(&self, file: &SourceFile) -> Option<Heading> {
        self.read_heading(file)
    }

    fn overlaid(&self, files: &[Arc<SourceFile>], program: &mut Program) -> Result<Rc<dyn FrontEnd>, Vec<Diag>> {
        let files = [self.extras().map_or(&[][..], |extras| &extras.files), files].concat();
        Ok(Rc::new(load(files, self.precedence, program)?))
    }

    fn restate(&self, diag: &mut Diag) {
        if self.is_user_defined() {
            wording::drop_ntlang_help(diag);
        }
    }

    fn keyword_spellings(&self) -> Option<&KeywordSpellings> {
        self.edited.as_ref().map(|edited| &edited.respelt)
    }
}

/// Fails if `diags` has errors. Each stage of loading relies on the earlier ones, so loading stops at the first that
/// fails.
fn stop_at_errors(diags: &mut Vec<Diag>) -> Result<(), Vec<Diag>> {
    let errors: Vec<_> = diags.extract_if(.., |diag| diag.is_error()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn load(files: Vec<Arc<SourceFile>>, precedence: Precedence, program: &mut Program) -> Result<NtLang, Vec<Diag>> {
    let full = || vec![Diag::new(Code::SourceLimit, "there is no room for more source").help("start ntlang again")];
    let built_in = program.sources.add_once("<built-in grammar>", GRAMMAR).ok_or_else(full)?;
    let mut layers = Layers::new(&built_in, &files)?;
    layers.diags.extend(layers.missing_rule(files.last().unwrap_or(&built_in).span(0..0)));
    let own_words = layers.mark_tokens();
    let bindings = layers.add_tiers();
    layers.apply_in_directives();
    stop_at_errors(&mut layers.diags)?;
    let operators = layers.prefer_longest();
    if layers.is_whole_language() {
        layers.wrap_item();
        layers.take_comments_from_trivia();
    }
    layers.prune();
    // "Expected an item" would tell a new language's users nothing.
    let hidden_from_errors: &[&str] = if layers.is_whole_language() { &[PROGRAM, "item"] } else { &[] };
    let mut loaded =
        Loaded::new(layers.rules.values().map(|defined| defined.rule.clone()).collect(), hidden_from_errors)?;
    if files.is_empty() {
        loaded.trust();
        if !has_directives() {
            loaded.pair_with_compiled();
        }
    }
    layers.diags.extend([layers.meaningless_pairs(), layers.accidental_replacements()].concat());

    let plain = Rc::new(NtLang::built_in(Precedence::Tiers));
    let namespace = program.new_namespace();
    let mut compiler =
        Compiler { layers: &layers, plain: &plain, program, namespace, free_names: Vec::new(), diags: Vec::new() };
    let mut tiers: HashMap<&str, Vec<Tier>> = HashMap::default();
    for (rule, tier) in layers.operators() {
        tiers.entry(&rule.name).or_default().push(tier);
    }
    let numbered = || (1..).zip(layers.rules.values());
    let templates = numbered().filter_map(|(number, defined)| {
        let tiers = tiers.get(defined.rule.name.as_str()).map_or(&[][..], Vec::as_slice);
        Some((number, compiler.template(defined, defined.directives.means.as_ref()?, tiers)))
    });
    let templates = templates.collect();
    let bindings =
        numbered().filter_map(|(number, defined)| Some((number, *bindings.get(&defined.rule.name)?))).collect();
    let Compiler { free_names, mut diags, .. } = compiler;
    diags.append(&mut layers.diags);
    stop_at_errors(&mut diags)?;

    let libraries = layers.libraries.clone();
    let scripts_see_builtins = !layers.hides_builtins;
    let extras = Extras {
        files,
        libraries,
        plain: plain.clone(),
        namespace,
        scripts_see_builtins,
        is_whole_language: layers.is_whole_language(),
        free_names,
        warnings: diags,
    };
    let respelt = layers.respelt_keywords(&plain.keyword_rules());
    let edited = Edited { loaded, plain, templates, bindings, own_words, operators, respelt, extras };
    Ok(NtLang::edited(edited, |name| layers.role(name), precedence))
}
