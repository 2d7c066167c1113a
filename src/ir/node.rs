//! Making nodes, and the few questions that every pass asks of them.

use super::*;
use crate::stack;

/// Identifies a node for as long as its tree lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub fn of(node: &Expr) -> Self {
        Self(std::ptr::from_ref(node).addr())
    }
}

impl Kind {
    pub fn at(self, span: Span) -> Expr {
        Expr { kind: self, header: Header::new(span, Specialisation::default()) }
    }
}

impl Expr {
    pub fn span(&self) -> Span {
        self.header.span()
    }

    #[inline(always)]
    pub fn specialisation(&self) -> Specialisation {
        self.header.specialisation()
    }

    /// The specialisation must suit the node for as long as it is set.
    pub fn set_specialisation(&mut self, specialisation: Specialisation) {
        self.header = Header::new(self.span(), specialisation);
    }

    pub fn logical(op: LogicalOp, op_span: Span, left: Expr, right: Expr) -> Expr {
        let span = left.span().to(right.span());
        Kind::Logical(op, op_span.into(), Box::new([left, right])).at(span)
    }

    pub fn block(statements: Vec<Expr>, span: Span) -> Expr {
        Kind::Block(Box::new(Block::new(Vec::new(), statements))).at(span)
    }

    /// The variable that this node is, if it is one.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.kind {
            Kind::Global(name) | Kind::Local(name, _) | Kind::Captured(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.kind, Kind::None | Kind::Bool(_) | Kind::Int(_) | Kind::Big(_) | Kind::Real(_) | Kind::Text(_))
    }

    /// Whether this node names something that can be assigned.
    pub fn is_place(&self) -> bool {
        self.symbol().is_some()
            || matches!(self.kind, Kind::Index(_) | Kind::Bits(_) | Kind::Field(_) | Kind::Member(_))
    }

    /// The target that this node gives a value, and that value if it is written out.
    pub fn write(&self) -> Option<(&Expr, Option<&Expr>)> {
        match &self.kind {
            Kind::Declare(declare) => Some((&declare.variable, declare.value.as_ref())),
            Kind::Assign(assign) => Some((&assign.target, Some(&assign.value))),
            Kind::Update(update) => Some((&update.target, None)),
            _ => None,
        }
    }

    /// What a write to this target may replace: `x[0] = 1` stores a new integer in `x`, if that holds one.
    pub fn replaced(&self) -> &Expr {
        let holders = std::iter::successors(Some(self), |node| match &node.kind {
            Kind::Index(parts) => Some(&parts[0]),
            Kind::Bits(parts) => Some(&parts[0]),
            _ => None,
        });
        holders.last().unwrap_or(self)
    }

    /// This node under a [`Kind::StackGuard`].
    pub fn guarded(self) -> Expr {
        let span = self.span();
        Kind::StackGuard(Box::new(self)).at(span)
    }

    /// The node that this one means, past any [`Kind::StackGuard`].
    pub fn unguarded(&self) -> &Expr {
        match &self.kind {
            Kind::StackGuard(inner) => inner,
            _ => self,
        }
    }

    /// Once the variables have their slots, a block with one statement and no heap scope is just that statement.
    pub fn unwrap_block(&mut self) {
        while let Kind::Block(block) = &mut self.kind
            && block.layout.shape.is_none()
            && let [only] = block.statements.as_mut_slice()
        {
            *self = only.take();
        }
    }

    /// What [`Self::unwrap_block`] would leave.
    pub fn unwrapped(&self) -> &Expr {
        let layers = std::iter::successors(Some(self), |node| match &node.kind {
            Kind::Block(block) if let ([only], None) = (&block.statements[..], block.layout.shape) => Some(only),
            _ => None,
        });
        layers.last().unwrap_or(self)
    }

    /// Moves the node out, leaving `none` in its place.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Kind::None.at(self.span()))
    }
}

/// A copy shares nothing, since the passes fill in each function where it stands.
impl Clone for Expr {
    fn clone(&self) -> Self {
        let kind = stack::with_room(|| match &self.kind {
            Kind::Function(function) => Kind::Function(Rc::new(Function::clone(function))),
            other => other.clone(),
        });
        Self { kind, header: self.header }
    }
}

/// `1 + 1 + ...` is flat to its author and deep as a tree, so dropping needs room too.
impl Drop for Expr {
    fn drop(&mut self) {
        if stack::is_low() {
            let kind = std::mem::replace(&mut self.kind, Kind::None);
            stack::with_room(|| drop(kind));
        }
    }
}

impl UpdateResult {
    #[inline(always)]
    pub fn pick<T>(self, old: T, new: T) -> T {
        if self == UpdateResult::New { new } else { old }
    }
}

impl Update {
    /// Whether it only applies its operator to a variable.
    pub fn is_plain(&self) -> bool {
        self.target.symbol().is_some() && self.conversion.is_none()
    }
}

impl Block {
    pub fn new(parameters: Vec<Name>, statements: Vec<Expr>) -> Self {
        Self { parameters, statements, layout: Layout::default() }
    }
}

impl Call {
    /// Whether each argument goes to the parameter at its own position.
    pub fn is_positional(&self) -> bool {
        self.passing.iter().all(|passing| matches!(passing, Passing::Positional | Passing::Compared))
    }

    /// The names of the named arguments, which come last.
    pub fn names(&self) -> Vec<Name> {
        self.passing
            .iter()
            .filter_map(|&passing| if let Passing::Named(name) = passing { Some(name) } else { None })
            .collect()
    }
}

impl Function {
    /// How many parameters take one argument each.
    pub fn fixed_count(&self) -> usize {
        self.body.parameters.len() - usize::from(self.optional.has_rest)
    }

    /// How many parameters have no default.
    pub fn required_count(&self) -> usize {
        self.fixed_count() - self.optional.defaults.len()
    }

    /// A function that does nothing, which holds the place of one that has been released.
    pub fn blank() -> Self {
        let (body, id) = (Block::default(), FunctionId::default());
        let optional = OptionalParameters::default();
        Self {
            name: None,
            body,
            optional,
            direct_count: 0,
            kind: FunctionKind::Function,
            heading: Span::NOWHERE,
            frame_size: 0,
            id,
        }
    }
}
