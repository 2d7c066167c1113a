//! The static checks: the errors and warnings that can be found in a resolved program without running it.

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::hidden_arms::hidden_patterns;
use super::resolve::Placement;
use super::writes::global_writes;
use crate::arithmetic::{Constant, Integers};
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Basis, Change, Code, Diag, MAX_DIAGNOSTICS, spelling_suggestions, words};
use crate::eval::{misplaced_this, wrong_count};
use crate::ids::Symbol;
use crate::ir::{Call, Expr, Field, Function, Hoisting, IfMissing, Kind, Module, Name};
use crate::program::{Program, VariableRole};
use crate::runtime::{Library, NameUse, Value, unknown_name};
use crate::source::Span;
use crate::stack;
use crate::suggest::names::Advisor;

/// A global, or a local by its index in [`Program::variables`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Global(Symbol),
    Local(usize),
}

/// What becomes of the value of a sequence's last statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastValue {
    Used,
    Dropped,
}

/// A summary of the assignments to one variable.
#[derive(Default)]
struct Writes<'t> {
    count: usize,
    /// Whether one of them creates the variable.
    defines: bool,
    function: Option<&'t Function>,
    module: Option<&'t Module>,
}

pub struct Check<'t> {
    advisor: Advisor<'t>,
    program: &'t Program,
    library: &'t Library,
    word: Integers,
    placement: Placement,
    /// The locals that each mention may mean, nearest first.
    links: HashMap<(Span, Symbol), Vec<usize>>,
    writes: HashMap<Variable, Writes<'t>>,
    read: HashSet<usize>,
    globals: Vec<(Name, NameUse)>,
    calls: Vec<(&'t Expr, &'t Call)>,
    fields: Vec<(&'t Field, Option<(&'t Expr, &'t Call)>)>,
    in_loop: bool,
    diags: Vec<Diag>,
}

impl<'t> Check<'t> {
    pub fn new(advisor: Advisor<'t>, word: Integers, placement: Placement, mentions: &[(Name, usize)]) -> Self {
        let (mut links, writes, read, globals, calls, diags): (HashMap<_, Vec<_>>, _, _, _, _, _) = Default::default();
        for &(name, local) in mentions {
            links.entry((name.span, name.symbol)).or_default().push(local);
        }
        Self {
            advisor,
            program: advisor.program,
            library: advisor.library,
            word,
            placement,
            links,
            writes,
            read,
            globals,
            calls,
            fields: Vec::new(),
            in_loop: false,
            diags,
        }
    }

    /// `file` is all of the source that the statements came from.
    pub fn run(mut self, statements: &'t [Expr], file: Span, last: LastValue) -> Vec<Diag> {
        self.sequence(statements, last);
        self.undefined_names();
        for (node, call) in std::mem::take(&mut self.calls) {
            self.call(node, call);
        }
        self.module_fields();
        self.unused_variables(file);
        self.diags
    }

    fn locals(&self, node: &Expr) -> &[usize] {
        node.symbol().and_then(|name| self.links.get(&(node.span(), name))).map_or(&[], Vec::as_slice)
    }

    fn variable(&self, node: &Expr) -> Option<Variable> {
        self.locals(node).first().map(|&local| Variable::Local(local)).or(node.symbol().map(Variable::Global))
    }

    /// Checks a list of statements. Returns the jump that makes its end unreachable, if there is one.
    fn sequence(&mut self, statements: &'t [Expr], last: LastValue) -> Option<Span> {
        let dropped = statements.len().saturating_sub(usize::from(last == LastValue::Used));
        self.diags.extend(statements[..dropped].iter().filter_map(dropped_value));
        let mut jump = None;
        let mut reported = false;
        for statement in statements {
            let is_hoisted = matches!(&statement.kind, Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted);
            if let Some(cause) = jump.filter(|_| !is_hoisted && !std::mem::replace(&mut reported, true)) {
                let diag = Diag::new(Code::NeverRuns, "unreachable code").label(statement.span(), "this never runs");
                self.diags.push(diag.label(cause, "nothing gets past this").help("remove it, or move it earlier"));
            }
            jump = jump.or(self.visit(statement));
        }
        jump
    }

