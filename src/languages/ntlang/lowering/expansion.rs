//! Macro expansion: a rule's parts are lowered, and then its `@means` template, with those parts in its holes.
//!
//! Expansion is hygienic. Take this rule for `swap a, b`:
//!
//! ```text
//! /// @means { var t = $1; $1 = $2; $2 = t }
//! swap = { kw_swap ~ name ~ comma ~ name }
//! ```
//!
//! In `swap t, u`, the parts keep the script's namespace. The template declares `t`, so its own `t` goes into a fresh
//! namespace, and cannot capture the script's. A name that a template uses without declaring it, such as `print`, goes
//! into the namespace of the grammar's library.
//!
//! A template is written in the built-in grammar, so it holds no other, and expansions never nest.

use foldhash::HashSet;

use super::{Lower, Lowering, Node};
use crate::arithmetic::Integers;
use crate::ast::{Expr, Kind, Literal, Name};
use crate::diagnostics::{Code, Diag, words};
use crate::frontend::WordRule;
use crate::ids::Namespace;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::role::Role;
use crate::languages::ntlang::template::{Hole, Template};
use crate::program::Program;
use crate::source::Span;
use crate::stack;

/// How many nodes the holes of one file may copy, besides so many for each byte of it.
pub const MAX_COPIED: usize = 1_000_000;
pub const COPIED_PER_BYTE: usize = 8;

/// Whose text is being lowered.
pub enum Author<'a> {
    User,
    Template(Box<Expansion<'a>>),
    /// A template on its own, which is lowered once to find its holes and names.
    TemplateScan(TemplateScan),
}

pub struct Expansion<'a> {
    template: &'a Template,
    parts: Vec<Part>,
    operands: [Part; 2],
    text: String,
    /// The namespaces for the template's free names, and for the names that it declares.
    library: Namespace,
    own: Namespace,
}

#[derive(Default)]
struct Part {
    trees: Vec<Expr>,
    /// Whether the trees are parameters or arguments, and not statements.
    is_list: bool,
    /// The last use takes the trees, and those before it copy them.
    uses_left: usize,
}

#[derive(Default)]
pub struct TemplateScan {
    pub holes: Vec<(Hole, Span)>,
    pub declared: HashSet<String>,
    pub used: Vec<Name>,
    pub diags: Vec<Diag>,
}

/// What is done with a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameRole {
    Used,
    Declared,
    Field,
}

/// Where a hole stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Among {
    Statements,
    Items,
}

impl NtLang {
    /// Lowers a template on its own. Its names go into `namespace`.
    pub fn scan_template(&self, template: &Template, program: &mut Program, namespace: Namespace) -> TemplateScan {
        let mut lowering = Lowering::new(self, program, namespace, WordRule::Always(Integers::BIG));
        lowering.author = Author::TemplateScan(TemplateScan::default());
        let unknown_shape =
            lowering.template_statements(template, None).err().map(|unknown_shape| unknown_shape.into_diag(self));
        let Author::TemplateScan(mut scan) = lowering.author else { return TemplateScan::default() };
        scan.diags.extend(lowering.diags.into_iter().chain(unknown_shape));
        scan
    }
}

