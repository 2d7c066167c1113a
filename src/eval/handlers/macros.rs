//! The macros that write the [table](super::table). Each pairs a test of a node with a shortcut, for each kind of operand listed.

macro_rules! handler {
    ($kind:pat $(if $guard:expr)? => |$this:ident, $node:ident| $run:expr) => {
        Handler {
            #[allow(unused_variables)]
            fits: |node| matches!(&node.kind, $kind $(if $guard)?),
            #[allow(unused_variables)]
            run: |$this, $node| match &$node.kind {
                $kind => $run,
                _ => $this.dispatch($node),
            },
        }
    };
}

macro_rules! peeked {
    ($($kind:ty),*) => {
        &[$(Handler { fits: <$kind>::fits, run: |this, node| this.peeked::<$kind>(node) }),*]
    };
}

macro_rules! binary {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(Handler {
            fits: |node| applies::<$left, $right>(BinaryOp::$op, node),
            run: |this, node| this.binary::<$left, $right>(node, BinaryOp::$op),
        }),*]
    };
    ($op:ident on numbers) => {
        binary!($op: Local Local, Local Int, Local TypedField, Local ListElement, Local MyCell, Int Local, Variable Variable, Variable Int, Variable Real, Local LocalField, Local Simple, Variable Table, Local Any,
            Variable Any, Captured Local, Captured Real, Captured Captured, Captured LocalField, Captured Any, TypedField Local, TypedField Int, TypedField Real, TypedField TypedField, TypedField Any, MyCell Local, MyCell Int, MyCell MyCell, MyGrid MyGrid, Local MyGrid, LocalField Local, LocalField Variable, LocalField LocalField,
            Simple Local, Simple Int, Simple Simple, Simple Any, Product Product, Product Local, ListElement Local, ListElement ListElement, Table Table, Grid Grid,
            Any Local, Any Int, Any Variable, Any Real, Any Captured, Any TypedField, Any LocalField, Any Simple, Any Product, Any ListElement, Any MyCell, Any Table, Any Any)
    };
    ($op:ident on integers $(, $left:ident $right:ident)*) => {
        binary!($op: $($left $right,)* Local Local, Local Int, Variable Variable, Variable Int, Local TypedField, Local Any, TypedField Int, Simple Int, Simple Simple, Simple Any, BitField Int, Table Int, ListElement ListElement,
            Any Local, Any Int, Any Variable, Any TypedField, Any Simple, Any Any)
    };
    ($op:ident on anything) => {
        binary!($op: Local Local, Local Int, Variable Variable, Variable Int, Local TypedField, Local Simple, TypedField Int, TypedField TypedField, Next TypedField, Simple Simple, Simple Any, ListElement Local, ListElement Int, ListElement ListElement, LastCell Local,
            MyCell Local, MyCell Int, MyCell MyCell, MyGrid Int,
            Table Variable, Table Int, Difference Difference, Any Local, Any Int, Any TypedField, Any Simple, Any Any)
    };
}

macro_rules! branch {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(handler!(Kind::If(branch) if applies::<$left, $right>(BinaryOp::$op, &branch.condition)
            => |this, node| this.compare_and_branch::<$left, $right>(node, BinaryOp::$op, branch))),*]
    };
    ($op:ident) => {
        branch!($op: Local Local, Local Int, Local Real, Variable Variable, Variable Int, Local TypedField, TypedField Int, TypedField TypedField, Simple Simple, Simple Any,
            ListElement Local, ListElement Int, ListElement ListElement, MyCell Local, MyCell Int, MyCell MyCell, Table Variable, Table Int, Flags Int,
            Any Local, Any Int, Any Simple, Any Any)
    };
}

macro_rules! test {
    ($($test:ident),*) => {
        &[$(handler!(Kind::If(branch) if $test::fits(&branch.condition)
            => |this, node| this.test_and_branch::<$test>(node, branch, &branch.condition, true))),*]
    };
    (not $($test:ident),*) => {
        &[$(handler!(Kind::If(branch) if matches!(&branch.condition.kind, Kind::Unary(UnaryOp::Not, test) if $test::fits(test))
            => |this, node| match &branch.condition.kind {
                Kind::Unary(_, test) => this.test_and_branch::<$test>(node, branch, test, false),
                _ => this.dispatch(node),
            })),*]
    };
}

macro_rules! index {
    ($($container:ident $key:ident),*) => {
        &[$(Handler { fits: Element::<$container, $key>::fits, run: |this, node| this.index::<$container, $key>(node) }),*]
    };
}

macro_rules! assign {
    ($($target:ident $value:ident),*) => {
        &[$(handler!(Kind::Assign(assign) if $target::fits(&assign.target) && $value::fits(&assign.value)
            => |this, node| this.assign_at::<$target, $value>(node, assign))),*]
    };
}

