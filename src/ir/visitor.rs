//! The visitor: one method for each kind of node, dispatched statically.

use super::*;

/// A pass over the tree. Each method gets the node, for its span, and the node's parts.
pub trait Visitor {
    type Output;

    fn visit_none(&mut self, node: &Expr) -> Self::Output;
    fn visit_bool(&mut self, node: &Expr, value: bool) -> Self::Output;
    fn visit_int(&mut self, node: &Expr, value: i64) -> Self::Output;
    fn visit_big(&mut self, node: &Expr, value: &IBig) -> Self::Output;
    fn visit_real(&mut self, node: &Expr, value: f64) -> Self::Output;
    fn visit_text(&mut self, node: &Expr, text: TextId) -> Self::Output;
    fn visit_interpolation(&mut self, node: &Expr, parts: &Items) -> Self::Output;
    fn visit_list(&mut self, node: &Expr, items: &Items) -> Self::Output;
    fn visit_map(&mut self, node: &Expr, entries: &Items) -> Self::Output;
    fn visit_global(&mut self, node: &Expr, name: Symbol) -> Self::Output;
    fn visit_local(&mut self, node: &Expr, name: Symbol, slot: u32) -> Self::Output;
    fn visit_captured(&mut self, node: &Expr, name: Symbol, address: Address) -> Self::Output;
    fn visit_this(&mut self, node: &Expr, hops: Option<u32>) -> Self::Output;
    fn visit_unary(&mut self, node: &Expr, op: UnaryOp, operand: &Expr) -> Self::Output;
    fn visit_binary(&mut self, node: &Expr, op: BinaryOp, operands: &[Expr; 2]) -> Self::Output;
    fn visit_logical(&mut self, node: &Expr, op: LogicalOp, operands: &[Expr; 2]) -> Self::Output;
    fn visit_index(&mut self, node: &Expr, parts: &[Expr; 2]) -> Self::Output;
    fn visit_bits(&mut self, node: &Expr, parts: &[Expr; 3]) -> Self::Output;
    fn visit_field(&mut self, node: &Expr, field: &Field) -> Self::Output;
    fn visit_member(&mut self, node: &Expr, member: &Member) -> Self::Output;
    fn visit_function(&mut self, node: &Expr, function: &Function) -> Self::Output;
    fn visit_call(&mut self, node: &Expr, call: &Call) -> Self::Output;
    fn visit_invoke(&mut self, node: &Expr, invoke: &Invoke) -> Self::Output;
    fn visit_inline_call(&mut self, node: &Expr, step: Step, body: &Expr) -> Self::Output;
    fn visit_new(&mut self, node: &Expr, class: ShapeId) -> Self::Output;
    fn visit_import(&mut self, node: &Expr, import: &Import) -> Self::Output;
    fn visit_declare(&mut self, node: &Expr, declare: &Declare) -> Self::Output;
    fn visit_assign(&mut self, node: &Expr, assign: &Assign) -> Self::Output;
    fn visit_update(&mut self, node: &Expr, update: &Update) -> Self::Output;
    fn visit_destructure(&mut self, node: &Expr, destructure: &Destructure) -> Self::Output;
    fn visit_item(&mut self, node: &Expr) -> Self::Output;
    fn visit_store(&mut self, node: &Expr, slot: u8, value: &Expr) -> Self::Output;
    fn visit_block(&mut self, node: &Expr, block: &Block) -> Self::Output;
    fn visit_let(&mut self, node: &Expr, binder: &Binder) -> Self::Output;
    fn visit_if(&mut self, node: &Expr, branch: &If) -> Self::Output;
    fn visit_match(&mut self, node: &Expr, choice: &Match) -> Self::Output;
    fn visit_try(&mut self, node: &Expr, guard: &Try) -> Self::Output;
    fn visit_while(&mut self, node: &Expr, repeat: &While) -> Self::Output;
    fn visit_for(&mut self, node: &Expr, binder: &Binder) -> Self::Output;
    fn visit_break(&mut self, node: &Expr) -> Self::Output;
    fn visit_continue(&mut self, node: &Expr) -> Self::Output;
    fn visit_return(&mut self, node: &Expr, value: Option<&Expr>) -> Self::Output;
    fn visit_stack_guard(&mut self, node: &Expr, inner: &Expr) -> Self::Output;
}

impl Expr {
    #[inline(always)]
    pub fn accept<V: Visitor>(&self, visitor: &mut V) -> V::Output {
        match &self.kind {
            Kind::None => visitor.visit_none(self),
            Kind::Bool(value) => visitor.visit_bool(self, *value),
            Kind::Int(value) => visitor.visit_int(self, *value),
            Kind::Big(value) => visitor.visit_big(self, value),
            Kind::Real(value) => visitor.visit_real(self, *value),
            Kind::Text(text) => visitor.visit_text(self, *text),
            Kind::Interpolation(parts) => visitor.visit_interpolation(self, parts),
            Kind::List(items) => visitor.visit_list(self, items),
            Kind::Map(entries) => visitor.visit_map(self, entries),
            Kind::Global(name) => visitor.visit_global(self, *name),
            Kind::Local(name, slot) => visitor.visit_local(self, *name, *slot),
            Kind::Captured(name, address) => visitor.visit_captured(self, *name, *address),
            Kind::This(hops) => visitor.visit_this(self, *hops),
            Kind::Unary(op, operand) => visitor.visit_unary(self, *op, operand),
            Kind::Binary(op, _, operands) => visitor.visit_binary(self, *op, operands),
            Kind::Logical(op, _, operands) => visitor.visit_logical(self, *op, operands),
            Kind::Index(parts) => visitor.visit_index(self, parts),
            Kind::Bits(parts) => visitor.visit_bits(self, parts),
            Kind::Field(field) => visitor.visit_field(self, field),
            Kind::Member(member) => visitor.visit_member(self, member),
            Kind::Function(function) => visitor.visit_function(self, function),
            Kind::Call(call) => visitor.visit_call(self, call),
            Kind::Invoke(invoke) => visitor.visit_invoke(self, invoke),
            Kind::InlineCall(step, body) => visitor.visit_inline_call(self, *step, body),
            Kind::New(class) => visitor.visit_new(self, *class),
            Kind::Import(import) => visitor.visit_import(self, import),
            Kind::Declare(declare) => visitor.visit_declare(self, declare),
            Kind::Assign(assign) => visitor.visit_assign(self, assign),
            Kind::Update(update) => visitor.visit_update(self, update),
            Kind::Destructure(destructure) => visitor.visit_destructure(self, destructure),
            Kind::Item => visitor.visit_item(self),
            Kind::Store(slot, value) => visitor.visit_store(self, *slot, value),
            Kind::Block(block) => visitor.visit_block(self, block),
            Kind::Let(binder) => visitor.visit_let(self, binder),
            Kind::If(branch) => visitor.visit_if(self, branch),
            Kind::Match(choice) => visitor.visit_match(self, choice),
            Kind::Try(guard) => visitor.visit_try(self, guard),
            Kind::While(repeat) => visitor.visit_while(self, repeat),
            Kind::For(binder) => visitor.visit_for(self, binder),
            Kind::Break => visitor.visit_break(self),
            Kind::Continue => visitor.visit_continue(self),
            Kind::Return(value) => visitor.visit_return(self, value.as_deref()),
            Kind::StackGuard(inner) => visitor.visit_stack_guard(self, inner),
        }
    }
}
