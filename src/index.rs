//! What a program defines and where each is used, for an editor.

use dashu_int::IBig;
use foldhash::HashMap;
use indexmap::IndexMap;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Parameter,
    Function,
    Module,
    Class,
    Field,
    Method,
}

/// A named definition. The span of its name identifies it.
#[derive(Clone, Debug)]
pub struct Entity {
    pub name: String,
    pub role: Role,
    /// The span of the whole definition.
    pub whole: Span,
    /// The part of the source in which its bare name refers to it.
    pub visible: Span,
    /// The function, class or module that it is in.
    pub parent: Option<Span>,
    /// How it is declared, without its body.
    pub heading: String,
    /// The parameters, if it can be called.
    pub parameters: Option<Vec<String>>,
    /// The entity whose members this one has: a variable's class or module, or the parent of a class.
    pub members_of: Option<Span>,
    /// The method that this one overrides. They go by one name.
    pub overrides: Option<Span>,
    /// Whether only code inside its parent may use it.
    pub is_private: bool,
    /// If renaming it might affect more than its references, the reason why.
    pub unseen_uses: Option<&'static str>,
    pub value: Option<IBig>,
    /// The fields that its value has, where no definition in the source names them.
    pub built_in_fields: &'static [&'static str],
}

impl Entity {
    pub fn new(name: &str, role: Role, whole: Span, visible: Span) -> Self {
        let (parent, parameters, members_of, overrides, is_private, unseen_uses, value) = Default::default();
        let (name, heading) = (name.to_owned(), name.to_owned());
        Self {
            name,
            role,
            whole,
            visible,
            parent,
            heading,
            parameters,
            members_of,
            overrides,
            is_private,
            unseen_uses,
            value,
            built_in_fields: &[],
        }
    }
}

#[derive(Default)]
pub struct Index {
    pub entities: IndexMap<Span, Entity>,
    /// Each mention of a name, and the entity that it means.
    pub references: HashMap<Span, Span>,
    /// The end of each value that a `.` may follow, and the entity whose members it has.
    pub receivers: HashMap<Span, Span>,
    /// The expressions whose values are integers that are known without a run.
    pub constants: Vec<(Span, IBig)>,
    /// The fields of layouts that have a fixed offset in bytes.
    pub offsets: Vec<(Span, usize)>,
    /// The entity of each global, by the number of its symbol. This is used only while the index is built.
    pub globals: HashMap<u32, Span>,
}

impl Index {
    pub fn define(&mut self, place: Span, entity: Entity) {
        self.entities.insert(place, entity);
        self.references.insert(place, place);
    }

    /// The mention that contains `place` or ends there, and the entity that it refers to.
    pub fn mention_at(&self, place: Span) -> Option<(Span, Span)> {
        let around = self.references.iter().filter(|(mention, _)| mention.contains(place));
        around
            .max_by_key(|(mention, _)| (mention.start, std::cmp::Reverse(mention.end)))
            .map(|(&mention, &entity)| (mention, entity))
    }

    /// The first of the methods that override one another, or else the entity itself.
    pub fn family(&self, entity: Span) -> Span {
        std::iter::successors(Some(entity), |entity| self.entities.get(entity)?.overrides).last().unwrap_or(entity)
    }

    /// The members of a class, object or module. A class's own come before those that it inherits.
    pub fn members(&self, owner: Span) -> impl Iterator<Item = (&Span, &Entity)> {
        let is_class = |entity: &&Entity| entity.role == Role::Class;
        let lineage =
            std::iter::successors(Some(owner), move |class| self.entities.get(class).filter(is_class)?.members_of);
        lineage.flat_map(|owner| self.entities.iter().filter(move |(_, member)| member.parent == Some(owner)))
    }

    /// The entities that a bare name can refer to at `place`, nearest first.
    pub fn visible_at(&self, place: Span) -> Vec<(&Span, &Entity)> {
        let mut visible = Vec::from_iter(self.entities.iter().filter(|(_, entity)| entity.visible.contains(place)));
        visible.sort_by_key(|(_, entity)| entity.visible.end - entity.visible.start);
        let class = self.entities.iter().find(|(_, entity)| entity.role == Role::Class && entity.whole.contains(place));
        visible
            .extend(class.and_then(|(_, class)| class.members_of).into_iter().flat_map(|parent| self.members(parent)));
        visible
    }

    /// Maps every span with `moved`. A name for which `written` gives nothing is left out.
    pub fn moved(self, moved: impl Fn(Span) -> Span, written: impl Fn(Span) -> Option<Span>) -> Self {
        let entities = self.entities.into_iter().filter_map(|(place, entity)| {
            let [parent, members_of, overrides] =
                [entity.parent, entity.members_of, entity.overrides].map(|link| link.and_then(&written));
            let (whole, visible) = (moved(entity.whole), moved(entity.visible));
            Some((written(place)?, Entity { whole, visible, parent, members_of, overrides, ..entity }))
        });
        Self {
            entities: entities.collect(),
            references: self.references.into_iter().filter_map(|(from, to)| written(from).zip(written(to))).collect(),
            receivers: self.receivers.into_iter().filter_map(|(end, to)| Some((moved(end), written(to)?))).collect(),
            constants: self.constants.into_iter().filter_map(|(span, value)| Some((written(span)?, value))).collect(),
            offsets: self.offsets.into_iter().filter_map(|(span, offset)| Some((written(span)?, offset))).collect(),
            globals: HashMap::default(),
        }
    }
}
