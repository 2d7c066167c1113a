//! The macros that the [table](super::table) is written in. Each pairs a test of a node with a fast path.

/// Builds the list of groups. A group is a pattern for a kind of node, and lines of the form
/// `template "example" => handler`. Only the tests see the examples.
macro_rules! table {
    ($($kind:pat => { $($template:ident $example:literal => $handler:expr,)* })*) => {
        const GROUPS: &[Group<Self>] = &[$(Group {
            covers: |node| matches!(node.kind, $kind),
            handlers: &[$($handler),*],
        }),*];

        /// The template, the example and the text of each handler, in the order of the table.
        #[cfg(test)]
        const EXAMPLES: &[[&str; 3]] = &[$($([stringify!($template), $example, stringify!($handler)],)*)*];
    };
}

/// A handler for the nodes that match a pattern and a guard. `$run` can use the pattern's bindings.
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

/// A handler that calls one method of the evaluator, without first dispatching on the node's kind.
macro_rules! direct {
    ($kind:pat $(if $guard:expr)? => $method:ident $(::<$($generic:ty),*>)? ($($argument:expr),*)) => {
        handler!($kind $(if $guard)? => |this, node| this.$method $(::<$($generic),*>)? (node, $($argument),*))
    };
}

/// A node that is itself an operand which can be peeked.
macro_rules! read {
    ($operand:ty) => {
        Handler { fits: <$operand>::fits, run: |this, node| this.peeked::<$operand>(node) }
    };
}

/// `left op right`
macro_rules! binary {
    ($op:ident, $left:ty, $right:ty) => {
        Handler {
            fits: |node| is_binary::<$left, $right>(BinaryOp::$op, node),
            run: |this, node| this.binary::<$left, $right>(node, BinaryOp::$op),
        }
    };
}

/// `container[key]`
macro_rules! index {
    ($container:ty, $key:ty) => {
        Handler { fits: Element::<$container, $key>::fits, run: |this, node| this.index::<$container, $key>(node) }
    };
}

/// `global = value`, where the assignment may create the global.
macro_rules! define {
    ($value:ty) => {
        direct!(Kind::Assign(assign)
            if assign.if_missing == IfMissing::Create && Global::fits(&assign.target) && <$value>::fits(&assign.value)
            => define::<Global, $value>(&assign.target, &assign.value))
    };
}

/// `target = value`
macro_rules! assign {
    ($target:ty, $value:ty) => {
        direct!(Kind::Assign(assign) if <$target>::fits(&assign.target) && <$value>::fits(&assign.value)
            => assign_at::<$target, $value>(assign))
    };
}

/// `container[key] = value`
macro_rules! assign_element {
    ($container:ty, $key:ty, $value:ty) => {
        direct!(Kind::Assign(assign) if Element::<$container, $key>::fits(&assign.target) && <$value>::fits(&assign.value)
            => assign_element::<$container, $key, $value>(assign))
    };
}

/// `target op= value`. With only an operator, it serves any element or field, and any value.
macro_rules! update {
    ($op:ident, $target:ty, $value:ty) => {
        direct!(Kind::Update(update) if is_update::<$target, $value>(BinaryOp::$op, update)
            => update_at::<$target, $value>(BinaryOp::$op, update))
    };
    ($op:ident) => {
        direct!(Kind::Update(update) if is_update::<Any, Any>(BinaryOp::$op, update) => update_any(BinaryOp::$op, update))
    };
}

/// `container[key] op= value`
macro_rules! update_element {
    ($op:ident, $container:ty, $key:ty, $value:ty) => {
        direct!(Kind::Update(update) if is_update::<Element<$container, $key>, $value>(BinaryOp::$op, update)
            => update_element::<$container, $key, $value>(BinaryOp::$op, update))
    };
}

