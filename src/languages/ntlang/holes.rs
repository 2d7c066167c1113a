//! The holes of templates and checks, and which parts of a rule each one stands for.

/// `N` is a pair, or a node of the syntax tree.
pub trait HasParts: Copy {
    /// The parts in order, for `$1` and `$2`.
    fn numbered_parts(self) -> Vec<Self>;

    /// The parts that a rule or a tag of this name matched.
    fn parts_named(self, name: &str) -> Vec<Self>;

    /// Whether this is the match of a tag or a silent rule, which may cover several parts, or none.
    fn is_label(self) -> bool;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hole {
    /// Counted from 0.
    Part(usize),
    PartsFrom(usize),
    Left,
    Right,
    Text,
    Named(Path),
}

/// `$binding.name.text...`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    /// A part, then a part of that, and so on.
    pub names: Vec<String>,
    pub property: Option<Property>,
    /// Whether it ends in `...`, and so stands for every such part.
    pub is_repeated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Text,
    Rule,
}

/// The operator that gives a hole a default, and the built-in one that it is parsed as.
pub const DEFAULT_OPERATOR: &str = "??";
const DISGUISED_DEFAULT_OPERATOR: &str = "||";

impl Hole {
    pub const MARK: char = '$';
    pub const HELP: &str =
        "a hole is the name or the number of a part, as in `$name` or `$1`, or else `$left`, `$right` or `$text`";

    pub fn named(text: &str) -> Option<Self> {
        let text = text.strip_prefix(Self::MARK)?;
        let (stem, is_repeated) = text.strip_suffix("...").map_or((text, false), |stem| (stem, true));
        let index = || stem.parse::<usize>().ok()?.checked_sub(1);
        Some(match (stem, is_repeated) {
            ("left", false) => Self::Left,
            ("right", false) => Self::Right,
            ("text", false) => Self::Text,
            (_, true) if !starts_path(stem) => Self::PartsFrom(index()?),
            (_, false) if !starts_path(stem) => Self::Part(index()?),
            _ => {
                let mut names = Vec::from_iter(stem.split('.').map(str::to_owned));
                let property = match names.last().filter(|_| names.len() > 1).map(String::as_str) {
                    Some("text") => Some(Property::Text),
                    Some("rule") => Some(Property::Rule),
                    _ => None,
                };
                names.truncate(names.len() - usize::from(property.is_some()));
                Self::Named(Path { names, property, is_repeated })
            }
        })
    }

    /// The holes in a text, each without its `$` and with the text that follows it. Those in strings are included.
    fn split(text: &str) -> impl Iterator<Item = (&str, &str)> {
        text.split(Self::MARK).skip(1).map(|piece| {
            let word_end = |from: usize| {
                let length = piece[from..].find(|next: char| !next.is_ascii_alphanumeric() && next != '_');
                length.map_or(piece.len(), |length| from + length)
            };
            let mut end = word_end(0);
            let may_repeat = starts_path(&piece[..end]) || piece[..end].bytes().all(|digit| digit.is_ascii_digit());
            // After any other hole, a `.` selects a field of its value.
            while starts_path(&piece[..end]) && piece[end..].strip_prefix('.').is_some_and(starts_word) {
                end = word_end(end + 1);
            }
            piece.split_at(if may_repeat && piece[end..].starts_with("...") { end + 3 } else { end })
        })
    }

    /// Every name in the paths of a text's holes.
    pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
        Self::split(text).flat_map(|(hole, _)| hole.split('.')).filter(|name| starts_word(name))
    }

    /// A text of the same length in which every hole is a name, so that the built-in grammar can parse it.
    pub fn disguise(template: &str) -> String {
        let mut text = template.split(Self::MARK).next().unwrap_or_default().to_owned();
        for (hole, rest) in Self::split(template) {
            text.extend(["_", &hole.replace('.', "_")]);
            match rest.trim_start().starts_with(DEFAULT_OPERATOR) {
                true => text.push_str(&rest.replacen(DEFAULT_OPERATOR, DISGUISED_DEFAULT_OPERATOR, 1)),
                false => text.push_str(rest),
            }
        }
        text
    }

    pub fn is_repeated(&self) -> bool {
        matches!(self, Self::PartsFrom(_) | Self::Named(Path { is_repeated: true, .. }))
    }

    pub fn property(&self) -> Option<Property> {
        match self {
            Self::Text => Some(Property::Text),
            Self::Named(path) => path.property,
            _ => None,
        }
    }

    /// What the hole stands for in a match of its rule. The operands are not parts, so their holes select nothing.
    pub fn select<N: HasParts>(&self, node: N) -> Vec<N> {
        match self {
            Self::Left | Self::Right => Vec::new(),
            Self::Text => vec![node],
            Self::Part(index) => Vec::from_iter(node.numbered_parts().get(*index).copied()),
            Self::PartsFrom(first) => Vec::from_iter(node.numbered_parts().into_iter().skip(*first)),
            Self::Named(path) => {
                let covered = |node: N| if node.is_label() { node.numbered_parts() } else { Vec::new() };
                let mut found = vec![node];
                for name in &path.names {
                    let owners = found.into_iter().flat_map(|owner| std::iter::once(owner).chain(covered(owner)));
                    found = owners.flat_map(|owner| owner.parts_named(name)).collect();
                }
                // The text of a label is all that it matched.
                let is_text = path.property == Some(Property::Text);
                let is_whole = |node: N| !node.is_label() || is_text && (!path.is_repeated || covered(node).is_empty());
                found.into_iter().flat_map(|node| if is_whole(node) { vec![node] } else { covered(node) }).collect()
            }
        }
    }
}

fn starts_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
}

/// Whether the text after a `$` starts with the name of a part.
fn starts_path(text: &str) -> bool {
    starts_word(text) && !matches!(text.split('.').next(), Some("left" | "right" | "text"))
}
