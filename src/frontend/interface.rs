//! What the rest of the interpreter asks of a language's syntax.

use std::rc::Rc;
use std::sync::Arc;

use super::driver::{self, Completeness, Lowered};
use super::syntax_tree::SyntaxTree;
use crate::arithmetic::Integers;
use crate::ast::{self, Scoping};
use crate::diagnostics::{Diag, KeywordSpellings};
use crate::host::Interrupt;
use crate::ids::Namespace;
use crate::ir::Name;
use crate::parse::expectations::Spellings;
use crate::parse::grammar::RecoveryStyle;
use crate::parse::tokens::{self, Token, TokenKind};
use crate::program::{Hook, Program};
use crate::source::{Patch, SourceFile, Span};
use crate::suggest::syntax::advice::SyntaxHints;

/// What a file is lowered into, and how.
pub struct Request<'a> {
    pub program: &'a mut Program,
    pub interrupt: &'a Interrupt,
    pub word: WordRule,
    /// The namespace of the file's names.
    pub namespace: Namespace,
}

#[derive(Clone, Copy)]
pub enum WordRule {
    /// This word, unless the file states its own.
    Unless(Integers),
    /// This word, whatever the file states.
    Always(Integers),
}

/// One of pest's pairs, for people who are editing a grammar.
pub struct PairView {
    pub rule: String,
    pub span: Span,
    pub depth: usize,
}

/// A grammar and its lowering.
pub trait FrontEnd: Views {
    fn lower(&self, file: &SourceFile, request: Request) -> Lowered;

    fn editable(&self) -> Option<&dyn Editable> {
        None
    }

    /// The libraries and other extras of the grammar files in use. `None` for a built-in grammar.
    fn extras(&self) -> Option<&Extras> {
        None
    }
}

/// A grammar that users may lay their own over.
pub trait Editable {
    /// Whether a source of this size parses faster with the grammar loaded at run time than with the compiled one.
    fn is_better_loaded(&self, bytes: usize) -> bool;

    /// The `syntax` statements that a file starts with. `None` if it has none.
    fn heading(&self, file: &SourceFile) -> Option<Heading>;

    fn overlaid(&self, files: &[Arc<SourceFile>], program: &mut Program) -> Result<Rc<dyn FrontEnd>, Vec<Diag>>;

    /// The changes that put a file in the standard style. `parsed` is the file as [`Heading::rest`] has it.
    fn format(&self, file: &SourceFile, parsed: &SourceFile) -> Result<Patch, Vec<Diag>>;

    /// The endings of the files that a grammar file says it is for, without their dots.
    fn extensions_of(&self, grammar: &SourceFile) -> Vec<String>;

    /// `None` if the file has a syntax error.
    fn syntax_tree(&self, file: &SourceFile) -> Option<SyntaxTree>;

    /// The code of the grammar's checks: a statement to run once, and one to run for each [`super::Checking`].
    fn lower_checks(&self, request: Request) -> [ast::Expr; 2];

    /// Replaces help that does not suit this grammar.
    fn restate(&self, diag: &mut Diag);

    fn keyword_spellings(&self) -> Option<&KeywordSpellings>;
}

pub struct Heading {
    /// The paths, and where each is written.
    pub grammars: Vec<(String, Span)>,
    /// The file, with what those grammars need not know blanked out.
    pub rest: SourceFile,
}

/// What a stack of grammar files has besides syntax.
pub struct Extras {
    /// The grammar files, lowest first.
    pub files: Vec<Arc<SourceFile>>,
    /// The code that runs before a script. `plain` reads it, and all of it shares `namespace`.
    pub libraries: Vec<Arc<SourceFile>>,
    pub plain: Rc<dyn FrontEnd>,
    pub namespace: Namespace,
    pub scripts_see_builtins: bool,
    /// Whether the grammar replaces the language, and does not just add to it.
    pub is_whole_language: bool,
    /// The name that `@language` gives. A language with a name hides its library and its templates from its users.
    pub language: Option<String>,
    /// The names of the library that scripts see, and what they call each. With `None`, they see them all.
    pub exports: Option<Vec<(Name, String)>>,
    pub hooks: Vec<(Hook, Name)>,
    /// The word that `@word` chooses, and where.
    pub word: Option<(Integers, Span)>,
    pub scoping: Scoping,
    pub has_tail_calls: bool,
    /// Whether a program's names are read as if they were in lower case.
    pub ignores_case: bool,
    pub has_checks: bool,
    /// The names that templates expect of the libraries and the built-ins.
    pub free_names: Vec<Name>,
    pub warnings: Vec<Diag>,
}

/// What any grammar can say about a text without lowering it.
pub trait Views {
    /// Splits a text into tokens. In a language where a newline ends nothing, it counts as a space.
    fn tokens(&self, text: &str) -> Vec<Token>;

    /// See [`tokens::code_tokens`].
    fn code_tokens(&self, text: &str) -> Vec<Token>;

    /// The text of the `.pest` file.
    fn grammar(&self) -> &str;

    /// The parse tree, parents first.
    fn pairs(&self, file: &SourceFile) -> Vec<PairView>;

    fn completeness(&self, text: &str) -> Completeness;

    /// The words that the grammar spells out.
    fn keywords(&self) -> Vec<String>;
}

impl<G: SyntaxHints> Views for G {
    fn tokens(&self, text: &str) -> Vec<Token> {
        let mut tokens: Vec<Token> = tokens::split(self, text, 0).collect();
        if G::RECOVERY != RecoveryStyle::Lines {
            let newlines = tokens.iter_mut().filter(|token| token.kind == TokenKind::Newline);
            newlines.for_each(|token| token.kind = TokenKind::Space);
        }
        tokens
    }

    fn code_tokens(&self, text: &str) -> Vec<Token> {
        tokens::code_tokens(self, text)
    }

    fn grammar(&self) -> &str {
        self.text()
    }

    fn pairs(&self, file: &SourceFile) -> Vec<PairView> {
        let mut pairs = Vec::new();
        driver::parse_items(self, file, &Interrupt::default(), |tree| {
            // An item that recovery has changed or moved is not where its pairs say.
            if file.text[file.range(tree.root().span())] != *tree.root().text() {
                return Ok(());
            }
            pairs.extend(tree.root().descendants().map(|(node, depth)| PairView {
                rule: self.rule_name(node.rule()),
                span: node.span(),
                depth,
            }));
            Ok(())
        });
        pairs
    }

    fn completeness(&self, text: &str) -> Completeness {
        driver::completeness(self, text)
    }

    fn keywords(&self) -> Vec<String> {
        Spellings::new(self).terminals.words
    }
}
