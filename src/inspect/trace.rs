//! Prints each statement as it runs, with the variables that it changed.

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::Arc;

use indexmap::IndexMap;

use super::{can_be_named, preview};
use crate::diagnostics::words;
use crate::eval::{Event, Observer};
use crate::host::Host;
use crate::ids::{Namespace, Symbol};
use crate::ir::{Expr, Function, Hoisting, Kind, NodeId, UpdateResult};
use crate::languages::definition::Echo;
use crate::program::Program;
use crate::runtime::{Caller, Halt, Outcome, Value};
use crate::session::{Diagnostics, Ending, Purpose, Session};
use crate::source::{SourceFile, SourceMap, Span};

/// Past this call depth, a number stands in for more indentation.
const MAX_INDENT: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Statements,
    /// Also the value of each node, in the order of evaluation.
    Expressions,
}

/// Runs a script, and writes its trace interleaved with the script's own output.
pub fn trace(
    session: &mut Session,
    file: &Arc<SourceFile>,
    detail: Detail,
    echo: Echo,
    host: Host,
) -> Result<Ending, Diagnostics> {
    let script = session.compile(file, Purpose::Observe)?;
    let shared = RefCell::new(Shared { out: host.output, pending: None, is_mid_line: false });
    let sources = session.program.sources.clone();
    let mut tracer = Tracer {
        shared: &shared,
        sources,
        file_name: file.name.clone(),
        detail,
        frames: vec![Frame::default()],
        depth: 0,
        called: None,
        hidden: session.hidden_libraries(),
    };
    session.run(
        &script,
        Host { input: host.input, output: &mut ScriptOutput(&shared), system: host.system },
        echo,
        Some(&mut tracer),
    )
}

/// The output stream, which the tracer and the script share.
struct Shared<'o> {
    out: &'o mut dyn Write,
    /// The trace line of the running statement. It is held back, so that the statement's changes can be appended to
    /// it if nothing else is printed first.
    pending: Option<String>,
    is_mid_line: bool,
}

impl Shared<'_> {
    fn line(&mut self, text: &str) -> io::Result<()> {
        self.flush_pending()?;
        let break_first = if std::mem::take(&mut self.is_mid_line) { "\n" } else { "" };
        writeln!(self.out, "{break_first}{text}")
    }

    fn flush_pending(&mut self) -> io::Result<()> {
        match self.pending.take() {
            Some(line) => self.line(&line),
            None => Ok(()),
        }
    }
}

struct ScriptOutput<'s, 'o>(&'s RefCell<Shared<'o>>);

impl Write for ScriptOutput<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut shared = self.0.borrow_mut();
        shared.flush_pending()?;
        shared.is_mid_line = bytes.last().map_or(shared.is_mid_line, |&last| last != b'\n');
        shared.out.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut shared = self.0.borrow_mut();
        shared.flush_pending()?;
        shared.out.flush()
    }
}

/// A node that is being evaluated, or a call in progress.
#[derive(Default)]
struct Frame {
    /// The node's children that start at or after this offset are statements.
    statements_from: u32,
    /// The index of the frame of the enclosing statement.
    statement: usize,
    changes: Option<Changes>,
    /// The source of the node. All the nodes that one template makes have the same.
    span: Span,
    /// The last statement inside it that was shown.
    last_shown: Option<(Span, NodeId)>,
    /// Whether it is a call that is shown, and so indents what happens in it.
    is_shown_call: bool,
}

/// The variables that a statement may change.
#[derive(Default)]
struct Changes {
    /// The earlier value of each variable that the statement mentions, or `None` if the statement has assigned it.
    before: IndexMap<Symbol, Option<String>>,
    /// An assignment to an element or field, shown if the container's shortened preview does not reveal it.
    part: Option<String>,
}

struct Tracer<'s, 'o> {
    shared: &'s RefCell<Shared<'o>>,
    sources: SourceMap,
    /// The file of the last statement shown.
    file_name: String,
    detail: Detail,
    frames: Vec<Frame>,
    depth: usize,
    /// The function whose parameters are about to be shown.
    called: Option<String>,
    /// The source of the libraries, if those and the workings of templates are left out.
    hidden: Option<Vec<Span>>,
}

impl Observer for Tracer<'_, '_> {
    fn see(&mut self, event: Event, evaluator: &mut dyn Caller) -> Outcome<()> {
        self.follow(event, evaluator).map_err(Halt::from_output)
    }
}

