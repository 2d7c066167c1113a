//! The module `check`, and the walk that runs a grammar's checks over a program's syntax tree.
//!
//! The walk visits each node once. A node's check may visit its parts itself, to use their values or to pass them a
//! context, and the walk then visits any that are left.

use std::rc::Rc;

use crate::diagnostics::{Code, Diag, MAX_DIAGNOSTICS};
use crate::frontend::{Checking, NodeIndex, SyntaxTree};
use crate::languages::ntlang::holes::{HasParts, Hole, Property};
use crate::runtime::{
    Args, Builtin, Caller, Class, Fault, IntFormat, Key, ListId, Machine, Module, Outcome, Part, Record, UserdataId,
    Value,
};
use crate::stack;

pub static MODULE: Module = Module {
    name: "check",
    doc: "what the `@check` of a grammar's rule can ask and report",
    members: &[
        Builtin::calling(
            "check.visit",
            &["part", "context?"],
            "runs the checks of a part, or of each part in a list, and gives their value",
            |caller, args| {
                let m = caller.machine();
                let (part, context) = (m.arg(args, 0), m.optional_arg(args, 1));
                visit_any(caller, part, context, args)
            },
        ),
        Builtin::new(
            "check.error",
            &["part", "message", "help?"],
            "reports an error on a part, so that the program does not run",
            |m, args| report(m, args, Code::RefusedByCheck),
        ),
        Builtin::new("check.warn", &["part", "message", "help?"], "reports a warning on a part", |m, args| {
            report(m, args, Code::WarnedByCheck)
        }),
        Builtin::new(
            "check.enclosing",
            &["rule", "..."],
            "the nearest node around this one that one of the named rules matched, or none",
            enclosing,
        ),
        Builtin::new(
            "check.scope",
            &[],
            "opens a scope, which lasts until this node and its parts have been checked",
            |m, _| {
                let (scopes, scope) = (walk(m)?.scopes(), m.new_map()?);
                m.with_roots([Value::Map(scope)], |m| m.push_item(scopes, Value::Map(scope))).map(|()| Value::None)
            },
        ),
        Builtin::new(
            "check.declare",
            &["name", "value?"],
            "declares the text of a part in the innermost scope, and gives the declaration",
            declare,
        ),
        Builtin::new("check.lookup", &["name"], "the nearest declaration of the text of a part, or none", lookup),
    ],
    synonyms: &[],
};

/// The built-ins that the lowering calls. A script cannot spell their names.
pub const NEW_SCOPES: &str = "new scopes";
pub const RUN_CHECKS: &str = "run checks";
pub const SELECT: &str = "select part";

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(NEW_SCOPES, &[], "a list that holds the outermost scope", |m, _| {
        let (start, outermost) = (m.stack.len(), m.new_map()?);
        m.stack.push(Value::Map(outermost));
        m.list_from_stack(start).map(Value::List)
    }),
    Builtin::calling(RUN_CHECKS, &["scopes", "..."], "runs some checks over a syntax tree", run),
    Builtin::new(SELECT, &["node", "hole"], "what a hole of a check stands for", select),
];

/// The state of the walk in progress.
#[derive(Default)]
struct Walk {
    /// Where on the value stack the list of scopes is. The function of each check follows it.
    arguments: usize,
    scopes: Option<ListId>,
    /// Each node whose check is running, and where on the value stack its context is.
    current: Option<(NodeIndex, usize)>,
    is_visited: Vec<bool>,
    tree: Rc<SyntaxTree>,
    class: Option<Rc<NodeClass>>,
}

impl Walk {
    fn scopes(&self) -> ListId {
        self.scopes.expect("a walk that has a current node has scopes")
    }
}

fn walk<'m>(m: &'m mut Machine) -> Outcome<&'m mut Walk> {
    Some(m.state::<Walk>()).filter(|walk| walk.current.is_some()).ok_or_else(|| {
        let fault = Fault::new(Code::BadDirective, "the module `check` works only while a program is being checked");
        fault
            .label(Part::Whole, "called here")
            .help("call it from a rule's `@check`, or from a function that one calls")
            .into()
    })
}