macro_rules! assign_element {
    ($($container:ident $key:ident $value:ident),*) => {
        &[$(handler!(Kind::Assign(assign) if Element::<$container, $key>::fits(&assign.target) && $value::fits(&assign.value)
            => |this, node| this.assign_element::<$container, $key, $value>(node, assign))),*]
    };
}

macro_rules! update {
    ($op:ident: $($target:ident $value:ident),*) => {
        &[$(handler!(Kind::Update(update)
            if update.op == BinaryOp::$op && update.conversion.is_none() && $target::fits(&update.target) && $value::fits(&update.value)
            => |this, node| this.update_at::<$target, $value>(node, BinaryOp::$op, update)),)*
        handler!(Kind::Update(update) if update.op == BinaryOp::$op && update.conversion.is_none()
            => |this, node| match update.target.kind {
                Kind::Index(_) => this.update_element::<Path, Any, Any>(node, BinaryOp::$op, update),
                _ => this.update_at::<PathField, Any>(node, BinaryOp::$op, update),
            })]
    };
    ($op:ident on numbers) => {
        update!($op: Local Int, Local Local, Local Any, Global Int, Global Variable, Global Any, Captured Int, Captured Any, TypedField Int, TypedField Pure, LocalField Int, LocalField Pure, LocalField Any)
    };
    ($op:ident) => {
        update!($op: Local Int, Local Any, Global Any, Captured Any)
    };
}

macro_rules! call {
    ($callee:ident($pattern:pat $(if $guard:expr)?) => $($shortcut:tt)*) => {
        handler!(Kind::Call(call) if $callee::fits(&call.callee) && matches!(&call.arguments[..], $pattern $(if $guard)?)
            => |this, node| this.$($shortcut)*(node, call))
    };
    ($first:ident) => {
        call!(Global([only] if $first::fits(only)) => call_with_one::<$first>)
    };
    ($first:ident, $second:ident) => {
        call!(Global([first, second] if $first::fits(first) && $second::fits(second)) => call_with_two::<$first, $second>)
    };
}

macro_rules! define {
    ($($value:ident),*) => {
        &[$(handler!(Kind::Assign(assign) if assign.if_missing == IfMissing::Create && Global::fits(&assign.target) && $value::fits(&assign.value)
            => |this, node| this.define::<Global, $value>(node, &assign.target, &assign.value))),*]
    };
}

macro_rules! choose {
    ($($subject:ident),*) => {
        &[$(handler!(Kind::Match(choice) if $subject::fits(&choice.subject) => |this, node| this.match_by_table::<$subject>(node, choice))),*]
    };
}

macro_rules! inlined {
    ($kind:ident, $shortcut:ident) => {
        inlined!($kind, $shortcut: SingleExpression<0>, SingleExpression<1>, SingleExpression<2>, Statements)
    };
    ($kind:ident, $shortcut:ident: $($body:ty),*) => {
        &[$(handler!(Kind::$kind(call) if call.inlined.as_deref().is_some_and(<$body>::fits)
            => |this, node| this.$shortcut::<$body>(node, call))),*]
    };
}

macro_rules! bits {
    ($($integer:ident),*) => {
        &[$(handler!(Kind::Bits(parts) if $integer::fits(&parts[0]) && Int::fits(&parts[1]) && Int::fits(&parts[2])
            => |this, node| this.bits::<$integer>(node, parts))),*]
    };
}

macro_rules! update_element {
    ($op:ident: $($container:ident $key:ident $value:ident),*) => {
        &[$(handler!(Kind::Update(update) if update.op == BinaryOp::$op && update.conversion.is_none()
            && Element::<$container, $key>::fits(&update.target) && $value::fits(&update.value)
            => |this, node| this.update_element::<$container, $key, $value>(node, BinaryOp::$op, update))),*]
    };
}

macro_rules! repeat {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(handler!(Kind::While(repeat) if applies::<$left, $right>(BinaryOp::$op, &repeat.condition)
            => |this, node| this.compare_and_repeat::<$left, $right>(node, BinaryOp::$op, repeat))),*]
    };
}

macro_rules! sequence {
    ($($($leading:ident)*),*) => {
        &[$(handler!(Kind::Block(block) if block.layout.shape.is_none() && matches!(block.statements[..], [$(ref $leading,)* _])
            => |this, node| match &block.statements[..] {
                [leading @ .., last] if matches!(leading, [$($leading),*]) => this.sequence(leading, last),
                _ => this.dispatch(node),
            }),)*
        handler!(Kind::Block(block) if block.layout.shape.is_none() => |this, node| match block.statements.split_last() {
            Some((last, leading)) => this.sequence(leading, last),
            None => Ok(Value::None),
        })]
    };
}
