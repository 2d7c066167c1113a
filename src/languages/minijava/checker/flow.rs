//! Java's rules on reachable statements and on variables that are surely assigned.

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;

use crate::ast::{Constant, Expr, Integers, Kind, LogicalOp, Program, Symbol, UnaryOp, While};
use crate::diagnostics::{Change, Code, Problem, words};
use crate::source::Span;
use crate::stack;

/// Checks a lowered method body, and says whether its end can be reached.
pub fn check(body: &[Expr], program: &Program, problems: &mut Vec<Problem>) -> bool {
    let mut flow = Flow { program, problems, state: Path::default(), declared: IndexMap::new(), loops: Vec::new() };
    flow.sequence(body);
    flow.state.ended_by.is_none()
}

/// What is known at a point of the method.
#[derive(Clone, Default)]
struct Path {
    /// The variables that may have no value yet, by their places in [`Flow::declared`].
    unassigned: FixedBitSet,
    /// What keeps this point from being reached.
    ended_by: Option<Span>,
}

impl Path {
    fn ended(by: Span) -> Self {
        Self { unassigned: FixedBitSet::new(), ended_by: Some(by) }
    }

    /// What is known where two paths meet.
    fn join(mut self, other: Path) -> Path {
        self.unassigned.union_with(&other.unassigned);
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
    problems: &'a mut Vec<Problem>,
    state: Path,
    /// The variables that were declared without a value, and where.
    declared: IndexMap<Symbol, Span>,
    loops: Vec<Exits>,
}

impl Flow<'_> {
    fn sequence(&mut self, statements: &[Expr]) {
        let mut was_dead = false;
        for statement in statements {
            if let Some(cause) = self.state.ended_by.take() {
                self.unreachable(statement.span(), cause, "nothing gets past this");
                was_dead = true;
            }
            self.visit(statement);
        }
        // The end of dead code is dead too, and needs no `return` of its own.
        if was_dead {
            self.state.ended_by = statements.last().map(|last| last.span());
        }
    }

    fn unreachable(&mut self, statement: Span, cause: Span, why: &str) {
        let problem = Problem::new(Code::UnreachableStatement, "unreachable statement")
            .label(statement, "this can never run")
            .label(cause, why)
            .help("remove it, or move it to where it can run");
        self.problems.push(problem);
    }

    fn visit(&mut self, node: &Expr) {
        stack::with_room(|| match &node.kind {
            Kind::Global(name) => self.read(*name, node.span()),
            Kind::Block(block) => self.sequence(&block.statements),
            Kind::Declare(declare) => {
                declare.value.iter().for_each(|value| self.visit(value));
                self.assign(&declare.variable);
                if let (Some(name), None) = (declare.variable.symbol(), &declare.value) {
                    self.state.unassigned.grow_and_insert(self.declared.insert_full(name, declare.variable.span()).0);
                }
            }
            Kind::Assign(assign) if assign.target.symbol().is_some() => {
                self.visit(&assign.value);
                self.assign(&assign.target);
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
            Kind::While(repeat) => self.repeat(repeat),
            Kind::Break | Kind::Continue | Kind::Return(_) => self.jump(node),
            other => other.for_each_child(|child| self.visit(child)),
        });
    }

    fn merge(&mut self, other: Path) {
        self.state = std::mem::take(&mut self.state).join(other);
    }

    fn assign(&mut self, variable: &Expr) {
        variable.symbol().map(|name| self.count_as_assigned(name));
    }

    /// Gives where the variable was declared, if this is news.
    fn count_as_assigned(&mut self, name: Symbol) -> Option<Span> {
        let (index, _, declared) =
            self.declared.get_full(&name).filter(|(index, ..)| self.state.unassigned.contains(*index))?;
        self.state.unassigned.remove(index);
        Some(*declared)
    }

    fn read(&mut self, name: Symbol, place: Span) {
        let Some(declared) = self.count_as_assigned(name) else { return };
        let problem = Problem::new(
            Code::Unassigned,
            format!("{} might not have been given a value", words::code(self.program.name(name))),
        )
        .label(place, "read here")
        .label(declared, "declared here without a value")
        .help("give it a value where it is declared, or on every path to this point");
        // Those of the wrong type are dropped when they are tried.
        let problem = ["0", "false", "null"]
            .into_iter()
            .fold(problem, |problem, zero| problem.guess([Change::after(declared, format!(" = {zero}"))]));
        self.problems.push(problem);
    }

    /// Follows a condition. The state becomes that when it is true; the other one is returned.
    fn split(&mut self, condition: &Expr) -> Path {
        stack::with_room(|| match &condition.kind {
            Kind::Unary(UnaryOp::Not, operand) => {
                let when_false = self.split(operand);
                std::mem::replace(&mut self.state, when_false)
            }
            Kind::Logical(LogicalOp::And, _, pair) => self.split(&pair[0]).join(self.split(&pair[1])),
            Kind::Logical(LogicalOp::Or, _, pair) => {
                let left_false = self.split(&pair[0]);
                let left_true = std::mem::replace(&mut self.state, left_false);
                let both_false = self.split(&pair[1]);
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
        let test = repeat.condition.span();
        let mut finished = self.split(&repeat.condition);
        match truth(&repeat.condition) {
            Some(true) => finished = Path::ended(test),
            Some(false) => self.unreachable(repeat.body.span(), test, "this is always false"),
            None => {}
        }
        self.loops.push(Exits { breaks: finished, continues: Path::ended(test) });
        self.visit(&repeat.body);
        let Some(Exits { breaks, continues }) = self.loops.pop() else { return };
        self.merge(continues);
        self.state.ended_by = None;
        repeat.step.iter().for_each(|step| self.visit(step));
        self.state = breaks;
    }

    fn jump(&mut self, node: &Expr) {
        node.kind.for_each_child(|value| self.visit(value));
        let leaving = std::mem::replace(&mut self.state, Path::ended(node.span()));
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