fn run(caller: &mut dyn Caller, args: Args) -> Outcome {
    let m = caller.machine();
    let (tree, scopes) = (m.state::<Checking>().tree.clone(), m.list_arg(args, 0)?);
    let class = Some(Rc::new(NodeClass { tree: tree.clone(), fields: NODE_FIELDS.map(str::to_owned).into() }));
    // A check that failed has left its scopes open.
    close_scopes(m, scopes, 1);
    let is_visited = vec![false; tree.nodes.len()];
    *m.state::<Walk>() = Walk {
        arguments: args.start as usize,
        scopes: Some(scopes),
        current: None,
        is_visited,
        tree: tree.clone(),
        class,
    };
    tree.roots.iter().try_for_each(|&root| visit(caller, root, Value::None).map(drop))?;
    Ok(Value::None)
}

/// Visits a node, a list of nodes, or `none`. Without a `context`, they get that of the current node.
fn visit_any(caller: &mut dyn Caller, part: Value, context: Option<Value>, args: Args) -> Outcome {
    let m = caller.machine();
    let own_context = walk(m)?.current.map(|(_, position)| position);
    let context = context.or(own_context.map(|position| m.stack[position])).unwrap_or(Value::None);
    let Value::List(list) = part else {
        if part == Value::None {
            return Ok(part);
        }
        let node = node_of(m, part, args)?;
        return visit(caller, node, context);
    };
    let start = m.stack.len();
    let items = Vec::from_iter(m.items(list).iter());
    for node in items.into_iter().map(|item| node_of(m, item, args)).collect::<Outcome<Vec<_>>>()? {
        let value = visit(caller, node, context)?;
        caller.machine().stack.push(value);
    }
    caller.machine().list_from_stack(start).map(Value::List)
}

/// A node with no check has the value of its last part.
fn visit(caller: &mut dyn Caller, index: NodeIndex, context: Value) -> Outcome {
    let m = caller.machine();
    m.poll()?;
    let top = m.stack.len();
    m.stack.extend([context, Value::None]);
    let walk = m.state::<Walk>();
    let (tree, first_check, outer) = (walk.tree.clone(), walk.arguments + 1, walk.current.replace((index, top)));
    walk.is_visited[index] = true;
    let scopes = walk.scopes();
    let (depth, check) = (m.items(scopes).len(), tree.nodes[index].check);
    if let Some(check) = check {
        let (function, node) = (m.stack[first_check + check], new_node(m, index)?);
        let value = caller.call(function, &[node, context]).inspect_err(|_| {
            caller.machine().state::<Checking>().failed_at.get_or_insert(tree.nodes[index].span);
        })?;
        caller.machine().stack[top + 1] = value;
    }
    for part in tree.all_parts(index) {
        if check.is_none() || !caller.machine().state::<Walk>().is_visited[part] {
            let value = stack::with_room(|| visit(caller, part, context))?;
            if check.is_none() {
                caller.machine().stack[top + 1] = value;
            }
        }
    }
    let m = caller.machine();
    close_scopes(m, scopes, depth);
    m.state::<Walk>().current = outer;
    let value = m.stack[top + 1];
    m.stack.truncate(top);
    Ok(value)
}

fn close_scopes(m: &mut Machine, scopes: ListId, kept: usize) {
    while m.items(scopes).len() > kept {
        m.items_mut(scopes).pop();
    }
}

const NODE_FIELDS: [&str; 6] = ["rule", "text", "parts", "parent", "line", "column"];

/// The class of the nodes of one tree. A node keeps its index in its `bits`.
struct NodeClass {
    tree: Rc<SyntaxTree>,
    fields: Vec<String>,
}

impl Class for NodeClass {
    fn name(&self) -> &str {
        "node"
    }

