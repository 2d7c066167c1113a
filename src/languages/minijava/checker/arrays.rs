//! Arrays: making them, and their elements.

use super::types::{Declaration, Type};
use super::{Checker, Form, Node, Rule, Typed, builtins};
use crate::ast::{Expr, Literal};
use crate::diagnostics::{Change, Code, Diag};
use crate::stack;

impl<'t> Checker<'t, '_> {
    /// Checks and lowers a variable's initialiser, which may be an array literal such as `{1, 2}`.
    pub fn initializer(&mut self, node: Node<'t>, declared: Declaration) -> Expr {
        self.value_or_array(node, declared.ty, Some(declared))
    }

    fn value_or_array(&mut self, node: Node<'t>, ty: Type, reason: Option<Declaration>) -> Expr {
        if node.rule() == Rule::expression {
            let typed = self.expression(node);
            return self.convert(typed, ty, reason);
        }
        let Some(element) = ty.element().or(Some(ty).filter(|ty| ty.is_unknown())) else {
            let wanted = self.classes.spell(ty);
            let diag = Diag::new(Code::TypeMismatch, format!("mismatched types: expected {wanted}, found an array"))
                .label(node.span(), "braces make an array")
                .help("each pair of braces needs a `[]` in the type")
                .guess(reason.map(|variable| Change::after(variable.written, "[]")));
            return self.reject(diag).expr;
        };
        let items = node.children().filter(|child| matches!(child.rule(), Rule::expression | Rule::array_initializer));
        let mut arguments = vec![self.class_argument(ty, node.first().span())];
        arguments.extend(items.map(|item| stack::with_room(|| self.value_or_array(item, element, None))));
        self.builtin_call(builtins::ARRAY_OF, arguments, node.span())
    }

    /// `new T[n]...` or `new T[] {...}`. `ty` has the dimensions that are given no length.
    pub fn new_array(&mut self, node: Node<'t>, ty: Type, word: Node) -> Typed<'t> {
        if let Some(items) = node.find(Rule::array_initializer) {
            let mut array = self.value_or_array(items, ty, None);
            array.span = node.span();
            return Typed::value(array, ty);
        }
        let mut arguments = vec![Literal::from(ty.zero()).at(word.span()), self.class_argument(ty, word.span())];
        arguments.extend(node.all(Rule::index).map(|length| self.int_operand(length)));
        let ty = node.all(Rule::index).fold(ty, |inner, _| inner.array());
        Typed::value(self.builtin_call(builtins::NEW_ARRAY, arguments, node.span()), ty)
    }

    fn int_operand(&mut self, brackets: Node<'t>) -> Expr {
        let typed = self.expression(brackets.get(Rule::expression));
        self.convert(typed, Type::INT, None)
    }

    pub fn element(&mut self, array: Typed<'t>, brackets: Node<'t>) -> Typed<'t> {
        let (index, span) = (self.int_operand(brackets), array.expr.span.to(brackets.span()));
        let ty = self.element_type(&array, "only an array can be indexed");
        Typed { expr: Expr::index(array.expr, index, span), ty, form: Form::Variable, declared: array.declared }
    }

    pub fn element_type(&mut self, array: &Typed, help: &'static str) -> Type {
        if let Some(ty) = array.ty.element().or(Some(array.ty).filter(|ty| ty.is_unknown())) {
            return ty;
        }
        let found = self.classes.spell(array.ty);
        let diag = Diag::new(Code::TypeMismatch, format!("mismatched types: expected an array, found {found}"))
            .label(array.expr.span, format!("this is {found}"))
            .help(help);
        self.reject(self.with_declaration(diag, array.declared)).ty
    }
}
