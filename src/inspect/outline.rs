//! A tree as a flat list of rows, parents first, which every format can write without recursing.

use dashu_int::IBig;

use super::recorder::Visits;
use crate::arithmetic::{Integers, size_in_bits};
use crate::ast::{BinaryOp, LogicalOp, UnaryOp};
use crate::diagnostics::words;
use crate::frontend::{PairView, SyntaxTree};
use crate::ids::{ShapeId, Symbol, TextId};
use crate::ir::*;
use crate::languages::definition::{Label, Notation};
use crate::program::Program;
use crate::runtime::{IntFormat, Vocabulary};
use crate::session::Session;
use crate::source::SourceFile;

#[derive(Clone)]
pub struct Row {
    pub depth: usize,
    pub kind: String,
    /// A name, an operator or a literal.
    pub detail: Option<String>,
    /// An integer in the base that was chosen, for people to read instead.
    pub in_base: Option<String>,
    pub line: usize,
    /// `None` for a row that is not evaluated as a node, such as the target of an assignment.
    pub node: Option<NodeId>,
    pub visits: Option<Visits>,
}

impl Row {
    fn new(kind: &str) -> Self {
        Self { depth: 0, kind: kind.to_owned(), detail: None, in_base: None, line: 1, node: None, visits: None }
    }

    pub fn never_ran(&self) -> bool {
        self.visits.as_ref().is_some_and(|visits| visits.count == 0)
    }

    pub fn shown_detail(&self) -> Option<&String> {
        self.in_base.as_ref().or(self.detail.as_ref())
    }

    pub fn title(&self) -> String {
        self.shown_detail().map_or(self.kind.clone(), |detail| format!("{} {detail}", self.kind))
    }

    /// The text of its box in a picture, with long lines wrapped.
    pub fn box_lines(&self) -> Vec<String> {
        let title = words::printable(&words::shorten(&self.title(), 48));
        std::iter::once(title).chain(self.visits.iter().flat_map(|visits| visits.lines(34))).collect()
    }
}

/// The index of each row's parent.
pub fn parents(rows: &[Row]) -> Vec<Option<usize>> {
    let mut path: Vec<usize> = Vec::new();
    let parent_of = |(index, row): (usize, &Row)| {
        path.truncate(row.depth);
        let parent = path.last().copied();
        path.push(index);
        parent
    };
    rows.iter().enumerate().map(parent_of).collect()
}

pub fn of_pairs(pairs: Vec<PairView>, file: &SourceFile) -> Vec<Row> {
    let rows = pairs.iter().enumerate().map(|(index, pair)| {
        let is_leaf = pairs.get(index + 1).is_none_or(|next| next.depth <= pair.depth);
        let detail = is_leaf.then(|| format!("{:?}", &file.text[file.range(pair.span)]));
        Row { depth: pair.depth + 1, detail, line: file.line_of(pair.span), ..Row::new(&pair.rule) }
    });
    std::iter::once(Row::new("(file)")).chain(rows).collect()
}

pub fn of_syntax_tree(tree: &SyntaxTree, file: &SourceFile) -> Vec<Row> {
    let mut rows = vec![Row::new("Program")];
    let mut work = Vec::from_iter(tree.roots.iter().rev().map(|&root| (root, 1)));
    while let Some((index, depth)) = work.pop() {
        let node = &tree.nodes[index];
        let detail = tree.all_parts(index).next().is_none().then(|| file.text[file.range(node.span)].to_owned());
        rows.push(Row { depth, detail, line: file.line_of(node.span), ..Row::new(&node.rule) });
        work.extend(tree.all_parts(index).rev().map(|part| (part, depth + 1)));
    }
    rows
}