impl Tracer<'_, '_> {
    fn follow(&mut self, event: Event, evaluator: &mut dyn Caller) -> io::Result<()> {
        if !matches!(event, Event::Bound(_))
            && let Some(name) = self.called.take()
        {
            self.print_note(&format!("call {name}()"))?;
        }
        match event {
            Event::Enter(node) => self.enter(node, evaluator),
            Event::Leave(node, value) => self.leave(node, value, evaluator),
            Event::Call(function) => {
                self.frames.push(Frame { statement: self.frames.len(), ..Frame::default() });
                self.begin_call(function, evaluator);
                Ok(())
            }
            Event::TailCall(function) => {
                self.begin_call(function, evaluator);
                Ok(())
            }
            Event::Bound(block) if block.parameters.first().is_some_and(|first| self.is_hidden(first.span)) => Ok(()),
            Event::Bound(block) => {
                let program = evaluator.machine().program;
                let bound = block
                    .parameters
                    .iter()
                    .filter(|name| self.shows_variable(name.symbol, program))
                    .filter_map(|name| binding(evaluator, name.symbol))
                    .collect::<Vec<_>>()
                    .join(", ");
                match self.called.take() {
                    Some(name) => self.print_note(&format!("call {name}({bound})")),
                    None if bound.is_empty() => Ok(()),
                    None => self
                        .announce_file(block.parameters[0].span)
                        .and_then(|()| self.print_note(&format!("⇒ {bound}"))),
                }
            }
            Event::Return(value) => {
                if self.frames.pop().is_none_or(|call| !call.is_shown_call) {
                    return Ok(());
                }
                if let Some(value) = value {
                    self.print_note(&format!("gives {}", preview(evaluator, value)))?;
                }
                self.depth -= 1;
                Ok(())
            }
        }
    }

    /// Starts the function that the innermost call now runs.
    fn begin_call(&mut self, function: &Function, evaluator: &mut dyn Caller) {
        let is_hidden = self.is_hidden(function.heading);
        let Some(call) = self.frames.last_mut().filter(|_| !is_hidden) else { return };
        self.depth += usize::from(!std::mem::replace(&mut call.is_shown_call, true));
        self.called =
            Some(function.name.map_or("function", |name| evaluator.machine().program.name(name.symbol)).to_owned());
    }

    fn is_hidden(&self, place: Span) -> bool {
        self.hidden.iter().flatten().any(|library| library.contains(place))
    }

    fn shows_variable(&self, name: Symbol, program: &Program) -> bool {
        self.hidden.is_none() || program.namespace(name) == Namespace::MAIN
    }

    /// Whether a node is in the library, or is only one step of a template whose form has been shown already.
    fn is_inner_working(&self, node: &Expr) -> bool {
        let is_same_form = |parent: &Frame| {
            let follows_sibling =
                parent.last_shown.is_some_and(|(span, id)| span == node.span() && id != NodeId::of(node));
            follows_sibling || [parent.span, self.frames[parent.statement].span].contains(&node.span())
        };
        self.hidden.is_some() && (self.is_hidden(node.span()) || self.frames.last().is_some_and(is_same_form))
    }

    fn enter(&mut self, node: &Expr, evaluator: &mut dyn Caller) -> io::Result<()> {
        let is_statement = self.frames.last().is_none_or(|parent| node.span().start >= parent.statements_from)
            && !self.is_inner_working(node);
        let is_hoisted = matches!(&node.kind, Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted);
        let statements_from = match &node.kind {
            Kind::Block(_) | Kind::Try(_) | Kind::Import(_) => 0,
            Kind::Match(choice) => choice.subject.span().end,
            Kind::If(branch) => branch.condition.span().end,
            Kind::While(repeat) => repeat.condition.span().end,
            Kind::For(binder) | Kind::Let(binder) => binder.source.span().end,
            _ => u32::MAX,
        };
        let mut frame = Frame {
            statements_from,
            statement: self.frames.last().map_or(0, |parent| parent.statement),
            span: node.span(),
            ..Frame::default()
        };
        // The node that runs a grammar's library has an empty span.
        let is_written = node.span().start < node.span().end;
        if is_statement && is_written && !is_hoisted && !matches!(node.kind, Kind::Block(_)) {
            self.frames
                .last_mut()
                .into_iter()
                .for_each(|parent| parent.last_shown = Some((node.span(), NodeId::of(node))));
            frame.statement = self.frames.len();
            frame.changes = Some(Changes::default());
            let file = self.sources.file(node.span());
            let number = file.map_or(0, |file| file.line_of(node.span()));
            self.announce_file(node.span())?;
            let line = format!("{number:>4} │ {}{}", self.indent(), self.text(node.span()));
            let mut shared = self.shared.borrow_mut();
            shared.flush_pending()?;
            shared.pending = Some(line);
        }
        let statement = frame.statement;
        self.frames.push(frame);
        let name = node.symbol().filter(|&name| self.shows_variable(name, evaluator.machine().program));
        if let (Some(name), Some(changes)) = (name, &mut self.frames[statement].changes) {
            changes.before.entry(name).or_insert_with(|| binding(evaluator, name));
        }
        Ok(())
    }

