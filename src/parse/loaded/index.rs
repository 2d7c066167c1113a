//! The rules of a `.pest` file, for an editor.

use super::rules;
use crate::index::{Entity, Index, Role};
use crate::source::SourceFile;

/// Indexes a grammar's rules and their uses. The index is empty if the file does not parse.
pub fn index_grammar(file: &SourceFile) -> Index {
    let mut index = Index::default();
    let rules = rules::read(file).map_or(Vec::new(), |document| document.rules);
    for rule in &rules {
        let heading = file.text[file.range(rule.span).start..].lines().next().unwrap_or_default().to_owned();
        index.define(rule.span, Entity { heading, ..Entity::new(&rule.name, Role::Function, rule.span, file.whole()) });
    }
    let places: foldhash::HashMap<&str, _> = rules.iter().map(|rule| (rule.name.as_str(), rule.span)).collect();
    for (name, mention) in rules.iter().flat_map(|rule| rule.pattern.mentions()) {
        index.references.extend(places.get(name).map(|&place| (mention, place)));
    }
    index.entities.values_mut().for_each(|rule| rule.unseen_uses = Some("a rule gets its meaning from its name"));
    index
}
