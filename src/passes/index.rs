//! Fills the editor's index from a resolved tree.

use foldhash::HashMap;

use super::resolve::Resolved;
use crate::ids::Symbol;
use crate::index::{Entity, Index, Role};
use crate::ir::{Call, Expr, Field, Function, Hoisting, IfMissing, Kind, Name, Try};
use crate::program::{Program, VariableRole};
use crate::source::{SourceFile, Span};
use crate::stack;

/// `first_variable` is where this file's variables start in [`Program::variables`].
pub fn index_names(
    Resolved { statements, links, .. }: &Resolved,
    file: &SourceFile,
    first_variable: usize,
    program: &Program,
    index: &mut Index,
) {
    let mut locals = HashMap::default();
    for &(name, variable) in links {
        locals.entry((name.span, name.symbol)).or_insert(program.variables[variable].declared);
    }
    let mut indexer = Indexer {
        program,
        index,
        file,
        locals,
        blocks: HashMap::default(),
        globals: Vec::new(),
        fields: Vec::new(),
        values: Vec::new(),
        named_calls: Vec::new(),
    };
    indexer.define_file(first_variable);
    statements.iter().for_each(|statement| indexer.visit(statement, file.span(0..0)));
    indexer.define_declared_fields();
    indexer.link_globals();
    indexer.link_fields();
    indexer.link_named_arguments();
}

struct Indexer<'a> {
    program: &'a Program,
    index: &'a mut Index,
    file: &'a SourceFile,
    /// Where the local is declared that each mention means.
    locals: HashMap<(Span, Symbol), Span>,
    /// The block of each local.
    blocks: HashMap<Span, Span>,
    globals: Vec<Name>,
    fields: Vec<&'a Field>,
    /// Each entity, and a value that it is given.
    values: Vec<(Span, &'a Expr)>,
    named_calls: Vec<&'a Call>,
}

impl<'a> Indexer<'a> {
    /// A name that a template wrote stands at the place of the whole form.
    fn is_written(&self, Name { symbol, span }: Name) -> bool {
        self.program.sources.text(span) == self.program.name(symbol)
    }

    fn define_file(&mut self, first_variable: usize) {
        self.index
            .entities
            .insert(self.file.span(0..0), Entity::new(&self.file.name, Role::Module, self.file.whole(), Span::NOWHERE));
        for local in &self.program.variables[first_variable..] {
            if self.is_written(Name { symbol: local.name, span: local.declared }) {
                let role = match local.role {
                    VariableRole::Plain => Role::Variable,
                    VariableRole::Parameter => Role::Parameter,
                    VariableRole::Field => Role::Field,
                };
                self.blocks.insert(local.declared, local.block);
                let visible = Span { start: local.declared.end.max(local.block.start), ..local.block };
                self.index
                    .define(local.declared, Entity::new(self.program.name(local.name), role, local.declared, visible));
            }
        }
    }

    fn visit(&mut self, node: &'a Expr, mut parent: Span) {
        match &node.kind {
            Kind::Declare(declare) => {
                parent = self
                    .write(&declare.variable, declare.value.as_ref(), node, parent, declare.hoisting)
                    .unwrap_or(parent);
            }
            Kind::Assign(assign)
                if assign.if_missing == IfMissing::Create && matches!(assign.target.kind, Kind::Global(_)) =>
            {
                parent =
                    self.write(&assign.target, Some(&assign.value), node, parent, Hoisting::InPlace).unwrap_or(parent);
            }
            Kind::Function(function) => {
                for parameter in &function.body.parameters {
                    self.index
                        .entities
                        .entry(parameter.span)
                        .and_modify(|entity| entity.parent = Some(parent).filter(|_| entity.role == Role::Field));
                }
            }
            Kind::Try(guard) if let Some(error) = guard.handler.parameters.first() => {
                self.index.entities.entry(error.span).and_modify(|entity| entity.built_in_fields = &Try::FIELDS);
            }
            Kind::This(_) => _ = self.index.receivers.insert(node.span().after(), parent),
            Kind::Field(field) => self.fields.push(field),
            Kind::Call(call) if !call.is_positional() => self.named_calls.push(call),
            _ => {}
        }
        match node.symbol().map(|symbol| Name { symbol, span: node.span() }).filter(|&name| self.is_written(name)) {
            Some(name) if let Some(&local) = self.locals.get(&(name.span, name.symbol)) => {
                _ = self.index.references.insert(name.span, local)
            }
            Some(name) => self.globals.push(name),
            None => node.kind.for_each_child(|child| stack::with_room(|| self.visit(child, parent))),
        }
    }

