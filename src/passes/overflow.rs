//! The overflow lint: warns when the default 32-bit integer type changes a result.
//!
//! Each integer expression is evaluated twice: with wrapping, and exactly. The two results may diverge
//! and agree again, as in `0xDEADBEEF & 0xFF`, so they are compared only where a value is used.

use dashu_int::IBig;
use foldhash::HashMap;

use super::writes::GlobalWrites;
use crate::arithmetic::{Constant, ExactError, Integers, low_bits, size_in_bits};
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Code, Diag, message, words};
use crate::ids::Symbol;
use crate::ir::{Call, Expr, Kind, NodeId, Test};
use crate::program::Program;
use crate::runtime::{ArgumentUse, IntFormat, Library, Radix, Signedness, USE_BIG};
use crate::source::Span;
use crate::stack;

const WORD: Integers = Integers::I32;
const BITS: u32 = 32;
/// An exact value with more bits than this is no longer tracked.
const MAX_BITS: usize = 4096;

/// A value, both wrapped and exact.
#[derive(Clone)]
pub struct Known {
    actual: Constant,
    exact: Exact,
    /// Where the two diverged, if they have.
    cause: Option<(Span, Cause)>,
}

#[derive(Clone, PartialEq)]
enum Exact {
    Integer(IBig),
    Other(Constant),
    Huge,
}

#[derive(Clone, Copy, PartialEq)]
enum Cause {
    /// A literal or a shift set the top bit, which is often what was meant.
    TopBit,
    Arithmetic,
}

/// How a value is used.
#[derive(Clone, Copy)]
pub enum Use {
    Kept,
    Shown(IntFormat),
}

/// What is known of the values in a tree.
pub enum Evidence<'a> {
    /// For `ntlang check`: the literals, and the globals that are assigned in only one place.
    Constants { writes: GlobalWrites<'a>, named: HashMap<Symbol, Known> },
    /// After a run: the values that the nodes recorded, and what earlier runs left in globals.
    Run { recorded: HashMap<NodeId, Option<Constant>>, globals: &'a mut HashMap<Symbol, Known> },
}

pub struct Lint<'a> {
    pub program: &'a Program,
    pub library: &'a Library,
    pub format: IntFormat,
    pub evidence: Evidence<'a>,
    pub diags: Vec<Diag>,
}

impl Known {
    fn plain(actual: Constant) -> Self {
        let exact = if let Constant::Int(held) = actual { Exact::Integer(held.into()) } else { Exact::Other(actual) };
        Self { actual, exact, cause: None }
    }

    fn integers(&self) -> Option<(i64, &IBig)> {
        if let (Constant::Int(held), Exact::Integer(exact)) = (self.actual, &self.exact) {
            Some((held, exact))
        } else {
            None
        }
    }

    pub fn exact_integer(&self) -> Option<&IBig> {
        Some(self.integers()?.1)
    }

    fn is_exact(&self) -> bool {
        self.cause.is_none()
    }

    pub fn actual(&self) -> Constant {
        self.actual
    }

    /// Whether the word has all of its bits, though perhaps with the wrong sign.
    fn has_right_bits(&self) -> bool {
        self.integers().is_some_and(|(held, exact)| *exact == held.into() || *exact == WORD.pattern(held).into())
    }

    fn exact_real(&self) -> Option<f64> {
        match &self.exact {
            Exact::Integer(exact) => Some(exact.to_f64().value()),
            Exact::Other(Constant::Real(real)) => Some(*real),
            _ => None,
        }
    }
}