    /// Checks a node. Returns the jump by which it always ends, if there is one.
    fn visit(&mut self, node: &'t Expr) -> Option<Span> {
        stack::with_room(|| {
            self.copy_in_loop(node);
            match &node.kind {
                Kind::Global(symbol) => self.globals.push((Name { symbol: *symbol, span: node.span() }, NameUse::Read)),
                Kind::Local(..) | Kind::Captured(..) => self.read.extend(self.locals(node).to_vec()),
                Kind::This(None) => self.diags.push(misplaced_this(node.span())),
                Kind::Declare(declare) => self.write(&declare.variable, declare.value.as_ref(), IfMissing::Create),
                Kind::Assign(assign) if assign.target.symbol().is_some() => {
                    self.write(&assign.target, Some(&assign.value), assign.if_missing)
                }
                Kind::Block(block) => return self.sequence(&block.statements, LastValue::Used),
                Kind::Function(function) => {
                    self.looping(false, |this| _ = this.sequence(&function.body.statements, LastValue::Used))
                }
                Kind::While(repeat) => {
                    if let Kind::Block(body) = &repeat.body.kind {
                        self.diags.extend(body.statements.last().and_then(dropped_value));
                    }
                    self.looping(true, |this| node.kind.for_each_child(|child| _ = this.visit(child)))
                }
                Kind::For(binder) | Kind::Let(binder) => {
                    self.visit(&binder.source);
                    let (in_loop, last) = if let Kind::For(_) = node.kind {
                        (true, LastValue::Dropped)
                    } else {
                        (self.in_loop, LastValue::Used)
                    };
                    self.looping(in_loop, |this| _ = this.sequence(&binder.body.statements, last));
                }
                Kind::Try(guard) => {
                    let attempt = self.visit(&guard.attempt);
                    return self.sequence(&guard.handler.statements, LastValue::Used).and(attempt).map(|_| node.span());
                }
                Kind::Match(choice) => {
                    self.diags.extend(hidden_patterns(choice, self.word));
                    node.kind.for_each_child(|child| _ = self.visit(child));
                }
                Kind::If(branch) => {
                    self.visit(&branch.condition);
                    let then = self.visit(&branch.then);
                    return self.visit(branch.otherwise.as_ref()?).and(then).map(|_| node.span());
                }
                other => {
                    other.for_each_child(|child| _ = self.visit(child));
                    match other {
                        Kind::Call(call) if let Kind::Field(field) = &call.callee.kind => {
                            self.fields.push((field, Some((node, call))))
                        }
                        Kind::Call(call) => self.calls.push((node, call)),
                        Kind::Field(field) => self.fields.push((field, None)),
                        _ => {}
                    }
                    return matches!(other, Kind::Break | Kind::Continue | Kind::Return(_)).then_some(node.span());
                }
            }
            None
        })
    }

