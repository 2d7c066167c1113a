//! An observer that records each node's environment and value while the program runs.

use std::rc::Rc;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::{can_be_named, preview};
use crate::diagnostics::{Code, words};
use crate::eval::{Event, Observer};
use crate::ids::{Namespace, Symbol};
use crate::ir::{Kind, NodeId};
use crate::runtime::{Caller, Fault, Outcome, Part, Scope, Value};

/// An environment is truncated after this many bindings. Without a bound, a long script's view would be quadratic in
/// size.
const MAX_BINDINGS: usize = 200;

/// A name and its value. Successive environments share the bindings that have not changed.
pub struct Binding {
    pub name: String,
    pub value: String,
}

/// The bindings in scope, innermost first, including shadowed ones.
#[derive(Default)]
pub struct Environment {
    pub bindings: Vec<Rc<Binding>>,
    pub is_truncated: bool,
}

/// How many times a node was evaluated, with the environment and value of the last time.
#[derive(Clone, Default)]
pub struct Visits {
    pub count: u64,
    pub environment: Rc<Environment>,
    /// The node's value, or `None` if a jump or an error ended its evaluation.
    pub value: Option<String>,
}

impl Visits {
    /// Describes the visits as lines of text. The environment is wrapped at about `width` characters.
    pub fn lines(&self, width: usize) -> Vec<String> {
        if self.count == 0 {
            return vec!["never ran".to_owned()];
        }
        let bindings = self.environment.bindings.iter().map(|binding| format!("{} = {}", binding.name, binding.value));
        let mut lines = Vec::new();
        let mut line = "env: [".to_owned();
        for (position, binding) in bindings.chain(self.environment.is_truncated.then(|| "…".to_owned())).enumerate() {
            if position > 0 && line.len() + binding.len() > width {
                lines.push(std::mem::take(&mut line) + ",");
            } else if position > 0 {
                line.push_str(", ");
            }
            line.push_str(&binding);
        }
        lines.push(line + "]");
        lines.push(self.value.as_ref().map_or("no value: left early".to_owned(), |value| format!("value: {value}")));
        if self.count > 1 {
            lines.push(format!("ran {} times", self.count));
        }
        lines
    }
}

#[derive(Default)]
pub struct Recorder {
    visits: HashMap<NodeId, Visits>,
    /// The environments of the nodes being evaluated, and the number of each visit.
    entered: Vec<(Rc<Environment>, u64)>,
    /// The last environment that was captured, for as long as nothing can have changed it.
    current: Option<Rc<Environment>>,
    /// The globals, in the order in which they were first assigned.
    globals: IndexSet<Symbol>,
    has_started: bool,
    /// The last recorded value and binding of each variable, by scope and name.
    shown: HashMap<(Scope, Symbol), (Value, Rc<Binding>)>,
    /// An estimate of the memory that the recording uses.
    bytes: usize,
    /// The memory that the last environment added, if no node has kept that environment yet.
    unclaimed_bytes: usize,
}

impl Recorder {
    pub fn take_visits(&mut self, node: NodeId) -> Visits {
        self.visits.remove(&node).unwrap_or_default()
    }

    fn environment(&mut self, evaluator: &mut dyn Caller) -> Rc<Environment> {
        let machine = &*evaluator.machine();
        let program = machine.program;
        if !self.has_started {
            self.has_started = true;
            self.globals.extend(machine.own_globals().map(|(name, _)| name));
        }
        if let Some(current) = &self.current {
            return current.clone();
        }
        if self.shown.len() > 20 * MAX_BINDINGS {
            self.shown.clear();
        }
        let scopes = machine.memory.heap.scopes.chain(machine.scope);
        let locals =
            scopes.flat_map(|scope| machine.fields(scope).rev().map(move |(name, value)| (scope, name, value)));
        let globals =
            self.globals.iter().rev().map(|&name| (Scope::ROOT, name, machine.memory.globals[name.0 as usize]));
        let mut visible = locals.chain(globals).filter(|&(_, name, _)| {
            machine.program.namespace(name) == Namespace::MAIN && can_be_named(machine.program.name(name))
        });
        let variables = Vec::from_iter(visible.by_ref().take(MAX_BINDINGS));
        let is_truncated = visible.next().is_some();
        drop(visible);
        self.unclaimed_bytes = 0;
        let show = |(scope, name, value): (Scope, Symbol, Value)| {
            self.unclaimed_bytes += size_of::<Rc<Binding>>();
            let last = self.shown.get(&(scope, name));
            let is_same_constant = |(old, _): &&(Value, _)| *old == value && value.constant().is_some();
            if let Some((_, binding)) = last.filter(is_same_constant) {
                return binding.clone();
            }
            let text = preview(evaluator, value);
            let binding =
                last.map(|(_, binding)| binding.clone()).filter(|binding| binding.value == text).unwrap_or_else(|| {
                    self.unclaimed_bytes += 2 * size_of::<Binding>() + text.len();
                    Rc::new(Binding { name: words::shorten(program.name(name), 60).into_owned(), value: text })
                });
            self.shown.insert((scope, name), (value, binding.clone()));
            binding
        };
        let bindings = variables.into_iter().map(show).collect();
        self.current.insert(Rc::new(Environment { bindings, is_truncated })).clone()
    }
}

fn too_large() -> Fault {
    Fault::new(Code::MemoryLimit, "the environments need more than half of the memory limit")
        .label(Part::Whole, "they were recorded up to here")
        .help("leave `env` out of `--show`, or raise the limit with `--max-memory MIB`")
}

impl Observer for Recorder {
    fn see(&mut self, event: Event, evaluator: &mut dyn Caller) -> Outcome<()> {
        match event {
            Event::Enter(node) => {
                let environment = self.environment(evaluator);
                let visits = self.visits.entry(NodeId::of(node)).or_default();
                visits.count += 1;
                if visits.count == 1 {
                    self.bytes += size_of::<Visits>() + std::mem::take(&mut self.unclaimed_bytes);
                }
                self.entered.push((environment, visits.count));
                if self.bytes + self.entered.len() * self.unclaimed_bytes
                    > evaluator.machine().settings.limits.memory_bytes / 2
                {
                    return Err(too_large().at(node).into());
                }
            }
            Event::Leave(node, value) => {
                // Under recursion, the last visit to begin is not the last to end.
                if let (Some((environment, number)), Some(visits)) =
                    (self.entered.pop(), self.visits.get_mut(&NodeId::of(node)))
                    && number == visits.count
                {
                    visits.environment = environment;
                    visits.value = value.map(|value| preview(evaluator, value));
                }
                let target = match &node.kind {
                    Kind::Declare(declare) => Some(&declare.variable.kind),
                    Kind::Assign(assign) => Some(&assign.target.kind),
                    Kind::Update(_) | Kind::Call(_) | Kind::Block(_) | Kind::Let(_) | Kind::For(_) => None,
                    _ => return Ok(()),
                };
                if let (Some(Kind::Global(name)), Some(_)) = (target, value) {
                    self.globals.insert(*name);
                }
                self.current = None;
            }
            Event::Call(_) | Event::TailCall(_) | Event::Bound(_) | Event::Return(_) => self.current = None,
        }
        Ok(())
    }
}