    fn fields(&self) -> &[String] {
        &self.fields
    }

    fn is_plain_data(&self) -> bool {
        true
    }

    fn text(&self, m: &Machine, this: UserdataId, _: IntFormat) -> Option<String> {
        Some(m.program.sources.text(self.tree.nodes[m.userdata(this).bits as usize].span).to_owned())
    }

    fn get(&self, caller: &mut dyn Caller, this: UserdataId, field: usize) -> Outcome {
        let m = caller.machine();
        let (index, sources, class) =
            (m.userdata(this).bits as usize, &m.program.sources, m.userdata(this).class().clone());
        let node = &self.tree.nodes[index];
        let position = sources.locate(node.span).map(|(_, position)| position);
        match NODE_FIELDS[field] {
            "rule" => m.new_string(&node.rule),
            "text" => m.new_string(sources.text(node.span)),
            "parts" => list_of(m, self.tree.all_parts(index), |m, part| node_in(m, class.clone(), part)),
            "parent" => node.parent.map_or(Ok(Value::None), |parent| node_in(m, class, parent)),
            "line" => m.new_count(position.map_or(0, |it| it.line) as u64),
            _ => m.new_count(position.map_or(0, |it| it.column) as u64),
        }
    }

    fn set(&self, _: &mut Machine, _: UserdataId, _: usize, _: Value) -> Outcome<()> {
        let fault = Fault::new(Code::BadTarget, "a node cannot be changed").label(Part::Operator, "assigned here");
        Err(fault.help("keep what a check learns in a declaration, or give it as the check's value").into())
    }
}

fn node_in(m: &mut Machine, class: Rc<dyn Class>, index: NodeIndex) -> Outcome {
    let node = m.new_userdata(class, [])?;
    Ok(m.with_bits(node, index as u128))
}

fn new_node(m: &mut Machine, index: NodeIndex) -> Outcome {
    let class = walk(m)?.class.clone().expect("a walk has a class for its nodes");
    node_in(m, class, index)
}

fn list_of<T>(
    m: &mut Machine,
    items: impl IntoIterator<Item = T>,
    make: impl Fn(&mut Machine, T) -> Outcome,
) -> Outcome {
    let start = m.stack.len();
    for item in items {
        let value = make(m, item)?;
        m.stack.push(value);
    }
    m.list_from_stack(start).map(Value::List)
}

/// The index of a node of the tree that is being walked.
fn node_of(m: &mut Machine, value: Value, args: Args) -> Outcome<NodeIndex> {
    let tree = walk(m)?.tree.clone();
    let node = m.downcast::<NodeClass>(value).filter(|(class, _)| Rc::ptr_eq(&class.tree, &tree));
    Ok(node
        .map(|(_, id)| m.userdata(id).bits as usize)
        .ok_or_else(|| m.unsuitable(args, 0, "a part of this program"))?)
}

/// A node with its tree, so that a hole can select from it.
#[derive(Clone, Copy)]
struct InTree<'t>(&'t SyntaxTree, NodeIndex);

impl HasParts for InTree<'_> {
    fn numbered_parts(self) -> Vec<Self> {
        self.0.nodes[self.1].parts.iter().map(|&part| Self(self.0, part)).collect()
    }

    fn parts_named(self, name: &str) -> Vec<Self> {
        let named = self.0.nodes[self.1].named.iter().filter(|(own, _)| own == name);
        named.map(|&(_, part)| Self(self.0, part)).collect()
    }

    fn is_label(self) -> bool {
        self.0.nodes[self.1].is_tag
    }
}