    fn looping(&mut self, in_loop: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.in_loop, in_loop);
        visit(self);
        self.in_loop = outer;
    }

    /// Lists are shared, so `xs += [x]` has to copy `xs`, and a loop of that is quadratic.
    fn copy_in_loop(&mut self, node: &Expr) {
        let text = |node: &Expr| self.program.sources.text(node.span());
        let (list, added) = match &node.kind {
            Kind::Update(update) if update.op == BinaryOp::Add => (&update.target, &update.value),
            Kind::Assign(assign)
                if let Kind::Binary(BinaryOp::Add, _, pair) = &assign.value.kind
                    && text(&pair[0]) == text(&assign.target) =>
            {
                (&pair[0], &pair[1])
            }
            _ => return,
        };
        if self.in_loop
            && let Kind::List(items) = &added.kind
            && let Some(item) = items.0.first()
        {
            let push = (items.0.len() == 1)
                .then(|| Change::replace(node.span(), format!("push({}, {})", text(list), text(item))));
            let [list, item] = [list, item].map(|part| words::shorten(text(part), 30));
            let diag = Diag::new(Code::CopyInLoop, "this copies the whole list on each turn of the loop")
                .label(node.span(), "makes a new list")
                .help(format!("`push({list}, {item})` adds to the list itself, and copies nothing"))
                .guess(push);
            self.diags.push(diag);
        }
    }

    fn write(&mut self, target: &'t Expr, value: Option<&'t Expr>, if_missing: IfMissing) {
        if let Some(value) = value {
            self.visit(value);
        }
        let Some(variable) = self.variable(target) else { return };
        let writes = self.writes.entry(variable).or_default();
        writes.count += 1;
        writes.defines |= if_missing == IfMissing::Create;
        match value.map(|value| &value.kind) {
            Some(Kind::Function(function)) => writes.function = Some(function),
            Some(Kind::Import(import)) => {
                writes.module = import.module.as_deref();
                // A grammar's library is a module whose globals a script names directly.
                for (global, value) in
                    import.module.iter().flat_map(|module| global_writes(&module.script.body.statements))
                {
                    let function = value.and_then(|value| {
                        if let Kind::Function(function) = &value.kind { Some(&**function) } else { None }
                    });
                    self.writes
                        .insert(Variable::Global(global), Writes { count: 1, defines: true, function, module: None });
                }
            }
            _ => {}
        }
        if let (Variable::Global(symbol), IfMissing::Fail) = (variable, if_missing) {
            self.globals.push((Name { symbol, span: target.span() }, NameUse::Assigned));
        }
    }

    fn undefined_names(&mut self) {
        let is_defined = |name: Symbol| {
            self.library.provided.contains(&name)
                || self.writes.get(&Variable::Global(name)).is_some_and(|writes| writes.defines)
        };
        let exists = |name| is_defined(name) || self.library.initial(name, self.program) != Value::Unset;
        let mut diags: IndexMap<Symbol, Diag> = IndexMap::new();
        let missing = self.globals.iter().filter(|(name, usage)| match usage {
            NameUse::Read => !exists(name.symbol),
            NameUse::Assigned => !is_defined(name.symbol),
        });
        for &(name, usage) in missing {
            let is_full = diags.len() == MAX_DIAGNOSTICS;
            match diags.get_mut(&name.symbol) {
                Some(first) if usage == NameUse::Read && first.code == Code::UndeclaredAssignment => {}
                Some(first) => first.also_at(name.span),
                None if is_full => {}
                None => {
                    let diag = unknown_name(name, usage, self.program, self.library.vocabulary).diag;
                    diags.insert(name.symbol, self.advisor.advise_on_name(diag, name, usage, &exists));
                }
            }
        }
        self.diags.extend(diags.into_values());
    }

    fn call(&mut self, node: &Expr, call: &Call) {
        let (Some(variable), Some(symbol)) = (self.variable(&call.callee), call.callee.symbol()) else {
            return;
        };
        let name = self.program.name(symbol);
        let may_change_unseen = match variable {
            _ if self.placement == Placement::ByName && self.program.has_text(name) => true,
            Variable::Local(local) => {
                self.program.variables[local].role == VariableRole::Parameter || self.locals(&call.callee).len() > 1
            }
            Variable::Global(_) => false,
        };
        let builtin = self.library.find(name).filter(|_| matches!(variable, Variable::Global(_)));
        let hosted =
            self.library.hosted.get(&self.program.spelling(symbol)).filter(|_| matches!(variable, Variable::Global(_)));
        let given = call.arguments.len();
        match (self.writes.get(&variable), builtin) {
            _ if may_change_unseen || self.library.provided.contains(&symbol) => {}
            (None, _) if let Some(hosted) = hosted => {
                self.diags.extend((given != hosted.arity).then(|| hosted.wrong_count(given).at(node).diag))
            }
            // Until a definition has run, the name may still mean the built-in.
            (Some(&Writes { function: Some(function), .. }), Some((_, builtin)))
                if builtin.arity().contains(&given) && node.span().start < function.heading.start => {}
            (Some(&Writes { count: 1, function: Some(function), .. }), _)
                if function.body.parameters.len() != given =>
            {
                self.diags.push(wrong_count(function, given, node, self.program));
            }
            (None, Some((_, builtin))) if !builtin.arity().contains(&given) => {
                self.diags.push(builtin.wrong_count(0, given).at(node).diag);
            }
            (None, Some((_, builtin))) => {
                let Some(check) = builtin.check_constant else { return };
                for (position, argument) in call.arguments.iter().enumerate() {
                    if let Some(Constant::Int(number)) = argument.constant(self.word) {
                        self.diags.extend(check(position, number, self.word).err().map(|fault| fault.at(node).diag));
                    }
                }
            }
            _ => {}
        }
    }

    /// Checks the uses of modules' fields, which are known in advance, unlike those of other objects.
    fn module_fields(&mut self) {
        let (program, mut exports) = (self.program, HashMap::default());
        for &(field, call) in &self.fields {
            let writes = self.variable(&field.object).and_then(|variable| self.writes.get(&variable));
            let Some(&Writes { count: 1, module: Some(module), .. }) = writes else { continue };
            let exports = exports.entry(module.object).or_insert_with(|| global_writes(&module.script.body.statements));
            let global = program.same_name_in(field.name.symbol, program.shape(module.shape).namespace);
            match (global.and_then(|global| exports.get(&global)), call) {
                (None, None) if self.diags.len() < 10 * MAX_DIAGNOSTICS => {
                    let name = program.name(field.name.symbol);
                    let near =
                        spelling_suggestions(field.name.span, name, exports.keys().map(|&global| program.name(global)));
                    let diag =
                        Diag::new(Code::UnknownMember, format!("{} defines no {}", module.name, words::code(name)));
                    let help = "a module's fields are the globals that its file defines";
                    self.diags
                        .push(diag.label(field.name.span, "no such field").help(help).with_spelling_suggestions(near));
                }
                (Some(Some(value)), Some((node, call)))
                    if let Kind::Function(function) = &value.kind
                        && function.body.parameters.len() != call.arguments.len() =>
                {
                    self.diags.push(wrong_count(function, call.arguments.len(), node, program));
                }
                _ => {}
            }
        }
    }

    fn unused_variables(&mut self, file: Span) {
        // A variable that a misspelt name was meant for, or that is out of reach, has its diagnostic already.
        let offered = self.diags.iter().flat_map(|diag| &diag.suggestions).filter(|it| it.basis == Basis::Spelling);
        let meant: HashSet<String> = offered.map(|suggestion| suggestion.changes[0].text.clone()).collect();
        let marked: HashSet<Span> = self.diags.iter().flat_map(|diag| &diag.labels).map(|(span, _)| *span).collect();
        for (index, local) in self.program.variables.iter().enumerate() {
            let name = self.program.name(local.name);
            if local.role == VariableRole::Plain
                && file.contains(local.declared)
                && self.program.sources.text(local.declared) == name
                && !name.starts_with('_')
                && !meant.contains(name)
                && !marked.contains(&local.declared)
                && !self.read.contains(&index)
            {
                let diag = Diag::new(Code::UnusedVariable, format!("{} is never used", words::code(name)))
                    .label(local.declared, "declared here, and never read");
                self.diags.push(diag.help(format!("remove it, or name it `_{}` to keep it", words::shorten(name, 40))));
            }
        }
    }
}

/// A statement that looks like the rest of the line before, or like an assignment, and does nothing.
fn dropped_value(statement: &Expr) -> Option<Diag> {
    let leftmost = std::iter::successors(Some(statement), |node| match &node.kind {
        Kind::Binary(_, _, pair) => Some(&pair[0]),
        _ => None,
    });
    let help = match (&leftmost.last()?.kind, &statement.kind) {
        (Kind::Unary(UnaryOp::Negate, _), _) => {
            "a line that starts with `-` is a new statement; to subtract, end the line before with the `-`"
        }
        (_, Kind::Binary(BinaryOp::Equal, ..)) => "`==` compares; to assign, write `=`",
        _ => return None,
    };
    Some(
        Diag::new(Code::DroppedValue, "this value is never used")
            .label(statement.span(), "worked out, and dropped")
            .help(help)
            .guess(match &statement.kind {
                Kind::Binary(BinaryOp::Equal, op_span, pair) if pair[0].is_place() => {
                    Some(Change::replace(op_span.span(), "="))
                }
                _ => None,
            }),
    )
}
