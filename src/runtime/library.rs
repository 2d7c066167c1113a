//! The predefined names of a language: built-in functions, constants and the embedder's additions.

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{Builtin, BuiltinId, Hosted, Value, Vocabulary};
use crate::arithmetic::Constant;
use crate::ids::{Namespace, Symbol};
use crate::program::Program;

/// Everything that is defined before a program starts.
pub struct Library {
    pub builtins: Vec<&'static Builtin>,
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
        Self { builtins, constants, vocabulary, hosted: IndexMap::default(), provided: HashSet::default() }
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
        match index.checked_sub(self.builtins.len()) {
            _ if !program.is_in_use(name) => Value::Unset,
            _ if program.namespace(name) != Namespace::LIBRARY
                && let Some(id) = self.hosted.get_index_of(&index) =>
            {
                Value::Hosted(BuiltinId(id as u64))
            }
            _ if program.bare_namespaces.contains(&program.namespace(name)) => Value::Unset,
            None => self.value_at(index),
            Some(index) => self.constants.get(index).map_or(Value::Unset, |&(_, constant)| constant.into()),
        }
    }

    fn value_at(&self, index: usize) -> Value {
        let other = self.builtins[index].same_as.and_then(|name| self.find(name));
        Value::Builtin(other.map_or(BuiltinId(index as u64), |(id, _)| id))
    }

    /// Every name that the library defines, with its value.
    pub fn globals(&self) -> impl Iterator<Item = (&str, Value)> {
        let builtins = self.builtins.iter().enumerate().map(|(index, builtin)| (builtin.name, self.value_at(index)));
        let hosted =
            self.hosted.values().zip(0..).map(|(function, id)| (function.name.as_str(), Value::Hosted(BuiltinId(id))));
        builtins.chain(self.constants.iter().map(|&(name, constant)| (name, constant.into()))).chain(hosted)
    }
}