fn select(m: &mut Machine, args: Args) -> Outcome {
    let (index, tree) = (node_of(m, m.arg(args, 0), args)?, walk(m)?.tree.clone());
    let Some(hole) = Hole::named(&m.str_arg(args, 1)?) else { return Ok(Value::None) };
    let selected = match hole {
        Hole::Left => Vec::from_iter(tree.nodes[index].left),
        Hole::Right => Vec::from_iter(tree.nodes[index].right),
        _ => hole.select(InTree(&tree, index)).into_iter().map(|InTree(_, part)| part).collect(),
    };
    let value_of = |m: &mut Machine, part: NodeIndex| match hole.property() {
        Some(Property::Text) => m.new_string(m.program.sources.text(tree.nodes[part].span)),
        Some(Property::Rule) => m.new_string(&tree.nodes[part].rule),
        None => new_node(m, part),
    };
    match selected[..] {
        [] if !hole.is_repeated() => Ok(Value::None),
        [only] if !hole.is_repeated() => value_of(m, only),
        _ => list_of(m, selected, value_of),
    }
}

fn report(m: &mut Machine, args: Args, code: Code) -> Outcome {
    let node = node_of(m, m.arg(args, 0), args)?;
    let mut diag = Diag::new(code, m.str_arg(args, 1)?.to_string()).label(walk(m)?.tree.nodes[node].span, "here");
    if let Some(help) = m.optional_string_arg(args, 2)? {
        diag = diag.help(help);
    }
    let findings = &mut m.state::<Checking>().findings;
    if findings.iter().filter(|earlier| earlier.code == code).count() < MAX_DIAGNOSTICS {
        findings.push(diag);
    }
    Ok(Value::None)
}

fn enclosing(m: &mut Machine, args: Args) -> Outcome {
    let rules =
        (0..args.len()).map(|position| Ok(m.str_arg(args, position)?.to_string())).collect::<Outcome<Vec<_>>>()?;
    let Walk { tree, current, .. } = walk(m)?;
    let parent = |&index: &NodeIndex| tree.nodes[index].parent;
    let mut ancestors = std::iter::successors(current.and_then(|(index, _)| parent(&index)), parent);
    let found = ancestors.find(|&index| rules.contains(&tree.nodes[index].rule));
    found.map_or(Ok(Value::None), |index| new_node(m, index))
}

/// The text of a node, or a string, as the key of a scope. It is left on the value stack.
fn name_arg(m: &mut Machine, args: Args) -> Outcome<Key> {
    let name = match m.arg(args, 0) {
        text @ Value::String(_) => text,
        node => {
            let index = node_of(m, node, args)?;
            let span = walk(m)?.tree.nodes[index].span;
            m.new_string(m.program.sources.text(span))?
        }
    };
    m.stack.push(name);
    m.key(name, Part::Operand(0))
}

#[derive(Clone)]
struct DeclarationClass(Rc<Record>);

impl Default for DeclarationClass {
    fn default() -> Self {
        Self(Record::new("Declaration", ["name", "value", "depth", "earlier"]))
    }
}

fn declare(m: &mut Machine, args: Args) -> Outcome {
    let (key, scopes) = (name_arg(m, args)?, walk(m)?.scopes());
    let depth = m.items(scopes).len() - 1;
    let Some(Value::Map(scope)) = m.items(scopes).at(depth) else { return Ok(Value::None) };
    let (value, earlier) = (m.optional_arg(args, 1), m.map_get(scope, key));
    let fields =
        [m.arg(args, 0), value.unwrap_or(Value::None), m.new_count(depth as u64)?, earlier.unwrap_or(Value::None)];
    let class = m.state::<DeclarationClass>().0.clone();
    let declaration = m.new_userdata(class, fields)?;
    m.map_insert(scope, key, declaration).map(|()| declaration)
}

fn lookup(m: &mut Machine, args: Args) -> Outcome {
    let (key, scopes) = (name_arg(m, args)?, walk(m)?.scopes());
    let in_scope =
        |depth| if let Value::Map(scope) = m.items(scopes).at(depth)? { m.map_get(scope, key) } else { None };
    Ok((0..m.items(scopes).len()).rev().find_map(in_scope).unwrap_or(Value::None))
}
