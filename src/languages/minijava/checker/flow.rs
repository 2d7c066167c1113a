//! Flow analysis: Java's rules on reachability and definite assignment.

use fixedbitset::FixedBitSet;
use foldhash::HashSet;
use indexmap::IndexMap;

use crate::arithmetic::{Constant, Integers};
use crate::ast::{Expr, For, Kind, LogicalOp, Name, UnaryOp, While};
use crate::diagnostics::{Change, Code, Diag, MAX_DIAGNOSTICS, words};
use crate::ids::Symbol;
use crate::program::Program;
use crate::source::Span;
use crate::stack;

/// The variable that a `do` loop is lowered with.
pub const DO_AGAIN: &str = "do again";

/// A blank `final` field, which each constructor must assign.
pub struct Blank {
    pub slot: u32,
    pub name: Name,
}

/// The variables and fields that may be assigned only once.
pub struct Finals<'a> {
    /// The blank `final` locals, by the spans of their names.
    pub locals: &'a HashSet<Span>,
    pub fields: &'a [Blank],
    /// The closing brace of the body. An implicit constructor has none.
    pub end: Option<Span>,
}

/// Checks a lowered body, and says whether its end can be reached.
pub fn check(body: &[Expr], finals: Finals, program: &Program, diags: &mut Vec<Diag>) -> bool {
    let (state, declared, loops, once) = Default::default();
    let mut flow = Flow { program, diags, finals, state, declared, loops, once };
    flow.finals.fields.iter().for_each(|blank| flow.declare_empty(Variable::Field(blank.slot), blank.name));
    flow.sequence(body);
    flow.leave(flow.finals.end);
    flow.state.ended_by.is_none()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Local(Symbol),
    /// A field of the object that is being constructed, by its slot.
    Field(u32),
}

/// The state of the analysis at one point of the method.
#[derive(Clone, Default)]
struct Path {
    /// The variables that may have no value yet, by their positions in [`Flow::declared`].
    unassigned: FixedBitSet,
    /// The `final` variables that may already have a value.
    assigned: FixedBitSet,
    /// The statement that makes this point unreachable, if there is one.
    ended_by: Option<Span>,
}

impl Path {
    fn ended(by: Span) -> Self {
        Self { ended_by: Some(by), ..Self::default() }
    }

    /// The state where two paths meet.
    fn join(mut self, other: Path) -> Path {
        self.unassigned.union_with(&other.unassigned);
        self.assigned.union_with(&other.assigned);
        Path { ended_by: other.ended_by.and(self.ended_by), ..self }
    }
}

/// The paths that leave a loop's body early.
struct Exits {
    breaks: Path,
    continues: Path,
}

struct Flow<'a> {
    program: &'a Program,
    diags: &'a mut Vec<Diag>,
    finals: Finals<'a>,
    state: Path,
    /// The variables that were declared without a value, and where.
    declared: IndexMap<Variable, Name>,
    loops: Vec<Exits>,
    /// Each assignment of a `final` variable so far.
    once: Vec<(usize, Span)>,
}