/// `if left op right { ... }`
macro_rules! if_compare {
    ($op:ident, $left:ty, $right:ty) => {
        direct!(Kind::If(branch) if is_binary::<$left, $right>(BinaryOp::$op, &branch.condition)
            => compare_and_branch::<$left, $right>(BinaryOp::$op, branch))
    };
}

/// `if test { ... }`
macro_rules! if_true {
    ($test:ty) => {
        direct!(Kind::If(branch) if <$test>::fits(&branch.condition)
            => test_and_branch::<$test>(branch, &branch.condition, true))
    };
}

/// `if !test { ... }`
macro_rules! if_not {
    ($test:ty) => {
        handler!(Kind::If(branch) if matches!(&branch.condition.kind, Kind::Unary(UnaryOp::Not, test) if <$test>::fits(test))
            => |this, node| match &branch.condition.kind {
                Kind::Unary(_, test) => this.test_and_branch::<$test>(node, branch, test, false),
                _ => this.dispatch(node),
            })
    };
}

/// `match subject { ... }`
macro_rules! match_on {
    ($subject:ty) => {
        direct!(Kind::Match(choice) if <$subject>::fits(&choice.subject) => match_by_table::<$subject>(choice))
    };
}

/// `while left op right { ... }`
macro_rules! while_compare {
    ($op:ident, $left:ty, $right:ty) => {
        direct!(Kind::While(repeat) if is_binary::<$left, $right>(BinaryOp::$op, &repeat.condition)
            => compare_and_repeat::<$left, $right>(BinaryOp::$op, repeat))
    };
}

/// A block with no heap scope. Given a number of statements, it is compiled for that length and needs no loop.
macro_rules! block {
    ($length:literal) => {
        handler!(Kind::Block(block) if block.layout.shape.is_none() && block.statements.len() == $length
            => |this, node| match block.statements.split_last() {
                Some((last, leading)) if leading.len() == $length - 1 => this.sequence(leading, last),
                _ => this.dispatch(node),
            })
    };
    () => {
        handler!(Kind::Block(block) if block.layout.shape.is_none() => |this, node| match block.statements.split_last() {
            Some((last, leading)) => this.sequence(leading, last),
            None => Ok(Value::None),
        })
    };
}

/// A call of a global function or a built-in, with one, two or three arguments.
macro_rules! call_global {
    ($only:ty) => {
        direct!(Kind::Call(call) if calls_global(call, &[<$only>::fits]) => call_with_one::<$only>(call))
    };
    ($first:ty, $second:ty) => {
        direct!(Kind::Call(call) if calls_global(call, &[<$first>::fits, <$second>::fits])
            => call_with_two::<$first, $second>(call))
    };
    ($first:ty, $second:ty, $third:ty) => {
        direct!(Kind::Call(call) if calls_global(call, &[<$first>::fits, <$second>::fits, <$third>::fits])
            => call_with_three::<$first, $second, $third>(call))
    };
}

/// `callee(...)`, with any arguments.
macro_rules! call {
    ($callee:ty) => {
        direct!(Kind::Call(call) if <$callee>::fits(&call.callee) => call_peeked::<$callee>(call))
    };
}

/// A call of a function that has been inlined.
macro_rules! call_inlined {
    ($body:ty) => {
        direct!(Kind::Call(call) if call.inlined.as_deref().is_some_and(<$body>::fits) => call_inlined::<$body>(call))
    };
}

/// `receiver.method(...)`, where the receiver fits the first kind of operand and is peeked as the second.
macro_rules! invoke {
    ($receiver:ty, $peeked_as:ty) => {
        direct!(Kind::Invoke(invoke) if invoke.arguments.first().is_some_and(<$receiver>::fits)
            => invoke_peeked::<$peeked_as>(invoke))
    };
}

/// A call of a method that has been inlined.
macro_rules! invoke_inlined {
    ($body:ty) => {
        direct!(Kind::Invoke(invoke) if invoke.inlined.as_deref().is_some_and(<$body>::fits)
            => invoke_inlined::<$body>(invoke))
    };
}
