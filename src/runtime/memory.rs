//! Decides when to collect garbage, and enforces the memory limit.
//!
//! Heap memory is charged as it is allocated. The call stack and a built-in's temporary buffers get an extra share
//! on top of the limit. None of that sees the allocator's fragmentation, so a host that owns the process can also
//! report its resident size, which is kept under twice the limit.

use std::any::Any;

use super::heap::Heap;
use super::{Collection, Fault, Halt, Library, Machine, Outcome, Part, StringRef, Value};
use crate::arithmetic::Constant;
use crate::diagnostics::Code;
use crate::host::Interrupt;
use crate::ids::{Symbol, TextId};
use crate::ir::NodeId;
use crate::program::{Program, Usage};
use crate::stack;

/// The minimum allocation between two collections. It keeps a small heap inside the cache.
const MIN_ALLOWANCE: usize = 256 << 10;
/// A request above this size is first tried on the allocator, which may have less than the limit allows.
const LARGE_REQUEST: usize = 64 << 20;

/// Budgets as percentages of the limit: for the heap plus the stack, for those plus a built-in's working space, and
/// for the whole process.
const WITH_STACK: usize = 125;
const WITH_WORKING_SPACE: usize = 170;
const WITH_WASTE: usize = 190;

/// The state that persists from one run to the next.
#[derive(Default)]
pub struct Memory {
    pub heap: Heap,
    /// The global variables, indexed by symbol.
    pub globals: Vec<Value>,
    /// The nodes that were asked to record their values and have run, each with its value if that is a constant.
    pub recorded: Vec<(NodeId, Option<Constant>)>,
    /// If the script is being tested, the name and the function of each test that it has defined.
    pub tests: Option<Vec<(String, Value)>>,
    /// What the built-ins keep between calls, such as compiled patterns. It has at most one value of each type.
    library_state: Vec<Box<dyn Any>>,
    /// The last run's value stack, kept for reuse if it was small.
    pub(super) spare_stack: Vec<Value>,
    /// The string literals, indexed by [`TextId`].
    pub(super) literals: Vec<StringRef>,
    /// How many more bytes may be allocated before the next collection.
    allowance: usize,
    /// The size that the heap will have when the allowance runs out.
    size_when_due: usize,
    /// The heap's greatest size since it was last trimmed.
    high_water: usize,
    /// The bytes allocated since the size of the process was last read, roughly.
    unmeasured: usize,
    /// The size of the process before the program had allocated anything.
    resident_at_start: Option<usize>,
}

impl Memory {
    /// Initialises the globals and string literals that the program has gained since the last run.
    pub fn sync_with_program(&mut self, program: &mut Program, library: &Library) {
        if !(program.reused.symbols.is_empty() && program.reused.texts.is_empty()) {
            let Usage { symbols, texts, .. } = std::mem::take(&mut program.reused);
            for name in symbols {
                if let Some(global) = self.globals.get_mut(name.0 as usize) {
                    *global = library.initial(name, program);
                }
            }
            for id in texts {
                if let Some(literal) = self.literals.get_mut(id.0 as usize) {
                    *literal = self.heap.strings.allocate(program.text(id));
                }
            }
        }
        let new = (self.globals.len()..program.symbol_count()).map(|index| Symbol(index as u32));
        self.globals.extend(new.map(|name| library.initial(name, program)));
        for id in self.literals.len()..program.text_count() {
            self.literals.push(self.heap.strings.allocate(program.text(TextId(id as u32))));
        }
    }

    /// Clears the globals and literals that the program no longer uses, so that their values can be collected.
    pub fn release(&mut self, spare: &Usage) {
        for name in &spare.symbols {
            self.globals[name.0 as usize] = Value::Unset;
        }
        for id in &spare.texts {
            self.literals[id.0 as usize] = StringRef::EMPTY;
        }
    }

    /// Charges `bytes` if that does not trigger a collection. Returns whether it did.
    #[inline(always)]
    pub(super) fn take_allowance(&mut self, bytes: usize) -> bool {
        self.allowance.checked_sub(bytes).map(|left| self.allowance = left).is_some()
    }

    /// The size of the heap, including uncollected garbage.
    fn size(&self) -> usize {
        self.size_when_due - self.allowance
    }
}