impl Lowering<'_> {
    /// The statements that `node` stands for. With its operands, it covers `place`.
    pub fn expand(&mut self, node: Node, operands: [Option<Expr>; 2], place: Span) -> Lower<Vec<Expr>> {
        let language = self.language;
        let edited = language.edited.as_ref().ok_or_else(|| node.unknown_shape())?;
        let template = edited.templates.get(&node.rule().number).ok_or_else(|| node.unknown_shape())?;
        let parts =
            node.parts().enumerate().map(|(index, part)| stack::with_room(|| self.part(part, template.uses_of(index))));
        let parts = parts.collect::<Lower<Vec<_>>>()?;
        let [left, right] = operands;
        let operands = [(left, Hole::Left), (right, Hole::Right)].map(|(operand, hole)| Part {
            trees: Vec::from_iter(operand),
            is_list: false,
            uses_left: template.holes.get(&hole).copied().unwrap_or(0),
        });
        let direct = parts.iter().chain(&operands).flat_map(|part| &part.trees).map(|tree| tree.span);
        self.program.expansions.extend(direct.chain([place]).map(|span| (span, template.rule)));

        let text = if template.holes.contains_key(&Hole::Text) { node.text().to_owned() } else { String::new() };
        let (library, own) = (edited.extras.namespace, self.program.new_namespace());
        self.author = Author::Template(Box::new(Expansion { template, parts, operands, text, library, own }));
        self.language = &edited.plain;
        let statements = self.template_statements(template, Some(place));
        (self.author, self.language) = (Author::User, language);
        statements
    }

    /// Like [`Self::expand`], but as a single expression.
    pub fn expand_to_value(&mut self, node: Node, operands: [Option<Expr>; 2], place: Span) -> Lower<Expr> {
        Ok(as_one(self.expand(node, operands, place)?, place))
    }

    fn template_statements(&mut self, template: &Template, place: Option<Span>) -> Lower<Vec<Expr>> {
        let mut statements = Vec::new();
        for item in &template.items {
            statements.append(&mut self.statements(item.as_template(&template.source, place).root())?);
        }
        Ok(statements)
    }

    fn part(&mut self, node: Node, uses_left: usize) -> Lower<Part> {
        let (mut trees, is_list) = (Vec::new(), matches!(node.role(), Role::Parameters | Role::Arguments));
        match node.role() {
            _ if is_list => trees = self.items(node, NameRole::Used)?,
            Role::Text => trees.push(self.text(node.text(), node.span())),
            _ => self.push_statement(node, &mut trees)?,
        }
        Ok(Part { trees, is_list, uses_left })
    }

    /// The hole that a node of a template is, with nothing around it.
    pub fn lone_hole<'t>(&self, node: Node<'t>) -> Option<Node<'t>> {
        if matches!(self.author, Author::User) {
            return None;
        }
        node.lone_name().filter(|name| name.text().starts_with(Hole::MARK))
    }

    /// The trees that fill a hole in a list of statements or items.
    pub fn fill_several(&mut self, node: Node, among: Among) -> Vec<Expr> {
        let (hole, place) = (Hole::named(node.text()), node.span());
        let (Author::Template(expansion), Some(hole)) = (&mut self.author, hole) else {
            if let Author::TemplateScan(scan) = &mut self.author {
                let unknown = || Diag::new(Code::BadDirective, format!("{} is not a hole", words::code(node.text())));
                scan.holes.extend(hole.map(|hole| (hole, place)));
                scan.diags.extend(hole.is_none().then(|| unknown().label(place, "expected a hole").help(Hole::HELP)));
            }
            return vec![Kind::Variable(self.program.intern_in(self.namespace, node.text())).at(place)];
        };
        let parts = match hole {
            Hole::Text => return vec![Literal::Text(self.program.add_text(&expansion.text)).at(place)],
            Hole::Left => &mut expansion.operands[..1],
            Hole::Right => &mut expansion.operands[1..],
            Hole::PartsFrom(first) => expansion.parts.get_mut(first..).unwrap_or_default(),
            Hole::Part(index) => match expansion.parts.get_mut(index..=index) {
                Some(part) => part,
                None => return vec![Literal::None.at(place)],
            },
        };
        let (mut filling, had_room) = (Vec::new(), self.copies_left > 0);
        for part in parts {
            let trees = part.take(&mut self.copies_left);
            if part.is_list || among == Among::Statements {
                filling.extend(trees)
            } else {
                filling.push(as_one(trees, place))
            }
        }
        if had_room && self.copies_left == 0 {
            let diag = Diag::new(Code::ExpansionLimit, "the expansion of templates is past the limit on size")
                .label(place, "this is copied too often")
                .help("a hole that appears twice doubles its part at each level; put the part in a variable or a function");
            self.diags.push(diag);
        }
        filling
    }

    /// The tree that fills a hole where one expression is wanted.
    pub fn fill(&mut self, node: Node) -> Expr {
        if let Some(Hole::PartsFrom(_)) = Hole::named(node.text()) {
            let diag = Diag::new(
                Code::BadDirective,
                format!("{} may be several parts, but one is wanted here", words::code(node.text())),
            );
            return self.reject(
                diag.label(node.span(), "expected one part")
                    .help("it can stand among arguments, items, parameters or statements"),
            );
        }
        as_one(self.fill_several(node, Among::Statements), node.span())
    }

    /// The name that filled a hole. An atomic part's text is one too.
    pub fn as_name(&mut self, filling: &Expr) -> Name {
        let symbol = match filling.kind {
            Kind::Variable(symbol) => symbol,
            Kind::Literal(Literal::Text(text)) => {
                self.program.intern_in(self.namespace, &String::from(self.program.text(text)))
            }
            _ => {
                let diag = Diag::new(Code::BadTarget, "expected a name")
                    .label(filling.span, "the grammar's rule uses this as one");
                self.diags.push(diag.help("write a plain name here"));
                self.program.intern_in(self.namespace, "")
            }
        };
        Name { symbol, span: filling.span }
    }

    pub fn name(&mut self, node: Node, usage: NameRole) -> Lower<Name> {
        if let Some(hole) = self.lone_hole(node) {
            let filling = self.fill(hole);
            return Ok(self.as_name(&filling));
        }
        let text = node.expect(Role::Name)?.text();
        let namespace = match &self.author {
            Author::Template(expansion) if expansion.template.declared.contains(text) => expansion.own,
            Author::Template(expansion) => expansion.library,
            Author::User | Author::TemplateScan(_) => self.namespace,
        };
        let name = Name { symbol: self.program.intern_in(namespace, text), span: node.span() };
        match (&mut self.author, usage) {
            (Author::TemplateScan(scan), NameRole::Used) => scan.used.push(name),
            (Author::TemplateScan(scan), NameRole::Declared) => _ = scan.declared.insert(text.to_owned()),
            _ => {}
        }
        Ok(name)
    }
}

impl Part {
    fn take(&mut self, copies_left: &mut usize) -> Vec<Expr> {
        self.uses_left = self.uses_left.saturating_sub(1);
        if self.uses_left == 0 {
            return std::mem::take(&mut self.trees);
        }
        let mut work = Vec::from_iter(&self.trees);
        while let Some(node) = work.pop().filter(|_| *copies_left > 0) {
            *copies_left -= 1;
            node.for_each_child(|child| work.push(child));
        }
        if *copies_left > 0 { self.trees.clone() } else { Vec::new() }
    }
}

fn as_one(mut statements: Vec<Expr>, place: Span) -> Expr {
    match statements.len() {
        1 => statements.remove(0),
        _ => Expr::block(statements, place),
    }
}
