//! Links each class to its parent, and checks the rules on overriding.

use super::types::{Access, ClassId, Finality, Method, Type};
use super::{Checker, Rule};
use crate::diagnostics::{Code, Diag, words};
use crate::parse::limits::{MAX_NESTING, nesting_limit};

impl<'t> Checker<'t, '_> {
    /// Sets each class's parent, and lists the classes with every parent before its children.
    pub fn link_classes(&mut self) -> Vec<ClassId> {
        let mut order: Vec<ClassId> = (0..self.classes.0.len()).map(ClassId).collect();
        for &class in &order {
            let reported = self.mistakes();
            self.classes.0[class.0].parent = self.parent_of(class);
            self.classes.0[class.0].is_partly_known = self.mistakes() > reported;
        }
        order.sort_by_cached_key(|&class| self.classes.lineage(class).count());
        order
    }

    fn parent_of(&mut self, class: ClassId) -> Option<ClassId> {
        let written = self.classes[class].node.find(Rule::type_name)?;
        let ty = self.written_type(written, written.first());
        let name = self.classes[class].name;
        let diag = match ty.class() {
            _ if ty.is_unknown() => return None,
            None => Diag::new(Code::TypeMismatch, "a class can only extend a class")
                .label(written.span(), "not a class")
                .help("name a class after `extends`, or leave it out"),
            Some(parent) if self.classes.lineage(parent).any(|ancestor| ancestor == class) => Diag::new(
                Code::InheritanceCycle,
                format!("the class {} inherits from itself", words::code(name.text())),
            )
            .label(written.span(), "this leads back to it")
            .label(name.span(), "declared here")
            .help("remove one `extends` from the cycle"),
            Some(parent) if self.classes.lineage(parent).count() >= MAX_NESTING => {
                nesting_limit(written.span()).help("use a shorter chain of classes")
            }
            Some(parent) if let Some(word) = self.classes[parent].node.get(Rule::modifiers).find(Rule::kw_final) => {
                Diag::new(
                    Code::FinalChanged,
                    format!("cannot extend the `final` class {}", words::code(written.text())),
                )
                .label(written.span(), "extended here")
                .label(word.span(), "declared `final` here")
                .help("remove `final`, or keep an object of that class in a field")
            }
            parent => return parent,
        };
        self.diags.push(diag);
        None
    }

    /// The method that this one overrides or hides.
    pub fn inherited(&self, method: &Method) -> Option<Method<'t>> {
        let namesakes = self.classes.methods(self.classes[method.info.owner].parent?, method.info.declared.name);
        namesakes.into_iter().find(|old| old.has_parameters_of(method) && old.info.access != Access::Private).cloned()
    }

    pub fn check_override(&mut self, method: &Method, inherited: &Method) {
        let (new, old) = (method.info, inherited.info);
        let help = if old.declared.finality == Finality::Fixed {
            "that one is `final`".to_owned()
        } else if new.is_static() != old.is_static() {
            "both must be `static`, or neither".to_owned()
        } else if !self.classes.is_subtype(new.declared.ty, old.declared.ty) {
            let (found, wanted) = (self.classes.spell(new.declared.ty), self.classes.spell(old.declared.ty));
            let or_subclass = if old.declared.ty.class().is_some() { " or a subclass" } else { "" };
            format!("it returns {found}, and must return {wanted}{or_subclass}")
        } else if new.access < old.access {
            "it must be at least as visible; make it `public`".to_owned()
        } else {
            return;
        };
        let parent = words::code(self.classes[old.owner].name.text());
        let diag = Diag::new(
            Code::BadOverride,
            format!("{} cannot override the method in {parent}", words::code(new.declared.name)),
        )
        .label(new.declared.span, "this method")
        .label(old.declared.span, "overrides this one")
        .help(help);
        self.diags.push(diag);
    }

    /// Checks a method against the methods of `Object`, which every Java class inherits.
    pub fn check_against_object(&mut self, method: &Method) {
        let declared = method.info.declared;
        let is_public_instance = method.info.access == Access::Public && !method.info.is_static();
        let is_protected_instance = method.info.access >= Access::Protected && !method.info.is_static();
        let clashes = match declared.name {
            "toString" | "getClass" | "notify" | "notifyAll" | "wait" => true,
            "finalize" => !(is_protected_instance && declared.ty == Type::VOID),
            "clone" => !(is_protected_instance && declared.ty.is_reference()),
            "hashCode" => !(is_public_instance && declared.ty == Type::INT),
            _ => false,
        };
        if clashes && method.parameters.is_empty() && !declared.ty.is_unknown() {
            let diag =
                Diag::new(Code::BadOverride, format!("`{}` cannot override the method in `Object`", declared.name))
                    .label(declared.span, "every class inherits a method of this name")
                    .help("give it another name");
            self.diags.push(diag);
        }
    }
}