impl Lint<'_> {
    /// Lints a node whose value is used in this way.
    pub fn lint_use(&mut self, node: &Expr, usage: Use) {
        let node = node.unguarded();
        if matches!(&self.evidence, Evidence::Run { recorded, .. } if !recorded.contains_key(&NodeId::of(node))) {
            return;
        }
        stack::with_room(|| match &node.kind {
            Kind::List(_) | Kind::Map(_) | Kind::If(_) => node.kind.for_each_child(|child| self.lint_use(child, usage)),
            Kind::Interpolation(parts) => {
                parts.0.iter().for_each(|part| self.lint_use(part, Use::Shown(IntFormat::PLAIN)))
            }
            Kind::Block(block) if let [earlier @ .., last] = block.statements.as_slice() => {
                earlier.iter().for_each(|statement| self.lint_use(statement, Use::Kept));
                self.lint_use(last, usage);
            }
            _ => {
                let known = self.visit(node);
                self.report_if_changed(known, usage);
            }
        })
    }

    fn report_if_changed(&mut self, known: Option<Known>, usage: Use) {
        let Some((known, (place, cause))) = known.and_then(|known| known.cause.map(|cause| (known, cause))) else {
            return;
        };
        let format = if let Use::Shown(format) = usage { format } else { self.format };
        let is_harmless = match (usage, known.integers()) {
            (_, None) => false,
            (Use::Kept, _) => known.has_right_bits() && cause == Cause::TopBit,
            (_, Some((held, exact))) if let Some(width @ ..BITS) = format.width => {
                low_bits(&(exact - held), width).is_zero()
            }
            _ => known.has_right_bits() && !format.is_signed(WORD),
        };
        if is_harmless {
            return;
        }
        let exact = match known.exact {
            Exact::Integer(exact) => IntFormat { width: None, ..format }.text(&exact, Integers::BIG),
            Exact::Other(Constant::Real(real)) => format!("{real:?}"),
            Exact::Other(truth) => (truth == Constant::Bool(true)).to_string(),
            Exact::Huge => "far larger".to_owned(),
        };
        let label = match cause {
            Cause::TopBit => "the top bit is the sign, so this is negative",
            Cause::Arithmetic => "a signed 32-bit word gets this wrong",
        };
        let message =
            format!("the exact answer is {}, but the default word `{WORD}` gives another", words::shorten(&exact, 100));
        self.diags.push(Diag::new(Code::DefaultWordOverflow, message).label(place, label).help(USE_BIG));
    }

    fn visit(&mut self, node: &Expr) -> Option<Known> {
        let node = node.unguarded();
        stack::with_room(|| match &node.kind {
            // Only a literal that has the top bit is negative.
            &Kind::Int(held @ ..0) => {
                let exact = Exact::Integer(WORD.pattern(held).into());
                Some(Known { actual: Constant::Int(held), exact, cause: Some((node.span(), Cause::TopBit)) })
            }
            Kind::Unary(op @ (UnaryOp::Negate | UnaryOp::Complement), operand) => self.unary(node, *op, operand),
            Kind::Binary(op, _, pair) => self.binary(node, *op, &pair[0], &pair[1]),
            Kind::Update(update) => {
                let known = self.binary(node, update.op, &update.target, &update.value);
                self.keep(&update.target, known)
            }
            Kind::Assign(assign) => {
                let known = self.visit(&assign.value);
                self.keep(&assign.target, known)
            }
            Kind::Declare(declare) => {
                let known = self.visit(declare.value.as_ref()?);
                self.keep(&declare.variable, known)
            }
            Kind::Call(call)
                if call.is_positional()
                    && let Some(mask) = self.mask(node, call) =>
            {
                Some(mask)
            }
            Kind::Call(call) if call.is_positional() && self.call(node, call).is_some() => self.leaf(node),
            Kind::Match(choice) => {
                node.kind.for_each_child(|child| self.lint_use(child, Use::Kept));
                for pattern in choice.arms.iter().flat_map(|arm| &arm.patterns) {
                    // A negative end that was written with a minus is as it was meant.
                    if let Test::Between(ends) = &pattern.test
                        && !ends.iter().any(|end| self.program.sources.text(end.span()).starts_with('-'))
                    {
                        let end =
                            self.visit(&ends[0]).into_iter().chain(self.visit(&ends[1])).find(|end| !end.is_exact());
                        self.report_if_changed(end, Use::Shown(IntFormat::PLAIN));
                    }
                }
                self.leaf(node)
            }
            other => {
                other.for_each_child(|child| self.lint_use(child, Use::Kept));
                self.leaf(node)
            }
        })
    }

    fn leaf(&self, node: &Expr) -> Option<Known> {
        let name = if let Kind::Global(name) = &node.kind { Some(name) } else { None };
        let (actual, kept) = match &self.evidence {
            Evidence::Constants { named, .. } => {
                let kept = name.and_then(|name| named.get(name));
                (node.literal().or(kept.map(Known::actual))?, kept)
            }
            Evidence::Run { recorded, globals } => {
                ((*recorded.get(&NodeId::of(node))?)?, name.and_then(|name| globals.get(name)))
            }
        };
        // Other differences were reported where the value was stored.
        Some(match kept.filter(|kept| kept.actual == actual && !kept.is_exact() && kept.has_right_bits()) {
            Some(kept) => Known { cause: Some((node.span(), Cause::TopBit)), ..kept.clone() },
            None => Known::plain(actual),
        })
    }

    fn keep(&mut self, target: &Expr, known: Option<Known>) -> Option<Known> {
        if let Kind::Global(name) = target.kind {
            match (&mut self.evidence, known.clone()) {
                (Evidence::Run { globals, .. }, Some(known)) if !known.is_exact() => _ = globals.insert(name, known),
                (Evidence::Run { globals, .. }, _) => _ = globals.remove(&name),
                (Evidence::Constants { writes, named }, Some(known)) if matches!(writes.get(&name), Some(Some(_))) => {
                    named.insert(name, known);
                }
                _ => {}
            }
        }
        self.report_if_changed(known, Use::Kept);
        None
    }

    fn unary(&mut self, node: &Expr, op: UnaryOp, operand: &Expr) -> Option<Known> {
        let operand = self.visit(operand)?;
        let actual = op.on_constant(operand.actual, WORD)?;
        let exact = match &operand.exact {
            // Flipping the bits of a word is what was meant, whatever its sign.
            _ if op == UnaryOp::Complement && operand.has_right_bits() => return Some(Known::plain(actual)),
            Exact::Integer(exact) => Exact::Integer(if op == UnaryOp::Negate { -exact } else { !exact }),
            Exact::Other(other) => Exact::Other(op.on_constant(*other, WORD)?),
            Exact::Huge => Exact::Huge,
        };
        Some(result(node, actual, exact, operand.cause, Cause::Arithmetic))
    }

    fn binary(&mut self, node: &Expr, op: BinaryOp, left: &Expr, right: &Expr) -> Option<Known> {
        let (left, right) = (self.visit(left), self.visit(right));
        let both = left.as_ref().zip(right.as_ref());
        let Some(known) = both.and_then(|(left, right)| combine(node, op, left, right)) else {
            use BinaryOp::*;
            let sees_sign = matches!(op, Range | Less | LessOrEqual | Greater | GreaterOrEqual | Divide | Remainder);
            let usage = if sees_sign { Use::Shown(IntFormat::PLAIN) } else { Use::Kept };
            [left, right].into_iter().for_each(|operand| self.report_if_changed(operand, usage));
            return None;
        };
        if let (Some((left, right)), BinaryOp::ShiftRight | BinaryOp::ShiftArithmetic, Some(width)) =
            (both, op, self.narrow_width())
        {
            let narrow = if op == BinaryOp::ShiftRight { Integers::unsigned(width) } else { Integers::signed(width) }?;
            let fits = |&held: &i64| (-1 << (width - 1)..1 << width).contains(&held);
            if let (Some(held), Some((count, _))) =
                (left.integers().map(|(held, _)| held).filter(fits), right.integers())
            {
                self.compare_widths(node, known.actual, op.on_ints(narrow.wrap(held), count, narrow), narrow);
            }
        }
        Some(known)
    }

    /// The value of a call such as `BIT(31)`. `None` for any other call.
    fn mask(&self, node: &Expr, call: &Call) -> Option<Known> {
        let Kind::Global(name) = call.callee.kind else { return None };
        matches!(self.library.find(self.program.name(name))?.1.argument_use, ArgumentUse::MaskEnds).then_some(())?;
        let end = |argument: Option<&Expr>| u32::try_from(self.leaf(argument?)?.integers()?.0).ok();
        let (high, low) = (end(call.arguments.first())?, end(call.arguments.last())?);
        let bits = (low <= high && high < BITS).then(|| (2 << high) - (1 << low))?;
        Some(result(node, Constant::Int(WORD.wrap(bits)), Exact::Integer(bits.into()), None, Cause::TopBit))
    }

    /// Lints the arguments of a built-in for which more than their bits matter. `None` for any other call.
    fn call(&mut self, node: &Expr, call: &Call) -> Option<()> {
        let Kind::Global(name) = call.callee.kind else { return None };
        let usage = match (self.library.find(self.program.name(name))?.1.argument_use, call.arguments.as_slice()) {
            (ArgumentUse::Number, _) => Use::Shown(IntFormat::PLAIN),
            (ArgumentUse::Output, [_]) => Use::Shown(self.format),
            (ArgumentUse::Output, [_, base, ..]) if let Some(Constant::Int(base)) = base.literal() => {
                Use::Shown(IntFormat { base: Radix::of(base)?, ..self.format })
            }
            (ArgumentUse::WholeWord(work), operands) => {
                let takes = self.library.find(self.program.name(name))?.1.arity();
                let width = self.narrow_width().filter(|_| operands.len() == *takes.start())?;
                let known: Vec<_> = operands.iter().map(|operand| Some(self.visit(operand)?.integers()?.0)).collect();
                let (narrow, count) = (Integers::unsigned(width)?, known.get(1).copied().flatten().unwrap_or(0));
                if let Some(held) = known[0] {
                    let at = |word: Integers, bits: u32| {
                        Constant::Int(work(word.pattern(held), count.rem_euclid(bits.into()) as u32, bits) as i64)
                    };
                    self.compare_widths(node, at(WORD, BITS), Some(at(narrow, width)), narrow);
                }
                return Some(());
            }
            _ => return None,
        };
        call.arguments.iter().for_each(|argument| self.lint_use(argument, usage));
        Some(())
    }

    /// The printed width, if it could be mistaken for a word.
    fn narrow_width(&self) -> Option<u32> {
        self.format.width.filter(|width| (8..BITS).contains(width))
    }

    fn compare_widths(&mut self, node: &Expr, actual: Constant, meant: Option<Constant>, narrow: Integers) {
        if let (Constant::Int(actual), Some(Constant::Int(meant)), Some(width)) = (actual, meant, narrow.bits())
            && narrow.pattern(actual) != narrow.pattern(meant)
        {
            let meant = IntFormat { signedness: Signedness::Signed, ..self.format }.text(&meant.into(), narrow);
            let diag = Diag::new(
                Code::DefaultWordOverflow,
                format!("in {width} bits the answer is {meant}, but `-w {width}` only cuts what is printed"),
            )
            .label(node.span(), format!("this is worked in {BITS} bits"))
            .help(message!(
                "to work in {width} bits, pass `--word {narrow}`, or start with `word {narrow}`",
                width,
                narrow
            ));
            self.diags.push(diag);
        }
    }
}

