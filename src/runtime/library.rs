//! The predefined names of a language: built-in functions, constants, standard modules and the embedder's additions.

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{Builtin, BuiltinId, Hosted, Value, Vocabulary};
use crate::arithmetic::Constant;
use crate::diagnostics::{Change, Code, Diag, spelling_suggestions, words};
use crate::ids::{Namespace, Symbol};
use crate::program::Program;
use crate::source::Span;

/// A global whose fields are built-ins, as `json` is.
pub struct Module {
    pub name: &'static str,
    pub doc: &'static str,
    /// Each has its full name, such as `json.parse`.
    pub members: &'static [Builtin],
    /// What other languages call some members, each with the member's own name.
    pub synonyms: &'static [(&'static str, &'static str)],
}

impl Module {
    pub fn member_names(&self) -> impl Iterator<Item = &'static str> {
        self.members.iter().map(|member| &member.name[self.name.len() + 1..])
    }

    pub fn member(&self, name: &str) -> Option<&'static Builtin> {
        Some(&self.members[self.member_names().position(|own| own == name)?])
    }

    /// The error for `name`, at `place`, which is not a member.
    #[cold]
    pub fn no_member(&self, name: &str, place: Span) -> Diag {
        let diag = Diag::new(Code::UnknownMember, format!("the module `{}` has no {}", self.name, words::code(name)))
            .label(place, "no such member");
        if let Some(&(_, own)) = self.synonyms.iter().find(|&&(other, _)| other == name)
            && let Some(member) = self.member(own)
        {
            return diag.help(member.usage()).guess([Change::replace(place, own)]);
        }
        diag.help(format!("it has {}", words::list(&Vec::from_iter(self.member_names().map(words::code)), "and")))
            .with_spelling_suggestions(spelling_suggestions(place, name, self.member_names()))
    }
}

/// Everything that is defined before a program starts.
pub struct Library {
    /// The built-ins that are globals, and then the members of each module.
    pub builtins: Vec<&'static Builtin>,
    global_count: usize,
    pub modules: &'static [&'static Module],
    pub constants: &'static [(&'static str, Constant)],
    pub vocabulary: &'static Vocabulary,
    /// The embedder's functions, keyed by the [spelling](Program::spelling) of their names.
    pub hosted: IndexMap<usize, Hosted, RandomState>,
    /// The globals that the embedder has set.
    pub provided: HashSet<Symbol>,
}

impl Library {
    pub fn new(
        builtins: Vec<&'static Builtin>,
        constants: &'static [(&'static str, Constant)],
        vocabulary: &'static Vocabulary,
    ) -> Self {
        let (global_count, hosted, provided) = (builtins.len(), IndexMap::default(), HashSet::default());
        Self { builtins, global_count, modules: &[], constants, vocabulary, hosted, provided }
    }

    pub fn with_modules(mut self, modules: &'static [&'static Module]) -> Self {
        self.builtins.extend(modules.iter().flat_map(|module| module.members));
        Self { modules, ..self }
    }

    pub fn module(&self, id: BuiltinId) -> &'static Module {
        self.modules[id.0 as usize]
    }

    pub fn find_module(&self, name: &str) -> Option<&'static Module> {
        self.modules.iter().copied().find(|module| module.name == name)
    }

    pub fn find_member(&self, module: BuiltinId, name: &str) -> Option<BuiltinId> {
        let earlier: usize = self.modules[..module.0 as usize].iter().map(|module| module.members.len()).sum();
        let index = self.module(module).member_names().position(|own| own == name)?;
        Some(BuiltinId((self.global_count + earlier + index) as u64))
    }

    #[inline(always)]
    pub fn get(&self, id: BuiltinId) -> &'static Builtin {
        self.builtins[id.0 as usize]
    }

    pub fn find(&self, name: &str) -> Option<(BuiltinId, &'static Builtin)> {
        let index = self.builtins.iter().position(|builtin| builtin.name == name)?;
        Some((BuiltinId(index as u64), self.builtins[index]))
    }

    /// The initial value of a global. The library's names are interned first and in order, so a spelling's number is
    /// an index into the library.
    pub fn initial(&self, name: Symbol, program: &Program) -> Value {
        let index = program.spelling(name);
        match index.checked_sub(self.global_count) {
            _ if !program.is_in_use(name) => Value::Unset,
            _ if program.namespace(name) != Namespace::LIBRARY
                && let Some(id) = self.hosted.get_index_of(&index) =>
            {
                Value::Hosted(BuiltinId(id as u64))
            }
            _ if program.bare_namespaces.contains(&program.namespace(name)) => Value::Unset,
            None => self.value_at(index),
            Some(index) if index < self.constants.len() => self.constants[index].1.into(),
            Some(index) if index - self.constants.len() < self.modules.len() => {
                Value::Module(BuiltinId((index - self.constants.len()) as u64))
            }
            Some(_) => Value::Unset,
        }
    }

    fn value_at(&self, index: usize) -> Value {
        let other = self.builtins[index].same_as.and_then(|name| self.find(name));
        Value::Builtin(other.map_or(BuiltinId(index as u64), |(id, _)| id))
    }

    /// Every name that the library defines, with its value.
    pub fn globals(&self) -> impl Iterator<Item = (&str, Value)> {
        let builtins = (0..self.global_count).map(|index| (self.builtins[index].name, self.value_at(index)));
        let modules = self.modules.iter().zip(0..).map(|(module, id)| (module.name, Value::Module(BuiltinId(id))));
        let hosted =
            self.hosted.values().zip(0..).map(|(function, id)| (function.name.as_str(), Value::Hosted(BuiltinId(id))));
        builtins
            .chain(self.constants.iter().map(|&(name, constant)| (name, constant.into())))
            .chain(modules)
            .chain(hosted)
    }
}