    /// Indexes a variable at its first definition. Returns it if it is a function, and so the parent of what is inside.
    fn write(
        &mut self,
        target: &Expr,
        value: Option<&'a Expr>,
        whole: &Expr,
        parent: Span,
        hoisting: Hoisting,
    ) -> Option<Span> {
        let name = Name { symbol: target.symbol()?, span: target.span() };
        let module =
            value.and_then(
                |value| if let Kind::Import(import) = &value.kind { Some(import.module.as_deref()) } else { None },
            );
        if !self.file.whole().contains(whole.span()) || !self.is_written(name) && module.is_none() {
            return None;
        }
        let text = self.program.name(name.symbol);
        let place = match self.locals.get(&(name.span, name.symbol)) {
            Some(&local) => local,
            None => *self.index.globals.entry(name.symbol.0).or_insert(name.span),
        };
        self.values.extend(value.map(|value| (place, value)));
        if place != name.span {
            return None;
        }
        let block = self.blocks.get(&place).copied().filter(|_| hoisting == Hoisting::Hoisted);
        let entity = self
            .index
            .entities
            .entry(place)
            .or_insert_with(|| Entity::new(text, Role::Variable, place, self.file.whole()));
        (entity.whole, entity.parent) = (whole.span().to(place), Some(parent));
        entity.visible = block.unwrap_or(entity.visible);
        entity.heading = self.program.sources.text(entity.whole).lines().next().unwrap_or_default().to_owned();
        self.index.references.insert(place, place);
        match (value.map(|value| &value.kind), module) {
            (Some(Kind::Function(function)), _) => {
                describe_function(entity, function, self.program);
                return Some(place);
            }
            (_, Some(module)) => {
                (entity.role, entity.members_of) = (Role::Module, module.map(|module| module.script.start));
                entity.unseen_uses =
                    (self.program.sources.text(place) != text).then_some("its name is its file's; import it with `as`");
            }
            _ => {}
        }
        None
    }

    /// Makes the fields of each declared type, such as a layout, its members.
    fn define_declared_fields(&mut self) {
        for &(owner, value) in &self.values {
            let Kind::Call(call) = &value.kind else { continue };
            let Some(&Kind::New(shape)) = call.arguments.first().map(|first| &first.kind) else { continue };
            let shape = self.program.shape(shape);
            for (&name, &place) in shape.names.iter().zip(&shape.declared_at) {
                let field = Entity::new(self.program.name(name), Role::Field, place, place.to(value.span().after()));
                let unseen_uses = Some("a string or a named argument may refer to it");
                self.index.entities.insert(place, Entity { parent: Some(owner), unseen_uses, ..field });
                self.index.references.insert(place, place);
            }
        }
    }

    fn link_globals(&mut self) {
        for name in &self.globals {
            self.index.references.extend(self.index.globals.get(&name.symbol.0).map(|&place| (name.span, place)));
        }
    }

    /// The function or module whose members a value has, where its text shows that.
    fn owner(&self, value: &Expr) -> Option<Span> {
        let meant = |node: &Expr| {
            let mention = if let Kind::Field(field) = &node.kind { field.name.span } else { node.span() };
            self.index.references.get(&mention).copied()
        };
        match &value.kind {
            Kind::This(_) => self.index.receivers.get(&value.span().after()).copied(),
            Kind::Call(call) => match &call.callee.kind {
                Kind::Field(method) if self.program.name(method.name.symbol) == "read" => {
                    meant(&call.callee).or_else(|| meant(&method.object))
                }
                _ => meant(&call.callee),
            },
            _ => self.index.entities.get(&meant(value)?)?.members_of,
        }
    }

