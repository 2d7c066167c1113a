//! Notes each node's environment and value while the program runs.

use std::rc::Rc;

use foldhash::HashMap;
use indexmap::IndexSet;

use crate::ast::{Expr, Kind, Symbol};
use crate::diagnostics::words;
use crate::eval::{Event, Observer};
use crate::runtime::{Machine, Outcome, Value};

/// An environment is cut after this many bindings. Without a bound, a long script's view would be
/// quadratic in size.
const MOST_BINDINGS: usize = 200;

/// Identifies a node for as long as its tree lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub fn of(node: &Expr) -> Self {
        Self(std::ptr::from_ref(node).addr())
    }
}

/// Names and values, innermost first, shadowed ones included.
#[derive(Default)]
pub struct Environment {
    pub bindings: Vec<(String, String)>,
    pub is_cut: bool,
}

/// A node's last visit, and how many it had.
#[derive(Clone, Default)]
pub struct Visits {
    pub count: u64,
    pub environment: Rc<Environment>,
    /// `None` if a jump or an error ended it.
    pub value: Option<String>,
}

impl Visits {
    /// The visit in words. The environment is wrapped at about `width` characters.
    pub fn lines(&self, width: usize) -> Vec<String> {
        if self.count == 0 {
            return vec!["never ran".to_owned()];
        }
        let bindings = self.environment.bindings.iter().map(|(name, value)| format!("{name} = {value}"));
        let (mut lines, mut line) = (Vec::new(), "env: [".to_owned());
        for (position, binding) in bindings.chain(self.environment.is_cut.then(|| "…".to_owned())).enumerate() {
            if position > 0 && line.len() + binding.len() > width {
                lines.push(std::mem::take(&mut line) + ",");
            } else if position > 0 {
                line.push_str(", ");
            }
            line.push_str(&binding);
        }
        lines.push(line + "]");
        lines.push(self.value.as_ref().map_or("no value: left early".to_owned(), |value| format!("value: {value}")));
        lines.extend((self.count > 1).then(|| format!("ran {} times", self.count)));
        lines
    }
}

#[derive(Default)]
pub struct Recorder {
    visits: HashMap<NodeId, Visits>,
    /// The environments of the nodes being evaluated, and the number of each visit.
    entered: Vec<(Rc<Environment>, u64)>,
    /// The last environment taken, while nothing can have changed it.
    current: Option<Rc<Environment>>,
    /// In the order in which they were given values.
    globals: IndexSet<Symbol>,
    has_started: bool,
}

impl Recorder {
    pub fn take_visits(&mut self, node: NodeId) -> Visits {
        self.visits.remove(&node).unwrap_or_default()
    }

    fn environment(&mut self, machine: &Machine) -> Rc<Environment> {
        if !std::mem::replace(&mut self.has_started, true) {
            self.globals.extend(machine.own_globals().map(|(name, _)| name));
        }
        let locals = machine.memory.heap.scopes.chain(machine.scope).flat_map(|scope| machine.fields(scope).rev());
        let globals = self.globals.iter().rev().map(|&name| (name, machine.memory.globals[name.0 as usize]));
        let mut visible =
            locals.chain(globals).filter(|&(name, _)| super::names::is_writable(machine.program.name(name)));
        let show = |(name, value): (Symbol, Value)| {
            (
                words::shorten(machine.program.name(name), 60).into_owned(),
                machine.preview(value, machine.settings.format),
            )
        };
        let take = || {
            Rc::new(Environment {
                bindings: visible.by_ref().take(MOST_BINDINGS).map(show).collect(),
                is_cut: visible.next().is_some(),
            })
        };
        self.current.get_or_insert_with(take).clone()
    }
}

impl Observer for Recorder {
    fn see(&mut self, event: Event, machine: &Machine) -> Outcome<()> {
        match event {
            Event::Enter(node) => {
                let environment = self.environment(machine);
                let visits = self.visits.entry(NodeId::of(node)).or_default();
                visits.count += 1;
                self.entered.push((environment, visits.count));
            }
            Event::Leave(node, value) => {
                // Under recursion, the last visit to begin is not the last to end.
                if let (Some((environment, number)), Some(visits)) =
                    (self.entered.pop(), self.visits.get_mut(&NodeId::of(node)))
                    && number == visits.count
                {
                    visits.environment = environment;
                    visits.value = value.map(|value| machine.preview(value, machine.settings.format));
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
            Event::Call(_) | Event::Bound(_) | Event::Return(_) => self.current = None,
        }
        Ok(())
    }
}
