//! Records the checker's results in the editor's index, if one is being built.

use super::types::{Access, ClassId, Declaration, MemberInfo, Type};
use super::{Checker, Node};
use crate::index::{Entity, Role};
use crate::source::Span;

impl Checker<'_, '_> {
    fn class_place(&self, class: Option<ClassId>) -> Option<Span> {
        Some(self.classes[class?].name.span())
    }

    fn declared_as(&self, declared: &Declaration) -> String {
        format!("{} {}", self.classes.written(declared.ty), declared.name)
    }

    fn entity(&self, declared: &Declaration, role: Role, whole: Span, visible: Span) -> Entity {
        let (heading, members_of) = (self.declared_as(declared), self.class_place(declared.ty.class()));
        Entity { heading, members_of, ..Entity::new(declared.name, role, whole, visible) }
    }

    fn note(&mut self, place: Span, entity: impl FnOnce(&Self) -> Entity) {
        if let Some(entity) = self.program.index.is_some().then(|| entity(self)) {
            self.program.index.iter_mut().for_each(|index| index.define(place, entity.clone()));
        }
    }

    pub fn note_class(&mut self, class: ClassId) {
        let (node, name) = (self.classes[class].node, self.classes[class].name);
        self.note(name.span(), |this| {
            let file = this.program.sources.file(name.span()).map_or(node.span(), |file| file.whole());
            let parent = this.classes[class].parent;
            let extends = parent.map(|parent| format!(" extends {}", this.classes[parent].name.text()));
            let heading = format!("class {}{}", name.text(), extends.unwrap_or_default());
            Entity {
                heading,
                members_of: this.class_place(parent),
                ..Entity::new(name.text(), Role::Class, node.span(), file)
            }
        });
    }

    /// Indexes a field or method. A method has `parameters`, and may override the one whose name is at `overrides`.
    pub fn note_member(
        &mut self,
        member: MemberInfo,
        whole: Node,
        parameters: Option<&[Declaration]>,
        overrides: Option<Span>,
    ) {
        self.note(member.declared.span, |this| {
            let role = if parameters.is_some() { Role::Method } else { Role::Field };
            let whole = member.declared.written.to(whole.span());
            let mut entity = this.entity(&member.declared, role, whole, this.classes[member.owner].node.span());
            entity.parameters =
                parameters.map(|list| list.iter().map(|parameter| this.declared_as(parameter)).collect());
            entity.heading.extend(entity.parameters.iter().map(|list| format!("({})", list.join(", "))));
            let unseen_uses =
                (member.declared.name == "main" && member.is_static()).then_some("the program starts there");
            Entity {
                parent: this.class_place(Some(member.owner)),
                overrides,
                is_private: member.access == Access::Private,
                unseen_uses,
                ..entity
            }
        });
    }

    pub fn note_local(&mut self, declared: Declaration, role: Role) {
        self.note(declared.span, |this| {
            let visible = Span { start: declared.span.end, end: this.scope_end };
            let parent = this.method.map(|method| method.declared.span);
            Entity { parent, ..this.entity(&declared, role, declared.written.to(declared.span), visible) }
        });
    }

    pub fn note_use(&mut self, mention: Node, declared: Span) {
        self.program.index.iter_mut().for_each(|index| _ = index.references.insert(mention.span(), declared));
    }

    /// Records that the expression which ends at `end` has the type `ty`, so that a `.` after it can be completed.
    pub fn note_receiver(&mut self, end: Span, ty: Type) {
        let class = self.class_place(ty.class());
        self.program.index.iter_mut().for_each(|index| index.receivers.extend(class.map(|class| (end.after(), class))));
    }
}
