//! Lowers NTLang to the shared tree, going by the names of the rules.
//!
//! An edited grammar can give a rule any shape, so nothing here assumes one: a pair that is not
//! as expected becomes a diagnostic that points into the grammar.

mod bits;
mod calls;
mod checks;
mod destructuring;
mod expansion;
mod expressions;
mod heading;
mod imports;
mod indexing;
mod layouts;
mod margins;
mod numbers;
mod offsets;
mod operators;
mod patterns;
mod scoping;
mod statements;
mod strings;

use foldhash::HashMap;

pub use numbers::integer_literal;
pub use operators::Operator;

use super::grammar::NtLang;
use super::role::{CALL_PREFIX, Role, Tag};
use crate::arithmetic::Integers;
use crate::ast::{Expr, Kind, Literal};
use crate::diagnostics::{Code, Diag};
use crate::frontend::{Editable, Extras, FrontEnd, Lowered, Request, WordRule, driver};
use crate::ids::Namespace;
use crate::parse::tree;
use crate::program::Program;
use crate::source::{SourceFile, Span};
use expansion::{Author, COPIED_PER_BYTE, MAX_COPIED};

impl FrontEnd for NtLang {
    fn lower(&self, file: &SourceFile, Request { program, interrupt, word, namespace }: Request) -> Lowered {
        let mut lowering = Lowering::new(self, program, namespace, word);
        lowering.copies_left += file.text.len() * COPIED_PER_BYTE;
        lowering.stated_word = self.extras().and_then(|extras| extras.word);
        let mut statements = Vec::new();
        let mut parsed = driver::parse_items(self, file, interrupt, |tree| lowering.item(tree.root(), &mut statements));
        if let Some(extras) = self.extras() {
            scoping::apply(extras.scoping, &mut statements, lowering.program, namespace, extras.namespace);
        }
        heading::drop_errors_after_failed_syntax(&mut parsed.diags, file, self);
        parsed.diags.append(&mut lowering.warnings);
        Lowered { statements, word: lowering.stated_word, ..parsed }
    }

    fn editable(&self) -> Option<&dyn Editable> {
        Some(self)
    }

    fn extras(&self) -> Option<&Extras> {
        Some(&self.edited.as_ref()?.extras)
    }
}

pub type Node<'t> = tree::Node<'t, Tag>;

/// A pair whose shape the lowering does not know, because a grammar has changed its rule.
pub struct UnknownShape(Tag, Span);

pub type Lower<T> = Result<T, UnknownShape>;

pub struct Lowering<'a> {
    language: &'a NtLang,
    program: &'a mut Program,
    namespace: Namespace,
    word_rule: WordRule,
    stated_word: Option<(Integers, Span)>,
    /// Whether a statement has been read, after which the word cannot be chosen.
    has_begun: bool,
    /// Whether a field has been too wide for the word. One error says so for them all.
    needs_big: bool,
    diags: Vec<Diag>,
    warnings: Vec<Diag>,
    author: Author<'a>,
    /// How many more nodes the holes of templates may copy.
    copies_left: usize,
    /// The size in bytes of each `layout` and `bits` so far that has a fixed one, by name.
    fixed_sizes: HashMap<String, usize>,
}

impl<'a> Lowering<'a> {
    fn new(language: &'a NtLang, program: &'a mut Program, namespace: Namespace, word_rule: WordRule) -> Self {
        let (stated_word, has_begun, diags, warnings) = Default::default();
        Self {
            language,
            program,
            namespace,
            word_rule,
            stated_word,
            has_begun,
            needs_big: false,
            diags,
            warnings,
            author: Author::User,
            copies_left: MAX_COPIED,
            fixed_sizes: HashMap::default(),
        }
    }