impl Machine<'_> {
    /// The interpreter's own `T`, which is created when it is first asked for. It must hold no script values.
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let states = &mut self.memory.library_state;
        let index = states.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            states.push(Box::new(T::default()));
            states.len() - 1
        });
        states[index].downcast_mut().expect("it was found by its type")
    }

    /// Charges `bytes` that are about to be allocated to the memory limit. This may collect garbage.
    #[inline(always)]
    pub fn charge(&mut self, bytes: usize) -> Outcome<()> {
        if self.memory.take_allowance(bytes) { Ok(()) } else { self.collect_for(bytes) }
    }

    /// Charges `bytes` more of native stack, which the system does not take back during a run.
    pub fn charge_stack(&mut self, bytes: usize) -> Outcome<()> {
        self.stack_bytes += bytes;
        if self.stack_bytes > self.percent_of_limit(100) {
            return Err(self.memory_limit().into());
        }
        if self.memory.size_when_due + self.stack_bytes > self.percent_of_limit(WITH_STACK) {
            self.collect_for(0)
        } else {
            Ok(())
        }
    }

    fn percent_of_limit(&self, percent: usize) -> usize {
        self.settings.limits.memory_bytes / 4 * percent / 25
    }

    /// The bytes that a built-in may use for temporary buffers outside the heap.
    pub fn working_space(&self) -> usize {
        self.percent_of_limit(WITH_WORKING_SPACE).saturating_sub(self.memory.size() + self.stack_bytes)
    }

    pub fn need_space(&self, bytes: usize) -> Outcome<()> {
        if bytes <= self.working_space() { Ok(()) } else { Err(self.memory_limit().into()) }
    }

    /// The most bytes that a string being built may have.
    pub fn max_string_len(&self) -> usize {
        self.working_space().min(self.percent_of_limit(100)).min(StringRef::MAX_LEN)
    }

    #[cold]
    fn collect_for(&mut self, request: usize) -> Outcome<()> {
        let Some(alive) = self.collect(&self.settings.interrupt) else {
            // The run is about to end, but an interrupted session can still be asked for small things.
            return if request <= MIN_ALLOWANCE { Ok(()) } else { Err(Box::new(Halt::Interrupted)) };
        };
        let limit = self.percent_of_limit(100);
        let held = alive.saturating_add(request);
        let room = limit.min(self.percent_of_limit(WITH_STACK).saturating_sub(self.stack_bytes)).checked_sub(held);
        let room = room.filter(|_| request <= LARGE_REQUEST || stack::is_available(request));
        let (Some(room), Some(resident_headroom)) = (room, self.resident_headroom(request)) else {
            (self.memory.allowance, self.memory.size_when_due) = (0, alive);
            return Err(self.memory_limit().into());
        };
        let roots = (self.stack.len() + self.frames.count() + self.memory.globals.len() + self.memory.literals.len())
            * size_of::<Value>();
        // Marking does not look into bytes, so a large file that has been read is no reason to let garbage pile up.
        let unmarked = self.memory.heap.packed_bytes / 32 * 31;
        let work = alive.saturating_sub(unmarked) + request / 32 + roots + self.memory.heap.scopes.mark_bytes();
        self.memory.allowance = match self.settings.collection {
            // Near the limit, still allow a sizeable step, or the program would do nothing but collect.
            Collection::Amortised => work.max(MIN_ALLOWANCE).min(room.max(limit / 8)).min(resident_headroom),
            #[cfg(test)]
            Collection::Always => 0,
        };
        self.memory.size_when_due = held + self.memory.allowance;
        Ok(())
    }

    /// Collects garbage at once, and returns the bytes still in use.
    pub fn collect_now(&mut self) -> usize {
        let alive = self.collect(&Interrupt::default()).expect("nothing can interrupt it");
        (self.memory.allowance, self.memory.size_when_due) = (0, alive);
        alive
    }

    /// Collects garbage from the roots, and returns the bytes still in use. `None` if it was interrupted.
    fn collect(&mut self, interrupt: &Interrupt) -> Option<usize> {
        let size = self.memory.size();
        let worth_trimming = self.percent_of_limit(25);
        let Memory { heap, globals, literals, high_water, tests, .. } = &mut self.memory;
        let texts = literals.iter().map(|&text| Value::String(text));
        let roots = self
            .stack
            .iter()
            .chain(&*globals)
            .copied()
            .chain(self.frames.held())
            .chain(texts)
            .chain(tests.iter().flatten().map(|&(_, function)| function))
            .chain([Value::Object(self.scope)]);
        let alive = heap.collect(roots, self.program, interrupt)?;
        *high_water = size.max(*high_water);
        if *high_water > alive + worth_trimming {
            heap.trim();
            *high_water = alive;
        }
        Some(alive)
    }

    /// How much more may be allocated after `request`, judging by the resident size of the process. `None` if too
    /// little is left to continue.
    fn resident_headroom(&mut self, request: usize) -> Option<usize> {
        // Reading the size is a system call, so a small heap does it only now and then.
        self.memory.unmeasured = self.memory.unmeasured.saturating_add(self.memory.high_water).saturating_add(request);
        if self.memory.unmeasured < self.percent_of_limit(4) && self.memory.resident_at_start.is_some() {
            return Some(usize::MAX);
        }
        self.memory.unmeasured = 0;
        let Some(resident) = self.host.system.resident_bytes() else {
            return Some(usize::MAX);
        };
        let at_start = *self.memory.resident_at_start.get_or_insert(resident);
        let spare = (at_start + stack::FREE + self.percent_of_limit(WITH_WASTE))
            .checked_sub(resident.saturating_add(request))?;
        // A small object can take twice what it is charged.
        (spare > self.percent_of_limit(5)).then_some(spare / 2)
    }

    #[cold]
    pub fn memory_limit(&self) -> Fault {
        let mebibytes = self.settings.limits.memory_bytes >> 20;
        Fault::new(Code::MemoryLimit, format!("the program needs more than the memory limit of {mebibytes} MiB"))
            .label(Part::Whole, "this asked for more")
            .help("if nothing is growing by mistake, raise the limit with `--max-memory MIB`")
    }
}