/// What a row stands for.
#[derive(Clone, Copy)]
enum Item<'t> {
    Node(&'t Expr),
    /// A node that is assigned to, and not evaluated.
    Target(&'t Expr),
    Arm(&'t Arm),
}

pub fn of_script(script: &Script, session: &Session, file: &SourceFile) -> Vec<Row> {
    let notation = session.language.notation;
    let mut labels = Labels {
        program: &session.program,
        vocabulary: session.library.vocabulary,
        word: script.stated_word.unwrap_or(session.settings.word),
    };
    let mut rows: Vec<Row> = matches!(notation, Notation::Indented).then(|| Row::new("Program")).into_iter().collect();
    let mut work: Vec<(Item, usize)> = script
        .body
        .statements
        .iter()
        .rev()
        .filter(|node| file.whole().contains(node.span()))
        .map(|node| (Item::Node(node), rows.len()))
        .collect();
    while let Some((item, depth)) = work.pop() {
        let node = match item {
            Item::Node(node) | Item::Target(node) => node.unguarded(),
            Item::Arm(arm) => {
                let detail = Some(session.program.sources.text(arm.heading()).to_owned());
                rows.push(Row { depth, detail, line: file.line_of(arm.heading()), ..Row::new("Arm") });
                work.push((Item::Node(&arm.body), depth + 1));
                continue;
            }
        };
        let (kind, detail) = match (node.accept(&mut labels), notation) {
            (label, Notation::Indented) => label,
            (label, Notation::Constructors(rename)) => rename(label),
        };
        let id = matches!(item, Item::Node(_)).then(|| NodeId::of(node));
        let in_base = literal_text(node, session.settings.format, labels.word);
        rows.push(Row { depth, detail, in_base, line: file.line_of(node.span()), node: id, ..Row::new(kind) });
        let first_child = work.len();
        node.kind.for_each_child(|child| match &node.kind {
            Kind::Declare(declare) if std::ptr::eq(child, &declare.variable) => {}
            Kind::Assign(assign) if std::ptr::eq(child, &assign.target) => work.push((Item::Target(child), depth + 1)),
            Kind::Match(choice) if !std::ptr::eq(child, &choice.subject) => {}
            _ => work.push((Item::Node(child), depth + 1)),
        });
        if let Kind::Match(choice) = &node.kind {
            work.extend(choice.arms.iter().map(|arm| (Item::Arm(arm), depth + 1)));
        }
        work[first_child..].reverse();
    }
    rows
}

/// An integer literal in the chosen base. A width that would cut it short is ignored.
fn literal_text(node: &Expr, format: IntFormat, word: Integers) -> Option<String> {
    let number = match &node.kind {
        Kind::Int(held) => word.number(*held).into(),
        Kind::Big(number) => (**number).clone(),
        _ => return None,
    };
    let width = format.width.filter(|&width| number >= IBig::ZERO && size_in_bits(&number) < width as usize);
    Some(IntFormat { width, ..format }.text(&number, word))
}

/// Names each kind of node.
struct Labels<'a> {
    program: &'a Program,
    vocabulary: &'a Vocabulary,
    word: Integers,
}

impl Labels<'_> {
    fn named(&self, kind: &'static str, name: Symbol) -> Label {
        (kind, Some(self.program.name(name).to_owned()))
    }

    fn operator(&self, kind: &'static str, node: &Expr) -> Label {
        let op_span = match &node.kind {
            Kind::Binary(_, op_span, _) | Kind::Logical(_, op_span, _) => op_span.span(),
            Kind::Update(update) => update.op_span,
            _ => node.span(),
        };
        (kind, Some(self.program.sources.text(op_span).to_owned()))
    }

    fn parameters(&self, block: &Block) -> String {
        block.parameters.iter().map(|name| self.program.name(name.symbol)).collect::<Vec<_>>().join(", ")
    }
}