    fn item(&mut self, item: Node, statements: &mut Vec<Expr>) -> Result<(), Vec<Diag>> {
        let lowered = match item.parts().next().map(Node::unwrapped) {
            Some(heading) if heading.role() == Role::WordChoice && !self.has_begun => {
                self.word_choice(heading).map(|()| Vec::new())
            }
            Some(import) if import.role() == Role::Import => self.import(import).map(|import| vec![import]),
            Some(test) if test.role() == Role::TestDefinition => self.test_definition(test).map(|test| vec![test]),
            _ => self.statements(item),
        };
        self.has_begun = true;
        match (lowered, std::mem::take(&mut self.diags)) {
            (Ok(lowered), diags) => {
                statements.extend(lowered);
                if diags.is_empty() { Ok(()) } else { Err(diags) }
            }
            (Err(unknown_shape), _) => Err(vec![unknown_shape.into_diag(self.language)]),
        }
    }

    /// The word that literals are read in.
    pub fn word(&self) -> Integers {
        match (self.word_rule, self.stated_word) {
            (WordRule::Unless(_), Some((stated, _))) => stated,
            (WordRule::Unless(word) | WordRule::Always(word), _) => word,
        }
    }

    /// A call of a built-in, whatever the script has done with its name.
    pub fn library_call(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        Expr::call(Kind::Variable(self.program.intern_in(Namespace::LIBRARY, name)).at(span), arguments, span)
    }

    /// Records an error in the script, and returns a placeholder for the broken part.
    pub fn reject(&mut self, diag: Diag) -> Expr {
        let stand_in = Literal::None.at(diag.span().unwrap_or_default());
        self.diags.push(diag);
        stand_in
    }

    /// The call that a `call_NAME` rule stands for.
    pub fn named_call(&mut self, rule: Node, arguments: Vec<Expr>) -> Expr {
        let name = self.language.name(rule.rule());
        let function = self.program.intern_in(self.namespace, name.strip_prefix(CALL_PREFIX).unwrap_or(name));
        let span = arguments.iter().fold(rule.span(), |span, argument| span.to(argument.span));
        Expr::call(Kind::Variable(function).at(rule.span()), arguments, span)
    }
}

impl UnknownShape {
    fn into_diag(self, language: &NtLang) -> Diag {
        let UnknownShape(rule, matched) = self;
        let name = language.name(rule);
        let definition = language.edited.as_ref().and_then(|edited| edited.loaded.definition(name));
        Diag::new(Code::UnknownRule, format!("the grammar uses `{name}` in a way that the lowering does not know"))
            .label_if(definition, "defined here")
            .label(matched, "it matched this")
            .help("compare this rule, and the rules that use it, with the output of `ntlang grammar`")
    }
}

impl<'t> Node<'t> {
    pub fn role(self) -> Role {
        self.rule().role
    }

    /// The children that carry meaning, which leaves out punctuation and keywords.
    pub fn parts(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.children_through(|tag| tag.role == Role::Label).filter(|child| child.role().is_part())
    }

    /// What a `statement` pair holds, or any other pair itself.
    pub fn unwrapped(self) -> Node<'t> {
        self.only().ok().filter(|_| self.role() == Role::Statement).unwrap_or(self)
    }

    /// The name that this pair is, if it holds nothing else.
    pub fn lone_name(self) -> Option<Node<'t>> {
        use Role::*;
        let wraps = |node: &Node| matches!(node.role(), Statement | ExpressionStatement | Expression | Primary | Entry);
        let inner = std::iter::successors(Some(self), |node| node.only().ok().filter(|_| wraps(node))).last()?;
        (inner.role() == Name).then_some(inner)
    }

    /// The parts, which must be exactly `N`.
    pub fn exactly<const N: usize>(self) -> Lower<[Node<'t>; N]> {
        let mut parts = self.parts();
        let mut found = [self; N];
        for slot in &mut found {
            *slot = parts.next().ok_or_else(|| self.unknown_shape())?;
        }
        if parts.next().is_none() { Ok(found) } else { Err(self.unknown_shape()) }
    }

    pub fn only(self) -> Lower<Node<'t>> {
        self.exactly().map(|[only]| only)
    }

    pub fn expect(self, role: Role) -> Lower<Node<'t>> {
        if self.role() == role { Ok(self) } else { Err(self.unknown_shape()) }
    }

    pub fn unknown_shape(self) -> UnknownShape {
        UnknownShape(self.rule(), self.span())
    }
}