impl Flow<'_> {
    fn sequence(&mut self, statements: &[Expr]) {
        let mut was_dead = false;
        for statement in statements {
            if let Some(cause) = self.state.ended_by.take() {
                self.unreachable(statement.span, cause, "nothing gets past this");
                was_dead = true;
            }
            self.visit(statement);
        }
        // The end of dead code is dead too, and needs no `return` of its own.
        if was_dead {
            self.state.ended_by = statements.last().map(|last| last.span);
        }
    }

    fn unreachable(&mut self, statement: Span, cause: Span, why: &'static str) {
        let diag = Diag::new(Code::UnreachableStatement, "unreachable statement")
            .label(statement, "this can never run")
            .label(cause, why)
            .help("remove it, or move it to where it can run");
        self.diags.push(diag);
    }

    fn visit(&mut self, node: &Expr) {
        stack::with_room(|| match &node.kind {
            _ if let Some(variable) = self.variable(node) => self.read(variable, node.span),
            Kind::Block(block) => self.sequence(&block.statements),
            Kind::DeclareVariable(declaration) => match &declaration.value {
                Some(value) => {
                    self.visit(value);
                    self.declare_filled(declaration.name);
                }
                None => self.declare_empty(Variable::Local(declaration.name.symbol), declaration.name),
            },
            Kind::Assign(assign) if let Some(variable) = self.variable(&assign.target) => {
                self.visit(&assign.value);
                self.assign(variable, assign.target.span);
            }
            Kind::Logical(..) => {
                let otherwise = self.split(node);
                self.merge(otherwise);
            }
            Kind::If(branch) => {
                let otherwise = self.split(&branch.condition);
                self.visit(&branch.then);
                let after_then = std::mem::replace(&mut self.state, otherwise);
                branch.otherwise.iter().for_each(|otherwise| self.visit(otherwise));
                self.merge(after_then);
            }
            Kind::While(repeat) if self.is_named(&repeat.condition, DO_AGAIN) => self.do_loop(repeat),
            Kind::While(repeat) => self.repeat(repeat),
            Kind::For(each) => self.for_each(each),
            Kind::Break | Kind::Continue | Kind::Return(_) => self.jump(node),
            _ => node.for_each_child(|child| self.visit(child)),
        });
    }

    fn merge(&mut self, other: Path) {
        self.state = std::mem::take(&mut self.state).join(other);
    }

    fn is_named(&self, node: &Expr, name: &str) -> bool {
        node.symbol().is_some_and(|symbol| self.program.name(symbol) == name)
    }

    fn variable(&self, node: &Expr) -> Option<Variable> {
        match &node.kind {
            Kind::Member(member) if self.is_named(&member.object, "this") => Some(Variable::Field(member.position)),
            _ => node.symbol().map(Variable::Local),
        }
    }

    fn declare_empty(&mut self, variable: Variable, name: Name) {
        let (index, _) = self.declared.insert_full(variable, name);
        self.state.unassigned.grow_and_insert(index);
        self.state.assigned.grow(index + 1);
        self.state.assigned.remove(index);
    }

    /// Declares a variable that has a value. Any earlier variable of the same name is out of scope by now.
    fn declare_filled(&mut self, name: Name) {
        self.count_as_assigned(Variable::Local(name.symbol));
        self.declared.entry(Variable::Local(name.symbol)).and_modify(|earlier| *earlier = name);
    }

    fn assign(&mut self, variable: Variable, place: Span) {
        self.count_as_assigned(variable);
        let Some((index, _, name)) = self.declared.get_full(&variable) else { return };
        if matches!(variable, Variable::Field(_)) || self.finals.locals.contains(&name.span) {
            if self.state.assigned.contains(index) {
                self.assigned_twice(index, place, "it may have its value already");
            }
            self.state.assigned.grow_and_insert(index);
            self.once.push((index, place));
        }
    }

    fn assigned_twice(&mut self, index: usize, place: Span, why: &'static str) {
        let name = self.declared[index];
        let message = format!("cannot change {}, which is `final`", words::code(self.program.name(name.symbol)));
        let diag = Diag::new(Code::FinalChanged, message).label(place, why).label(name.span, "declared `final` here");
        self.diags.push(diag.help("give it one value on each path, or remove `final`"));
    }

    /// Checks that a constructor which ends at `place` has set each `final` field.
    fn leave(&mut self, place: Option<Span>) {
        for &Blank { slot, name } in self.finals.fields {
            if self.count_as_assigned(Variable::Field(slot)).is_some() {
                let message = format!(
                    "the `final` field {} might not have been given a value",
                    words::code(self.program.name(name.symbol))
                );
                let diag = Diag::new(Code::Unassigned, message)
                    .label_if(place, "the constructor can end here without it")
                    .label(name.span, "declared here without a value");
                self.diags.push(diag.help("give it a value where it is declared, or in every constructor"));
            }
        }
    }

    /// Marks a variable as assigned. Returns its declaration if it was not marked before.
    fn count_as_assigned(&mut self, variable: Variable) -> Option<Name> {
        let (index, _, declared) =
            self.declared.get_full(&variable).filter(|(index, ..)| self.state.unassigned.contains(*index))?;
        self.state.unassigned.remove(index);
        Some(*declared)
    }

    fn read(&mut self, variable: Variable, place: Span) {
        let Some(Name { symbol: name, span: declared }) = self.count_as_assigned(variable) else { return };
        let is_reported = |diag: &Diag| diag.labels.last().is_some_and(|(span, _)| *span == declared);
        if self.diags.iter().rev().take(MAX_DIAGNOSTICS).any(is_reported) {
            return;
        }
        let diag = Diag::new(
            Code::Unassigned,
            format!("{} might not have been given a value", words::code(self.program.name(name))),
        )
        .label(place, "read here")
        .label(declared, "declared here without a value")
        .help("give it a value where it is declared, or on every path to this point");
        // Validation drops the defaults that have the wrong type.
        let diag = ["0", "false", "null"]
            .into_iter()
            .fold(diag, |diag, zero| diag.guess([Change::after(declared, format!(" = {zero}"))]));
        self.diags.push(diag);
    }

    /// Analyses a condition. The current state becomes the one in which it is true, and the other is returned.
    fn split(&mut self, condition: &Expr) -> Path {
        stack::with_room(|| match &condition.kind {
            Kind::Unary(unary) if unary.op == UnaryOp::Not => {
                let when_false = self.split(&unary.operand);
                std::mem::replace(&mut self.state, when_false)
            }
            Kind::If(choice) if let Some(otherwise) = &choice.otherwise => {
                let when_false = self.split(&choice.condition);
                let first_false = self.split(&choice.then);
                let first_true = std::mem::replace(&mut self.state, when_false);
                let second_false = self.split(otherwise);
                self.merge(first_true);
                first_false.join(second_false)
            }
            Kind::Logical(logical) if logical.op == LogicalOp::And => {
                self.split(&logical.left).join(self.split(&logical.right))
            }
            Kind::Logical(logical) => {
                let left_false = self.split(&logical.left);
                let left_true = std::mem::replace(&mut self.state, left_false);
                let both_false = self.split(&logical.right);
                self.merge(left_true);
                both_false
            }
            // On a path that a constant rules out, every variable counts as assigned.
            _ => match truth(condition) {
                Some(true) => Path::default(),
                Some(false) => std::mem::take(&mut self.state),
                None => {
                    self.visit(condition);
                    self.state.clone()
                }
            },
        })
    }

    fn repeat(&mut self, repeat: &While) {
        let (test, start) = (repeat.condition.span, self.once.len());
        let mut finished = self.split(&repeat.condition);
        match truth(&repeat.condition) {
            Some(true) => finished = Path::ended(test),
            Some(false) => self.unreachable(repeat.body.span, test, "this is always false"),
            None => {}
        }
        let breaks = self.turn(std::slice::from_ref(&repeat.body), finished, test);
        self.state.ended_by = None;
        repeat.step.iter().for_each(|step| self.visit(step));
        self.end_loop(start, test.to(repeat.body.span), breaks);
    }

    fn do_loop(&mut self, repeat: &While) {
        let Some(Kind::Assign(step)) = repeat.step.as_ref().map(|step| &step.kind) else { return };
        let (test, start) = (step.value.span, self.once.len());
        let breaks = self.turn(std::slice::from_ref(&repeat.body), Path::ended(test), test);
        let ended_by = self.state.ended_by.take().or((truth(&step.value) == Some(true)).then_some(test));
        let finished = Path { ended_by, ..self.split(&step.value) };
        self.end_loop(start, repeat.body.span, breaks.join(finished));
    }

    fn for_each(&mut self, each: &For) {
        self.visit(&each.iterable);
        let (source, start) = (each.iterable.span, self.once.len());
        self.declare_filled(each.variable);
        let breaks = self.turn(&each.body, self.state.clone(), source);
        self.end_loop(start, source, breaks);
    }

    /// Analyses one iteration of a loop. Returns the join of `finished` and the paths that `break`.
    fn turn(&mut self, body: &[Expr], finished: Path, test: Span) -> Path {
        self.loops.push(Exits { breaks: finished, continues: Path::ended(test) });
        self.sequence(body);
        let Some(Exits { breaks, continues }) = self.loops.pop() else { return Path::default() };
        self.merge(continues);
        breaks
    }

    /// Checks that a loop assigns no `final` variable twice. Its assignments are those from position `start` on, and a
    /// variable declared within `inside` is new in each iteration.
    fn end_loop(&mut self, start: usize, inside: Span, after: Path) {
        for (index, place) in self.once.split_off(start) {
            match self.state.assigned.contains(index) {
                _ if self.declared[index].span.start >= inside.start && index >= self.finals.fields.len() => {}
                true => self.assigned_twice(index, place, "a later turn of the loop may assign it again"),
                false => self.once.push((index, place)),
            }
        }
        self.state = after;
    }

    fn jump(&mut self, node: &Expr) {
        node.for_each_child(|value| self.visit(value));
        if let Kind::Return(_) = node.kind {
            self.leave(Some(node.span));
        }
        let leaving = std::mem::replace(&mut self.state, Path::ended(node.span));
        let target = match (&node.kind, self.loops.last_mut()) {
            (Kind::Break, Some(exits)) => &mut exits.breaks,
            (Kind::Continue, Some(exits)) => &mut exits.continues,
            (Kind::Return(_), _) => return,
            // The resolver reports a jump with no loop around it.
            _ => return self.state = leaving,
        };
        *target = std::mem::take(target).join(leaving);
    }
}

fn truth(condition: &Expr) -> Option<bool> {
    match condition.constant(Integers::I32)? {
        Constant::Bool(value) => Some(value),
        _ => None,
    }
}
