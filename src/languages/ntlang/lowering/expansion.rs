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

use foldhash::{HashMap, HashSet};

use super::{Lower, Lowering, Node};
use crate::arithmetic::Integers;
use crate::ast::{Expr, Kind, Literal, Name};
use crate::diagnostics::{Code, Diag, words};
use crate::frontend::WordRule;
use crate::ids::Namespace;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::holes::{HasParts, Hole, Property};
use crate::languages::ntlang::role::{Role, part_name};
use crate::languages::ntlang::template::Template;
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
    /// The code of a `@check`, whose holes are nodes of the syntax tree when it runs.
    Check,
}

pub struct Expansion<'a> {
    template: &'a Template,
    parts: Vec<Part>,
    /// For each of the template's holes, the indexes of the parts that fill it.
    fillings: Vec<Vec<usize>>,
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
    /// What would be wrong in a `@means`, but is right in a `@check`.
    pub errors_in_a_template: Vec<Diag>,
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
        if self.copies_left == 0 {
            return Ok(Vec::new());
        }
        self.spend_copies(1, place);
        let (parts, fillings) = stack::with_room(|| self.fill_holes(node, template, operands))?;
        let direct = parts.iter().flat_map(|part| &part.trees).map(|tree| tree.span);
        self.program.expansions.extend(direct.chain([place]).map(|span| (span, template.rule)));

        let (library, own) = (edited.extras.namespace, self.program.new_namespace());
        self.author = Author::Template(Box::new(Expansion { template, parts, fillings, library, own }));
        self.language = &edited.plain;
        let statements = self.template_statements(template, Some(place));
        (self.author, self.language) = (Author::User, language);
        statements
    }

    /// Like [`Self::expand`], but as a single expression.
    pub fn expand_to_value(&mut self, node: Node, operands: [Option<Expr>; 2], place: Span) -> Lower<Expr> {
        Ok(as_one(self.expand(node, operands, place)?, place))
    }

    /// Lowers each part that a hole stands for, once. Also gives the indexes of the parts that fill each hole.
    fn fill_holes(
        &mut self,
        node: Node,
        template: &Template,
        operands: [Option<Expr>; 2],
    ) -> Lower<(Vec<Part>, Vec<Vec<usize>>)> {
        let mut parts = Vec::from(operands.map(|operand| Part { trees: Vec::from_iter(operand), ..Part::default() }));
        let (mut lowered, mut fillings) = (HashMap::default(), Vec::new());
        for (hole, uses) in template.holes.values() {
            let mut filling = Vec::from_iter([Hole::Left, Hole::Right].iter().position(|operand| operand == hole));
            for Pair { node: selected, .. } in hole.select(Pair { node, language: self.language }) {
                let is_text = hole.property() == Some(Property::Text);
                let index = *lowered.entry((selected.number(), is_text)).or_insert(parts.len());
                if index == parts.len() {
                    parts.push(self.part(selected, is_text)?);
                }
                filling.push(index);
            }
            filling.iter().for_each(|&index| parts[index].uses_left += uses);
            fillings.push(filling);
        }
        Ok((parts, fillings))
    }

    /// Charges for some nodes, and reports it if that spends the last of the allowance.
    fn spend_copies(&mut self, count: usize, place: Span) {
        if (1..=count).contains(&self.copies_left) {
            let diag = Diag::new(Code::ExpansionLimit, "the expansion of templates is past the limit on size")
                .label(place, "this is copied too often")
                .help("a hole that appears twice doubles its part at each level; put the part in a variable or a function");
            self.diags.push(diag);
        }
        self.copies_left = self.copies_left.saturating_sub(count);
    }

    pub(super) fn template_statements(&mut self, template: &Template, place: Option<Span>) -> Lower<Vec<Expr>> {
        let mut statements = Vec::new();
        for item in &template.items {
            statements.append(&mut self.statements(item.as_template(&template.source, place).root())?);
        }
        Ok(statements)
    }

    fn part(&mut self, node: Node, is_text: bool) -> Lower<Part> {
        let (mut trees, is_list) = (Vec::new(), matches!(node.role(), Role::Parameters | Role::Arguments));
        match node.role() {
            _ if is_text => trees.push(self.text(node.text(), node.span())),
            _ if is_list => trees = self.items(node, NameRole::Used)?,
            // A keyword or a bracket has a name, but no value.
            role if !role.is_part() => {}
            _ => self.push_statement(node, &mut trees)?,
        }
        Ok(Part { trees, is_list, uses_left: 0 })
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
        let place = node.span();
        let expansion = match &mut self.author {
            Author::Template(expansion) => expansion,
            Author::Check => return vec![self.hole_in_check(node, among)],
            Author::User => return Vec::new(),
            Author::TemplateScan(scan) => {
                let unknown = || Diag::new(Code::BadDirective, format!("{} is not a hole", words::code(node.text())));
                match Hole::named(node.text()) {
                    Some(hole) => scan.holes.push((hole, place)),
                    None => scan.diags.push(unknown().label(place, "expected a hole").help(Hole::HELP)),
                }
                return vec![Kind::Variable(self.program.intern_in(self.namespace, node.text())).at(place)];
            }
        };
        let Some((index, _, (hole, _))) = expansion.template.holes.get_full(node.text()) else { return Vec::new() };
        let (indexes, mut filling, mut copied) = (&expansion.fillings[index], Vec::new(), 0);
        if indexes.is_empty() && !hole.is_repeated() {
            return vec![Literal::None.at(place)];
        }
        for &index in indexes {
            let part = &mut expansion.parts[index];
            let trees = part.take(&mut copied, self.copies_left);
            if part.is_list || among == Among::Statements {
                filling.extend(trees)
            } else {
                filling.push(as_one(trees, place))
            }
        }
        self.spend_copies(copied, place);
        filling
    }

    /// Whether a node of a template is a hole that no part fills.
    pub fn is_empty_hole(&self, node: Node) -> bool {
        let (Author::Template(expansion), Some(hole)) = (&self.author, self.lone_hole(node)) else { return false };
        expansion.template.holes.get_index_of(hole.text()).is_some_and(|index| expansion.fillings[index].is_empty())
    }

    /// The tree that fills a hole where one expression is wanted.
    pub fn fill(&mut self, node: Node) -> Expr {
        if let Author::TemplateScan(scan) = &mut self.author
            && Hole::named(node.text()).is_some_and(|hole| hole.is_repeated())
        {
            let message = format!("{} may be several parts, but one is wanted here", words::code(node.text()));
            let diag = Diag::new(Code::BadDirective, message).label(node.span(), "expected one part");
            scan.errors_in_a_template.push(diag.help("it can stand among arguments, items, parameters or statements"));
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
            Author::User | Author::TemplateScan(_) | Author::Check => self.namespace,
        };
        let ignores_case = self.language.edited.as_ref().is_some_and(|edited| edited.extras.ignores_case);
        let folded = ignores_case.then(|| text.to_lowercase());
        let name =
            Name { symbol: self.program.intern_in(namespace, folded.as_deref().unwrap_or(text)), span: node.span() };
        match (&mut self.author, usage) {
            (Author::TemplateScan(scan), NameRole::Used) => scan.used.push(name),
            (Author::TemplateScan(scan), NameRole::Declared) => _ = scan.declared.insert(text.to_owned()),
            _ => {}
        }
        Ok(name)
    }
}

