//! Finds the section of the manual on a keyword or a topic, for `:help`.

const PAGES: [&str; 6] = [
    include_str!("../../../docs/language.md"),
    include_str!("../../../docs/numbers.md"),
    include_str!("../../../docs/builtins.md"),
    include_str!("../../../docs/extending.md"),
    include_str!("../../../docs/modules.md"),
    include_str!("../../../docs/layouts.md"),
];

/// The headings that words lead to, where a heading does not have the word itself.
const TOPICS: [(&str, &str); 18] = [
    ("var destructuring scope", "Variables"),
    ("fn return arguments parameters closures", "Functions"),
    ("if else while for in break continue loops", "Control"),
    ("true false none types", "Values"),
    ("this classes methods", "Objects"),
    ("match patterns", "Matching"),
    ("try catch errors exceptions", "Recovering"),
    ("import as", "Modules"),
    ("test tests", "Tests"),
    ("word words big integers", "The word"),
    ("syntax grammar", "An operator"),
    ("comments keywords", "Lines"),
    ("lists slices", "Indexing and bits"),
    ("bits signed", "Registers"),
    ("layout le be order align until within at", "The types of fields"),
    ("maps", "Collections"),
    ("precedence", "Operators"),
    ("formatting", "Formats"),
];

pub fn section(topic: &str) -> Option<&'static str> {
    let listed = TOPICS.iter().find(|(words, _)| words.split(' ').any(|word| word == topic));
    let wanted = listed.map_or(topic, |(_, heading)| heading).to_lowercase();
    let sections = || PAGES.iter().flat_map(|page| page.split("\n## ").skip(1));
    let heading = |section: &str| section.lines().next().unwrap_or_default().to_lowercase();
    let has_word = |section: &&str| {
        heading(section)
            .split(' ')
            .any(|word| word.len() > 3 && word.trim_end_matches('s') == wanted.trim_end_matches('s'))
    };
    sections().find(|section| heading(section) == wanted).or_else(|| sections().find(has_word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::ntlang::grammar::NtLang;
    use crate::parse::precedence::Precedence;

    #[test]
    fn every_keyword_and_listed_topic_has_a_section() {
        let keywords = NtLang::built_in(Precedence::Tiers).keyword_rules();
        let topics = TOPICS.iter().flat_map(|(words, _)| words.split(' '));
        for topic in keywords.iter().map(String::as_str).chain(topics).chain(["strings", "string", "bytes"]) {
            assert!(section(topic).is_some(), "{topic}");
        }
    }
}
