//! Works out the offsets of a layout's fields from its text alone, for an editor to show.

use super::Lowering;
use crate::languages::ntlang::layouts::declaration::{Count, Expression, FieldType, Member};

impl Lowering<'_> {
    /// Notes each offset in the editor's index, as far as the fields before it have fixed sizes.
    pub fn note_offsets(&mut self, layout: String, members: &[Member]) {
        if self.program.index.is_none() {
            return;
        }
        let (mut offset, mut offsets) = (Some(0_usize), Vec::new());
        for member in members {
            let Some(start) = offset else { break };
            offset = match member {
                Member::Field(field) => {
                    offsets.extend((!matches!(field.of, FieldType::At(..))).then_some((field.span, start)));
                    self.fixed_size(&field.of).and_then(|size| start.checked_add(size))
                }
                Member::Align(size) => literal(size).and_then(|size| start.checked_next_multiple_of(size.max(1))),
            };
        }
        // Where there is padding, the size depends on where the layout starts.
        let is_padded = members.iter().any(|member| matches!(member, Member::Align(_)));
        self.fixed_sizes.extend(offset.filter(|_| !is_padded).map(|size| (layout, size)));
        self.program.index.iter_mut().for_each(|index| index.offsets.append(&mut offsets));
    }

    fn fixed_size(&self, of: &FieldType) -> Option<usize> {
        crate::stack::with_room(|| match of {
            FieldType::Absent | FieldType::At(..) => Some(0),
            FieldType::Number(number) => number.size(),
            FieldType::Text(Some(Count::Exactly(size))) | FieldType::Within(_, size) => literal(size),
            FieldType::List(item, Count::Exactly(length)) => self.fixed_size(item)?.checked_mul(literal(length)?),
            FieldType::Named(name) => self.fixed_sizes.get(self.program.sources.text(name.span)).copied(),
            FieldType::Names(inner, _) | FieldType::Ordered(inner, _) => self.fixed_size(inner),
            FieldType::Text(_) | FieldType::List(..) | FieldType::Choice(_) => None,
        })
    }
}

fn literal(amount: &Expression) -> Option<usize> {
    amount.constant?.try_into().ok()
}