    /// Makes `fill` in `f(fill: 0)` a use of that parameter, so that renaming it keeps the call working.
    fn link_named_arguments(&mut self) {
        for call in &self.named_calls {
            let callee = if let Kind::Field(field) = &call.callee.kind { field.name.span } else { call.callee.span() };
            let function = self.index.references.get(&callee).and_then(|place| self.index.entities.get(place));
            let heading = function.filter(|function| function.parameters.is_some()).map(|function| function.whole);
            for name in call.names() {
                let text = self.program.name(name.symbol);
                let mut parameters =
                    self.index.entities.iter_mut().filter(|(_, entity)| {
                        entity.name == text && matches!(entity.role, Role::Parameter | Role::Field)
                    });
                match heading {
                    Some(whole) => {
                        let place = parameters.find(|(place, _)| whole.contains(**place)).map(|(place, _)| *place);
                        self.index.references.extend(place.map(|place| (name.span, place)));
                    }
                    // A built-in has no entity, and no function of the script can be behind its name.
                    None if call.callee.symbol().is_some() && !self.index.references.contains_key(&callee) => {}
                    None => parameters
                        .for_each(|(_, entity)| entity.unseen_uses = Some("a call of an unknown function names it")),
                }
            }
        }
    }

    fn link_fields(&mut self) {
        let mut members: HashMap<(Span, String), Span> = HashMap::default();
        let mut fields: HashMap<String, Vec<Span>> = HashMap::default();
        let is_module = |parent: &Span| parent.start == parent.end;
        for (&place, entity) in &self.index.entities {
            let is_field = matches!(entity.role, Role::Field | Role::Method);
            members.extend(
                entity
                    .parent
                    .filter(|parent| is_field || is_module(parent))
                    .map(|parent| ((parent, entity.name.clone()), place)),
            );
            fields.entry(entity.name.clone()).or_default().extend(is_field.then_some(place));
        }
        // `a = m.Maker()` needs `m.Maker` linked, and `a.x` needs that.
        for is_last in [false, true] {
            for field in self.fields.iter().rev() {
                let (name, owner) = (self.program.name(field.name.symbol), self.owner(&field.object));
                self.index.receivers.extend(owner.map(|owner| (field.object.span().after(), owner)));
                let known = owner.and_then(|owner| members.get(&(owner, name.to_owned())));
                match (known, fields.get(name).map_or(&[][..], Vec::as_slice)) {
                    _ if !self.is_written(field.name) => {}
                    (Some(&member), _) => _ = self.index.references.insert(field.name.span, member),
                    (None, &[only]) if is_last => _ = self.index.references.insert(field.name.span, only),
                    (None, several) if is_last => several.iter().for_each(|place| {
                        self.index.entities[place].unseen_uses =
                            Some("several kinds of object have a field of this name")
                    }),
                    _ => {}
                }
            }
            for &(place, value) in &self.values {
                let owner = self.owner(value);
                self.index.entities.entry(place).and_modify(|entity| entity.members_of = entity.members_of.or(owner));
            }
        }
    }
}

fn describe_function(entity: &mut Entity, function: &Function, program: &Program) {
    let describe = |(position, name): (usize, &Name)| {
        let name = program.name(name.symbol);
        match position.checked_sub(function.required_count()).map(|index| function.optional.defaults.get(index)) {
            Some(Some(default)) => format!("{name} = {}", program.sources.text(default.span())),
            Some(None) => format!("{name}..."),
            None => name.to_owned(),
        }
    };
    let parameters: Vec<String> = function.body.parameters.iter().enumerate().map(describe).collect();
    entity.role = if entity.role == Role::Field { Role::Method } else { Role::Function };
    entity.heading = format!("{}({})", entity.name, parameters.join(", "));
    entity.parameters = Some(parameters);
}