impl Visitor for Labels<'_> {
    type Output = Label;

    fn visit_none(&mut self, _: &Expr) -> Label {
        ("Literal", Some(self.vocabulary.none.to_owned()))
    }
    fn visit_bool(&mut self, _: &Expr, value: bool) -> Label {
        ("Literal", Some(value.to_string()))
    }
    fn visit_int(&mut self, _: &Expr, value: i64) -> Label {
        ("Integer", Some(self.word.number(value).to_string()))
    }
    fn visit_big(&mut self, _: &Expr, value: &IBig) -> Label {
        ("Integer", Some(value.to_string()))
    }
    fn visit_real(&mut self, _: &Expr, value: f64) -> Label {
        let mut text = String::new();
        (self.vocabulary.write_real)(value, &mut text);
        ("Real", Some(text))
    }
    fn visit_text(&mut self, _: &Expr, id: TextId) -> Label {
        let mut text = String::new();
        (self.vocabulary.write_quoted)(self.program.text(id), &mut text);
        ("String", Some(text))
    }
    fn visit_interpolation(&mut self, _: &Expr, _: &Items) -> Label {
        ("Template", None)
    }
    fn visit_list(&mut self, _: &Expr, _: &Items) -> Label {
        ("List", None)
    }
    fn visit_map(&mut self, _: &Expr, _: &Items) -> Label {
        ("Map", None)
    }
    fn visit_global(&mut self, _: &Expr, name: Symbol) -> Label {
        self.named("Variable", name)
    }
    fn visit_local(&mut self, _: &Expr, name: Symbol, _: u32) -> Label {
        self.named("Variable", name)
    }
    fn visit_captured(&mut self, _: &Expr, name: Symbol, _: Address) -> Label {
        self.named("Variable", name)
    }
    fn visit_this(&mut self, _: &Expr, _: Option<u32>) -> Label {
        ("This", None)
    }
    fn visit_unary(&mut self, _: &Expr, op: UnaryOp, _: &Expr) -> Label {
        let name = match op {
            UnaryOp::Negate => "-",
            UnaryOp::Complement => "~",
            UnaryOp::Not => "!",
            UnaryOp::IsZero => "iszero",
            UnaryOp::ToReal => "(double)",
            UnaryOp::ToInt => "(int)",
            UnaryOp::Length => ".length",
        };
        ("Unary", Some(name.to_owned()))
    }
    fn visit_binary(&mut self, node: &Expr, op: BinaryOp, _: &[Expr; 2]) -> Label {
        if op == BinaryOp::FromEnd { ("FromEnd", None) } else { self.operator("Binary", node) }
    }
    fn visit_logical(&mut self, node: &Expr, _: LogicalOp, _: &[Expr; 2]) -> Label {
        self.operator("Logical", node)
    }
    fn visit_index(&mut self, _: &Expr, _: &[Expr; 2]) -> Label {
        ("Index", None)
    }
    fn visit_bits(&mut self, _: &Expr, _: &[Expr; 3]) -> Label {
        ("Bits", None)
    }
    fn visit_field(&mut self, _: &Expr, field: &Field) -> Label {
        self.named("Field", field.name.symbol)
    }
    fn visit_member(&mut self, _: &Expr, member: &Member) -> Label {
        self.named("Field", member.name.symbol)
    }
    fn visit_function(&mut self, _: &Expr, function: &Function) -> Label {
        ("Function", Some(format!("({})", self.parameters(&function.body))))
    }
    fn visit_call(&mut self, _: &Expr, call: &Call) -> Label {
        let describe = |passing: &Passing| match passing {
            Passing::Named(name) => format!("{}:", self.program.name(name.symbol)),
            Passing::Spread => "...".to_owned(),
            Passing::Positional | Passing::Compared => "_".to_owned(),
        };
        (
            "Call",
            (!call.is_positional())
                .then(|| format!("({})", Vec::from_iter(call.passing.iter().map(describe)).join(", "))),
        )
    }
    fn visit_invoke(&mut self, _: &Expr, invoke: &Invoke) -> Label {
        self.named("Invoke", invoke.method.symbol)
    }
    fn visit_inline_call(&mut self, _: &Expr, _: Step, _: &Expr) -> Label {
        ("Call", None)
    }
    fn visit_new(&mut self, _: &Expr, class: ShapeId) -> Label {
        ("New", self.program.shape(class).owner.map(|name| self.program.name(name).to_owned()))
    }
    fn visit_import(&mut self, _: &Expr, import: &Import) -> Label {
        ("Import", Some(format!("{:?}", import.path)))
    }
    fn visit_declare(&mut self, _: &Expr, declare: &Declare) -> Label {
        ("Declare", declare.variable.accept(self).1)
    }
    fn visit_assign(&mut self, _: &Expr, _: &Assign) -> Label {
        ("Assign", None)
    }
    fn visit_destructure(&mut self, _: &Expr, _: &Destructure) -> Label {
        ("Destructure", None)
    }
    fn visit_item(&mut self, _: &Expr) -> Label {
        ("Item", None)
    }
    fn visit_store(&mut self, _: &Expr, _: u8, _: &Expr) -> Label {
        ("Assign", None)
    }
    fn visit_update(&mut self, node: &Expr, _: &Update) -> Label {
        self.operator("Update", node)
    }
    fn visit_block(&mut self, _: &Expr, _: &Block) -> Label {
        ("Block", None)
    }
    fn visit_let(&mut self, _: &Expr, binder: &Binder) -> Label {
        ("Let", Some(self.parameters(&binder.body)))
    }
    fn visit_if(&mut self, _: &Expr, _: &If) -> Label {
        ("If", None)
    }
    fn visit_match(&mut self, _: &Expr, _: &Match) -> Label {
        ("Match", None)
    }
    fn visit_try(&mut self, _: &Expr, guard: &Try) -> Label {
        ("Try", Some(format!("catch {}", self.parameters(&guard.handler)).trim_end().to_owned()))
    }
    fn visit_while(&mut self, _: &Expr, _: &While) -> Label {
        ("While", None)
    }
    fn visit_for(&mut self, _: &Expr, binder: &Binder) -> Label {
        ("For", Some(self.parameters(&binder.body)))
    }
    fn visit_break(&mut self, _: &Expr) -> Label {
        ("Break", None)
    }
    fn visit_continue(&mut self, _: &Expr) -> Label {
        ("Continue", None)
    }
    fn visit_return(&mut self, _: &Expr, _: Option<&Expr>) -> Label {
        ("Return", None)
    }
    fn visit_stack_guard(&mut self, _: &Expr, inner: &Expr) -> Label {
        inner.accept(self)
    }
}