    fn leave(&mut self, node: &Expr, value: Option<Value>, evaluator: &mut dyn Caller) -> io::Result<()> {
        let target = match &node.kind {
            Kind::Declare(declare) if declare.value.is_some() && declare.hoisting != Hoisting::Hoisted => {
                Some(&declare.variable)
            }
            Kind::Assign(assign) => Some(&assign.target),
            Kind::Update(update) => Some(&update.target),
            _ => None,
        };
        if self.is_hidden(node.span()) {
            self.frames.pop();
            return Ok(());
        }
        if let Some(value) = value {
            self.note_change(node, target, value, evaluator);
        }
        let is_compound =
            matches!(node.kind, Kind::Block(_) | Kind::While(_) | Kind::For(_) | Kind::Declare(_) | Kind::Function(_));
        let is_worth_showing = |value: &Value| {
            target.is_none() && !is_compound && (self.detail == Detail::Expressions || *value != Value::None)
        };
        let result = value.filter(is_worth_showing).map(|value| format!("→ {}", preview(evaluator, value)));
        let mut notes = Vec::new();
        if self.detail == Detail::Expressions {
            let is_inner_step = self.hidden.is_some()
                && self.frames.iter().rev().nth(1).is_some_and(|parent| parent.span == node.span());
            if let Some(result) = result.filter(|_| !is_inner_step) {
                self.print_note(&format!("  {} {result}", self.text(node.span())))?;
            }
        } else if !matches!(node.kind, Kind::If(_) | Kind::Let(_) | Kind::Match(_) | Kind::Try(_)) {
            notes.extend(result);
        }
        let Some(Frame { changes: Some(changes), statements_from, .. }) = self.frames.pop() else {
            return Ok(());
        };
        // The statements inside a loop or branch have shown their own changes.
        notes.extend(changes.describe(evaluator, statements_from == u32::MAX).map(|changed| format!("⇒ {changed}")));
        let pending = self.shared.borrow_mut().pending.take();
        match (pending, notes.join("  ")) {
            (Some(line), notes) => self.shared.borrow_mut().line(format!("{line}    {notes}").trim_end()),
            (None, notes) if notes.is_empty() => Ok(()),
            (None, notes) => self.announce_file(node.span()).and_then(|()| self.print_note(&notes)),
        }
    }

    fn note_change(&mut self, node: &Expr, target: Option<&Expr>, value: Value, evaluator: &mut dyn Caller) {
        let gives_new = !matches!(&node.kind, Kind::Update(update) if update.result == UpdateResult::Old);
        let part = target.filter(|target| target.symbol().is_none() && gives_new);
        let part = part.map(|target| format!("{} = {}", self.text(target.span()), preview(evaluator, value)));
        let statement = self.frames.last().map(|frame| frame.statement);
        let assigned =
            target.and_then(Expr::symbol).filter(|&name| self.shows_variable(name, evaluator.machine().program));
        if let Some(changes) = statement.and_then(|index| self.frames[index].changes.as_mut()) {
            let assigned = assigned.into_iter().chain(evaluator.machine().changed_by_name.take());
            changes.before.extend(assigned.map(|name| (name, None)));
            changes.part = part.or(changes.part.take());
        }
    }

    /// Prints the name of the file of `span`, if the previous line was from a different file.
    fn announce_file(&mut self, span: Span) -> io::Result<()> {
        let Some(other) = self.sources.file(span).filter(|file| file.name != self.file_name) else { return Ok(()) };
        self.file_name.clone_from(&other.name);
        self.print_note(&format!("── {}", words::printable(&self.file_name)))
    }

    /// Prints a line that has no line number.
    fn print_note(&self, text: &str) -> io::Result<()> {
        self.shared.borrow_mut().line(&format!("     │ {}{text}", self.indent()))
    }

    fn indent(&self) -> String {
        let indent = "  ".repeat(self.depth.min(MAX_INDENT));
        if self.depth > MAX_INDENT { format!("{indent}[{}] ", self.depth) } else { indent }
    }

    fn text(&self, span: Span) -> String {
        words::printable(&words::shorten(self.sources.text(span), 72))
    }
}

impl Changes {
    fn describe(self, evaluator: &mut dyn Caller, compare: bool) -> Option<String> {
        let now = |(name, before): (Symbol, Option<String>)| match before {
            Some(before) => binding(evaluator, name).filter(|after| compare && *after != before),
            None => binding(evaluator, name),
        };
        let changed: Vec<String> = self.before.into_iter().filter_map(now).collect();
        if changed.is_empty() { self.part } else { Some(changed.join(", ")) }
    }
}

fn binding(evaluator: &mut dyn Caller, name: Symbol) -> Option<String> {
    let machine = evaluator.machine();
    let (text, value) = (Some(machine.program.name(name)).filter(|text| can_be_named(text))?, machine.lookup(name)?);
    Some(format!("{} = {}", words::shorten(text, 60), preview(evaluator, value)))
}
