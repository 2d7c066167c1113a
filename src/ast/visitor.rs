//! The visitor, for a pass that must handle every kind of node.
//!
//! A pass that cares about a few kinds matches on those, and walks the rest with [`Expr::for_each_child`].

use super::*;

/// Each method gets the whole node, and the parts of its kind.
pub trait Visitor {
    type Output;

    fn visit_literal(&mut self, node: &Expr, literal: &Literal) -> Self::Output;
    fn visit_interpolation(&mut self, node: &Expr, interpolation: &Interpolation) -> Self::Output;
    fn visit_list(&mut self, node: &Expr, list: &List) -> Self::Output;
    fn visit_map(&mut self, node: &Expr, map: &Map) -> Self::Output;
    fn visit_variable(&mut self, node: &Expr, name: Symbol) -> Self::Output;
    fn visit_this(&mut self, node: &Expr) -> Self::Output;
    fn visit_unary(&mut self, node: &Expr, unary: &Unary) -> Self::Output;
    fn visit_binary(&mut self, node: &Expr, binary: &Binary) -> Self::Output;
    fn visit_logical(&mut self, node: &Expr, logical: &Logical) -> Self::Output;
    fn visit_index(&mut self, node: &Expr, index: &Index) -> Self::Output;
    fn visit_bits(&mut self, node: &Expr, bits: &Bits) -> Self::Output;
    fn visit_field(&mut self, node: &Expr, field: &Field) -> Self::Output;
    fn visit_function(&mut self, node: &Expr, function: &Function) -> Self::Output;
    fn visit_call(&mut self, node: &Expr, call: &Call) -> Self::Output;
    fn visit_argument(&mut self, node: &Expr, argument: &Argument) -> Self::Output;
    fn visit_inline_call(&mut self, node: &Expr, call: &InlineCall) -> Self::Output;
    fn visit_new(&mut self, node: &Expr, class: ShapeId) -> Self::Output;
    fn visit_member(&mut self, node: &Expr, member: &Member) -> Self::Output;
    fn visit_invoke(&mut self, node: &Expr, invoke: &Invoke) -> Self::Output;
    fn visit_import(&mut self, node: &Expr, import: &Import) -> Self::Output;
    fn visit_declare_variable(&mut self, node: &Expr, declaration: &DeclareVariable) -> Self::Output;
    fn visit_declare_function(&mut self, node: &Expr, declaration: &DeclareFunction) -> Self::Output;
    fn visit_assign(&mut self, node: &Expr, assign: &Assign) -> Self::Output;
    fn visit_update(&mut self, node: &Expr, update: &Update) -> Self::Output;
    fn visit_destructure(&mut self, node: &Expr, destructure: &Destructure) -> Self::Output;
    fn visit_item(&mut self, node: &Expr) -> Self::Output;
    fn visit_block(&mut self, node: &Expr, block: &Block) -> Self::Output;
    fn visit_let(&mut self, node: &Expr, binding: &Let) -> Self::Output;
    fn visit_if(&mut self, node: &Expr, branch: &If) -> Self::Output;
    fn visit_match(&mut self, node: &Expr, choice: &Match) -> Self::Output;
    fn visit_try(&mut self, node: &Expr, guard: &Try) -> Self::Output;
    fn visit_while(&mut self, node: &Expr, repeat: &While) -> Self::Output;
    fn visit_for(&mut self, node: &Expr, each: &For) -> Self::Output;
    fn visit_break(&mut self, node: &Expr) -> Self::Output;
    fn visit_continue(&mut self, node: &Expr) -> Self::Output;
    fn visit_return(&mut self, node: &Expr, value: Option<&Expr>) -> Self::Output;
}

impl Expr {
    /// Calls the visitor's method for this kind of node.
    pub fn accept<V: Visitor>(&self, visitor: &mut V) -> V::Output {
        match &self.kind {
            Kind::Literal(literal) => visitor.visit_literal(self, literal),
            Kind::Interpolation(interpolation) => visitor.visit_interpolation(self, interpolation),
            Kind::List(list) => visitor.visit_list(self, list),
            Kind::Map(map) => visitor.visit_map(self, map),
            Kind::Variable(name) => visitor.visit_variable(self, *name),
            Kind::This => visitor.visit_this(self),
            Kind::Unary(unary) => visitor.visit_unary(self, unary),
            Kind::Binary(binary) => visitor.visit_binary(self, binary),
            Kind::Logical(logical) => visitor.visit_logical(self, logical),
            Kind::Index(index) => visitor.visit_index(self, index),
            Kind::Bits(bits) => visitor.visit_bits(self, bits),
            Kind::Field(field) => visitor.visit_field(self, field),
            Kind::Function(function) => visitor.visit_function(self, function),
            Kind::Call(call) => visitor.visit_call(self, call),
            Kind::Argument(argument) => visitor.visit_argument(self, argument),
            Kind::InlineCall(call) => visitor.visit_inline_call(self, call),
            Kind::New(class) => visitor.visit_new(self, *class),
            Kind::Member(member) => visitor.visit_member(self, member),
            Kind::Invoke(invoke) => visitor.visit_invoke(self, invoke),
            Kind::Import(import) => visitor.visit_import(self, import),
            Kind::DeclareVariable(declaration) => visitor.visit_declare_variable(self, declaration),
            Kind::DeclareFunction(declaration) => visitor.visit_declare_function(self, declaration),
            Kind::Assign(assign) => visitor.visit_assign(self, assign),
            Kind::Update(update) => visitor.visit_update(self, update),
            Kind::Destructure(destructure) => visitor.visit_destructure(self, destructure),
            Kind::Item => visitor.visit_item(self),
            Kind::Block(block) => visitor.visit_block(self, block),
            Kind::Let(binding) => visitor.visit_let(self, binding),
            Kind::If(branch) => visitor.visit_if(self, branch),
            Kind::Match(choice) => visitor.visit_match(self, choice),
            Kind::Try(guard) => visitor.visit_try(self, guard),
            Kind::While(repeat) => visitor.visit_while(self, repeat),
            Kind::For(each) => visitor.visit_for(self, each),
            Kind::Break => visitor.visit_break(self),
            Kind::Continue => visitor.visit_continue(self),
            Kind::Return(value) => visitor.visit_return(self, value.as_deref()),
        }
    }
}
