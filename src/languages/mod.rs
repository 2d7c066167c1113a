//! The languages. Each is a folder, whose `DEFINITION` states its choices.

mod cell;
pub mod definition;
mod r#let;
mod minijava;
mod ntlang;

use std::path::Path;

use definition::Definition;

macro_rules! languages {
    ($($(#[$attribute:meta])* $variant:ident => $folder:ident,)*) => {
        /// A language that the interpreter runs.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Language {
            $($(#[$attribute])* $variant,)*
        }

        impl Language {
            pub(crate) const ALL: &[Language] = &[$(Language::$variant,)*];

            pub(crate) fn definition(self) -> &'static Definition {
                match self {
                    $(Language::$variant => &$folder::DEFINITION,)*
                }
            }
        }
    };
}

languages! {
    /// The calculator and scripting language.
    #[default]
    NtLang => ntlang,
    /// Six forms, for studying scope.
    Let => r#let,
    /// Numbers, strings and closures.
    Cell => cell,
    /// A subset of Java.
    MiniJava => minijava,
}

impl Language {
    /// The language that a file's extension picks, in any letter case.
    pub fn of_path(path: &Path) -> Language {
        Language::claiming(path).unwrap_or_default()
    }

    /// Finds a language by its name, or by one of its extensions.
    pub(crate) fn called(name: &str) -> Option<Language> {
        Language::ALL
            .iter()
            .copied()
            .find(|language| language.name() == name || language.definition().extensions.contains(&name))
    }

    pub(crate) fn claiming(path: &Path) -> Option<Language> {
        let extension = path.extension().unwrap_or_default();
        let claims = |language: &Language| {
            language.definition().extensions.iter().any(|own| extension.eq_ignore_ascii_case(own))
        };
        Language::ALL.iter().copied().find(claims)
    }

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        self.definition().name
    }
}

pub fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pest"))
}