impl Part {
    /// Adds the number of nodes that it copies to `copied`. It gives nothing once that reaches `allowance`.
    fn take(&mut self, copied: &mut usize, allowance: usize) -> Vec<Expr> {
        self.uses_left = self.uses_left.saturating_sub(1);
        if self.uses_left == 0 {
            return std::mem::take(&mut self.trees);
        }
        let mut work = Vec::from_iter(&self.trees);
        while let Some(node) = work.pop().filter(|_| *copied < allowance) {
            *copied += 1;
            node.for_each_child(|child| work.push(child));
        }
        if *copied < allowance { self.trees.clone() } else { Vec::new() }
    }
}

/// A pair, with the grammar that knows the names of its parts.
#[derive(Clone, Copy)]
struct Pair<'t> {
    node: Node<'t>,
    language: &'t NtLang,
}

impl<'t> HasParts for Pair<'t> {
    fn numbered_parts(self) -> Vec<Self> {
        self.node.parts().map(|node| Self { node, ..self }).collect()
    }

    fn parts_named(self, name: &str) -> Vec<Self> {
        let is_named = |node: &Node| part_name(self.language.name(node.rule())) == name;
        self.node.children().filter(is_named).map(|node| Self { node, ..self }).collect()
    }

    fn is_label(self) -> bool {
        self.node.role() == Role::Label
    }
}

pub fn as_one(mut statements: Vec<Expr>, place: Span) -> Expr {
    match statements.len() {
        1 => statements.remove(0),
        _ => Expr::block(statements, place),
    }
}
