//! Lets a hole name a tag or a silent rule, neither of which makes a pair of its own.
//!
//! For `$body`, the `#body = statement*` in a pattern is moved into a rule of its own, called a label. The lowering looks
//! through a label's pair as if it were not there, but a hole does not: the parts inside go by the label's name.

use foldhash::HashSet;

use super::layers::{Defined, Layers, Origin};
use crate::languages::ntlang::holes::Hole;
use crate::languages::ntlang::role::LABEL_MARK;
use crate::parse::loaded::rules::{Pattern, RuleType};

impl Layers {
    pub fn add_labels(&mut self) {
        let code =
            self.rules.values().flat_map(|defined| [&defined.directives.means, &defined.directives.check]).flatten();
        let wanted = HashSet::from_iter(code.flat_map(|code| Hole::names_in(&code.text)).map(str::to_owned));
        let is_silent = |name: &&String| self.rules.get(*name).is_some_and(|it| it.rule.kind == RuleType::Silent);
        let silent = HashSet::from_iter(wanted.iter().filter(is_silent));
        // The labels are added at the end, so that the tags inside them get their turn.
        let mut index = 0;
        while index < self.rules.len() {
            let count = self.rules.len();
            let Defined { rule, origin, .. } = &mut self.rules[index];
            let (span, is_label) = (rule.span, rule.name.starts_with(LABEL_MARK));
            let is_whole_label = is_label && matches!(rule.pattern, Pattern::Rule(..));
            let has_parts =
                (*origin != Origin::BuiltIn || is_label) && rule.kind != RuleType::Atomic && !is_whole_label;
            let (mut work, mut labels) = (Vec::from_iter(has_parts.then_some(&mut rule.pattern)), Vec::new());
            while let Some(pattern) = work.pop() {
                let (name, inner) = match &*pattern {
                    Pattern::Tagged { tag, inner } if wanted.contains(tag) => (tag, (**inner).clone()),
                    Pattern::Rule(name, _) if silent.contains(name) => (name, pattern.clone()),
                    _ => {
                        work.extend(pattern.children_mut());
                        continue;
                    }
                };
                let name = format!("{LABEL_MARK}{name}{LABEL_MARK}{}", count + labels.len());
                *pattern = Pattern::Rule(name.clone(), span);
                labels.push((name.clone(), Defined::made(name, span, inner)));
            }
            self.rules.extend(labels);
            index += 1;
        }
    }
}
