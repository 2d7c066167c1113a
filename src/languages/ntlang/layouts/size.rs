//! The sizes that can be known without reading the data.

use super::declaration::{Count, Expression, FieldType, Member};
use super::mismatch::Step;
use super::record::{Frame, Layout, MAX_DEPTH, NamedType};
use crate::runtime::Caller;
use crate::stack;

/// The offset at which a record ends that starts at `start`, if that does not depend on its data.
pub fn size_of_record(caller: &mut dyn Caller, layout: Layout, start: usize, depth: usize) -> Step<Option<usize>> {
    caller.machine().poll()?;
    let (class, frame) = (layout.class.clone(), Frame::push(caller.machine(), layout));
    let end = end_of_members(caller, &frame, &class.0.members, start, depth)?;
    caller.machine().stack.truncate(frame.start);
    Ok(end)
}

/// The offset at which some members end that start at `start`, if the fields that have values settle that.
pub fn end_of_members(
    caller: &mut dyn Caller,
    frame: &Frame,
    members: &[Member],
    start: usize,
    depth: usize,
) -> Step<Option<usize>> {
    let mut end = Some(start).filter(|_| depth < MAX_DEPTH);
    for member in members {
        let Some(start) = end else { break };
        end = match member {
            Member::Field(field) => stack::with_room(|| end_of(caller, frame, &field.of, start, depth))?,
            Member::Align(size) => {
                fixed(caller, frame, size)?.and_then(|size| start.checked_next_multiple_of(size.max(1)))
            }
        };
    }
    Ok(end)
}

fn fixed(caller: &mut dyn Caller, frame: &Frame, amount: &Expression) -> Step<Option<usize>> {
    frame.has_inputs(caller.machine(), amount).then(|| frame.amount(caller, amount)).transpose()
}

fn end_of(caller: &mut dyn Caller, frame: &Frame, of: &FieldType, start: usize, depth: usize) -> Step<Option<usize>> {
    let size = match of {
        FieldType::Absent | FieldType::At(..) => Some(0),
        FieldType::Number(number) => number.size(),
        FieldType::Text(Some(Count::Exactly(size))) | FieldType::Within(_, size) => fixed(caller, frame, size)?,
        FieldType::List(item, Count::Exactly(length)) => match fixed(caller, frame, length)? {
            Some(length @ 1..) => {
                // With `align`, the first item may have another size than the rest.
                let Some(first) = end_of(caller, frame, item, start, depth)? else { return Ok(None) };
                let second = if length > 1 { end_of(caller, frame, item, first, depth)? } else { Some(first) };
                second.and_then(|second| (second - first).checked_mul(length - 1)?.checked_add(first - start))
            }
            other => other,
        },
        FieldType::Named(name) if frame.has_inputs(caller.machine(), name) => match frame.named_type(caller, name)? {
            NamedType::Register(register) => Some(register.width as usize / 8),
            NamedType::Layout(layout) => return size_of_record(caller, layout, start, depth + 1),
        },
        FieldType::Choice(choice) if frame.has_inputs(caller.machine(), &choice.subject) => {
            let branch = frame.branch(caller, choice)?;
            return stack::with_room(|| end_of(caller, frame, branch, start, depth));
        }
        FieldType::Names(inner, _) | FieldType::Ordered(inner, _) => return end_of(caller, frame, inner, start, depth),
        FieldType::Text(_) | FieldType::List(..) | FieldType::Named(_) | FieldType::Choice(_) => None,
    };
    Ok(size.and_then(|size| start.checked_add(size)))
}