fn combine(node: &Expr, op: BinaryOp, left: &Known, right: &Known) -> Option<Known> {
    use BinaryOp::*;
    let actual = op.on_constants(left.actual, right.actual, WORD)?;
    let has_right_bits = left.has_right_bits() && right.has_right_bits();
    let exact = match (&left.exact, &right.exact) {
        // These ask for the bits of a word, whatever its sign.
        _ if has_right_bits && matches!(op, ShiftRight | ShiftArithmetic | Equal | NotEqual) => {
            return Some(Known::plain(actual));
        }
        (Exact::Huge, _) | (_, Exact::Huge) => Exact::Huge,
        (Exact::Integer(a), Exact::Integer(b)) => match (op.on_order(a.cmp(b)), op.on_exact(a, b)) {
            (Some(truth), _) => Exact::Other(Constant::Bool(truth)),
            (_, Ok(exact)) if size_in_bits(&exact) <= MAX_BITS => Exact::Integer(exact),
            (_, Err(ExactError::Undefined)) => return None,
            _ => Exact::Huge,
        },
        _ => Exact::Other(op.on_reals(left.exact_real()?, right.exact_real()?)?),
    };
    let inherited =
        [left, right].iter().filter_map(|operand| operand.cause).max_by_key(|(_, cause)| *cause == Cause::Arithmetic);
    Some(result(node, actual, exact, inherited, if op == ShiftLeft { Cause::TopBit } else { Cause::Arithmetic }))
}

/// The value of a node. `own` is the cause if the wrapped and exact values first diverge here.
fn result(node: &Expr, actual: Constant, exact: Exact, inherited: Option<(Span, Cause)>, own: Cause) -> Known {
    let is_nan = matches!(actual, Constant::Real(real) if real.is_nan());
    let mut known = Known { actual, exact, cause: None };
    if known.exact != Known::plain(actual).exact && !is_nan {
        known.cause = match inherited {
            Some((_, Cause::Arithmetic)) => inherited,
            _ if known.has_right_bits() => inherited.or(Some((node.span(), own))),
            _ => Some((node.span(), Cause::Arithmetic)),
        };
    }
    known
}
