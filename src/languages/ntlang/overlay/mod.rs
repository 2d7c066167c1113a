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
mod labels;
mod language;
mod layers;
mod meanings;
mod operators;
mod settings;
mod shape;
mod templates;
mod warnings;
mod wording;

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::grammar::{Edited, GRAMMAR, NtLang};
use super::role::{LABEL_MARK, PROGRAM};
use super::syntax_tree;
use crate::ast;
use crate::diagnostics::{Code, Diag, KeywordSpellings};
use crate::frontend::{Editable, Extras, FrontEnd, Heading, Request, SyntaxTree};
use crate::ir::Name;
use crate::parse::grammar::Grammar;
use crate::parse::loaded::{Loaded, Reporting, grammar_tokens};
use crate::parse::precedence::Precedence;
use crate::program::Program;
use crate::source::{Patch, SourceFile};
use directives::{Mention, Reader};
use layers::{Defined, Layers};
use settings::Settings;
use templates::{Compiler, Purpose};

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

    fn format(&self, file: &SourceFile, parsed: &SourceFile) -> Result<Patch, Vec<Diag>> {
        super::formatter::format(self, file, parsed)
    }

    fn extensions_of(&self, grammar: &SourceFile) -> Vec<String> {
        // The file need not parse, so that its mistakes are reported when a program needs it.
        let comments =
            grammar_tokens(&grammar.text).into_iter().filter(|token| grammar.text[token.range()].starts_with("//!"));
        let docs = Vec::from_iter(comments.map(|token| grammar.span(token.start + "//!".len()..token.end)));
        let mut settings = Settings::default();
        Reader { file: grammar, unknown: Code::BadDirective, diags: &mut Vec::new() }
            .read_settings(&docs, &mut settings);
        settings.extensions
    }

    fn syntax_tree(&self, file: &SourceFile) -> Option<SyntaxTree> {
        syntax_tree::build(self, file)
    }

    fn lower_checks(&self, request: Request) -> [ast::Expr; 2] {
        self.checks_as_code(request)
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
    if diags.iter().all(|diag| !diag.is_error()) {
        return Ok(());
    }
    // A warning that has a fix is a slip, which may be the cause of the errors.
    Err(diags.extract_if(.., |diag| diag.is_error() || !diag.suggestions.is_empty()).collect())
}

fn load(files: Vec<Arc<SourceFile>>, precedence: Precedence, program: &mut Program) -> Result<NtLang, Vec<Diag>> {
    let full = || vec![Diag::new(Code::SourceLimit, "there is no room for more source").help("start ntlang again")];
    let built_in = program.sources.add_once("<built-in grammar>", GRAMMAR).ok_or_else(full)?;
    let mut layers = Layers::new(&built_in, &files)?;
    layers.diags.extend(layers.missing_rule(files.last().unwrap_or(&built_in).span(0..0)));
    layers.diags.extend(layers.missing_item());
    let own_words = layers.mark_tokens();
    let mut bindings = layers.add_tiers();
    layers.apply_in_directives();
    let table = layers.add_precedence_table();
    bindings.extend(table.iter().map(|(name, &(_, binding))| (name.clone(), binding)));
    stop_at_errors(&mut layers.diags)?;
    if layers.settings.language.is_some() {
        layers.take_tokens_from_literals();
        layers.infer_wrappers();
    }
    layers.add_labels();
    let operators = layers.prefer_longest();
    if layers.is_whole_language() {
        layers.wrap_item();
        layers.take_comments_from_trivia();
    }
    layers.prune();
    let loaded = compile_rules(&layers, files.is_empty())?;

    let mut plain = NtLang::built_in(Precedence::Tiers);
    let exports = layers.settings.exports.iter().flatten();
    plain.exported_as = exports.rev().map(|((name, _), alias)| (name.clone(), alias.clone())).collect();
    let (plain, namespace) = (Rc::new(plain), program.new_namespace());
    let mut compiler =
        Compiler { layers: &layers, plain: &plain, program, namespace, free_names: Vec::new(), diags: Vec::new() };
    let [mut templates, mut checks] = [Purpose::Meaning, Purpose::Check].map(|purpose| compiler.all(purpose));
    let Compiler { free_names, mut diags, .. } = compiler;
    diags.extend([layers.meaningless_pairs(&templates), layers.accidental_replacements()].concat());
    diags.extend(layers.diags.iter().cloned());
    stop_at_errors(&mut diags)?;

    let numbered = || (1..).zip(layers.rules.keys().map(String::as_str));
    let checks =
        numbered().filter_map(|(number, name)| Some((number, checks.remove(name)?))).collect::<IndexMap<_, _>>();
    let settings = &layers.settings;
    let mut in_library = |(name, span): &Mention| Name { symbol: program.intern_in(namespace, name), span: *span };
    let extras = Extras {
        files,
        libraries: settings
            .libraries
            .iter()
            .map(|code| Arc::new(code.stand_in(code.whole(), code.text.clone())))
            .collect(),
        plain: plain.clone(),
        namespace,
        scripts_see_builtins: !settings.hides_builtins && settings.exports.is_none(),
        is_whole_language: layers.is_whole_language(),
        language: settings.language.clone().map(|(name, _)| name),
        exports: (settings.exports.as_ref())
            .map(|all| all.iter().map(|(name, alias)| (in_library(name), alias.clone())).collect()),
        hooks: settings.hooks.iter().map(|(hook, function)| (*hook, in_library(function))).collect(),
        word: settings.word,
        scoping: settings.scoping,
        has_tail_calls: settings.has_tail_calls,
        ignores_case: settings.ignores_case,
        has_checks: !checks.is_empty(),
        free_names,
        warnings: diags,
    };
    let called = |Defined { rule, directives, .. }: &Defined| Some((rule.name.clone(), directives.called.clone()?));
    let edited = Edited {
        templates: numbered().filter_map(|(number, name)| Some((number, templates.remove(name)?))).collect(),
        bindings: numbered().filter_map(|(number, name)| Some((number, *bindings.get(name)?))).collect(),
        fixities: numbered().filter_map(|(number, name)| Some((number, table.get(name)?.0))).collect(),
        called: layers.rules.values().filter_map(called).collect(),
        respelt: layers.respelt_keywords(&plain.keyword_rules()),
        loaded,
        plain,
        checks,
        own_words,
        operators,
        extras,
    };
    Ok(NtLang::edited(edited, |name| layers.role(name), precedence))
}

/// Makes the rules ready to match. `is_built_in` says that no file lies over them.
fn compile_rules(layers: &Layers, is_built_in: bool) -> Result<Loaded, Vec<Diag>> {
    let reporting = |name: &str| match name {
        _ if layers.rules[name].directives.called.is_some() => Reporting::ByOwnName,
        // "Expected an item" would tell a new language's users nothing.
        PROGRAM | "item" if layers.is_whole_language() => Reporting::Transparent,
        _ if name.starts_with(LABEL_MARK) => Reporting::Transparent,
        _ => Reporting::Usual,
    };
    let mut loaded = Loaded::new(layers.rules.values().map(|defined| defined.rule.clone()).collect(), reporting)?;
    if is_built_in {
        loaded.trust();
        if !has_directives() {
            loaded.pair_with_compiled();
        }
    }
    Ok(loaded)
}
