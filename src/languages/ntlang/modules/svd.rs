//! The module `svd`: makes `bits` types of the registers in a CMSIS-SVD file.
//!
//! Vendors' files often break the schema, so this reads the XML directly and takes whatever has a clear meaning.

use std::rc::Rc;

use dashu_int::IBig;
use foldhash::HashMap;
use roxmltree::{Document, Node, ParsingOptions};

use super::text_data::bad_data;
use crate::arithmetic::low_bits;
use crate::diagnostics::DataExcerpt;
use crate::ids::ClassKey;
use crate::languages::ntlang::builtins::files::read_text;
use crate::languages::ntlang::layouts::register::{BitField, MAX_WIDTH, Register, RegisterType};
use crate::runtime::{
    Args, Builtin, IntFormat, Machine, Module, Outcome, Quoting, Record, Signedness, StaticType, Value,
};

pub static MODULE: Module = Module {
    name: "svd",
    doc: "a chip's own registers, from its CMSIS-SVD file",
    members: &[
        Builtin::new(
            "svd.load",
            &["path"],
            "the chip that a CMSIS-SVD file describes, with a field for each peripheral",
            load,
        ),
        Builtin::new(
            "svd.registers",
            &["part"],
            "a list of the registers of a chip or of one peripheral",
            |m, args| m.list_of(registers(m, args)?),
        )
        .returning(StaticType::List),
        Builtin::new("svd.at", &["chip", "address"], "the register at an address, or none", at),
    ],
    synonyms: &[],
};

const FACTS: [&str; 5] = ["size", "name", "address", "reset", "description"];
const ADDRESS: usize = 2;
/// The limit on nested elements, since the XML parser recurses, and on chains of `derivedFrom`, which may form a cycle.
const MAX_DEPTH: usize = 64;
/// The memory that parsed XML takes for each byte of its text, roughly.
const BYTES_PER_BYTE: usize = 8;

fn load(m: &mut Machine, args: Args) -> Outcome {
    let text = read_text(m, args)?;
    let text = m.text_of(text, IntFormat::PLAIN, Quoting::Bare);
    m.need_space(text.len().saturating_mul(BYTES_PER_BYTE))?;
    let path = m.str_arg(args, 0)?.to_string();
    let error = |at: usize, problem: &str| {
        let excerpt = DataExcerpt::in_text(&text, at..at, "here").in_file(Some(path.clone()));
        bad_data("SVD", problem, excerpt, "an SVD file is XML, with a `<device>` that has `<peripherals>`")
    };
    let start = text.len() - text.trim_start().len();
    if let Some(at) = too_deep(&text) {
        return Err(error(at, &format!("it is nested more than {MAX_DEPTH} deep")).into());
    }
    let document = Document::parse_with_options(&text[start..], ParsingOptions::default()).map_err(|problem| {
        let line: usize = text[start..].split_inclusive('\n').take(problem.pos().row as usize - 1).map(str::len).sum();
        let column = text[start + line..].char_indices().nth(problem.pos().col as usize - 1).map_or(0, |(at, _)| at);
        match problem {
            roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
                error(text.trim_end().len(), "it is cut off")
            }
            _ => error(start + line + column, &problem.to_string()),
        }
    })?;
    let device = Device::new(&document);
    if let Some((node, problem)) = document.descendants().find_map(|node| Some((node, device.unclear(node)?))) {
        return Err(error(start + node.range().start, problem).into());
    }
    let peripherals = device
        .child(document.root_element(), "peripherals")
        .ok_or_else(|| error(start, "it has no `<peripherals>`"))?;
    let (first, mut names) = (m.stack.len(), Vec::new());
    for peripheral in peripherals.children().filter(|node| node.has_tag_name("peripheral")) {
        for (name, step) in device.instances(peripheral) {
            let address = device.number(peripheral, "baseAddress").unwrap_or(0).saturating_add(step);
            let place = Place { peripheral: &name, prefix: String::new(), address, width: 32, reset: 0, depth: 0 };
            let value = device.peripheral(
                m,
                peripheral,
                device.inherit(&device.inherit(&place, document.root_element()), peripheral),
            )?;
            m.stack.push(value);
            names.push(name);
        }
    }
    m.userdata_from_stack(Record::new("Chip", names), first)
}

/// The offset of the first tag that is nested too deep.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    while let Some(next) = text[at..].find('<') {
        let tag = &text[at + next..];
        let closer = [("<!--", "-->"), ("<![CDATA[", "]]>")]
            .into_iter()
            .find(|(open, _)| tag.starts_with(open))
            .map_or(">", |(_, close)| close);
        // A `>` inside an attribute's quotes does not end a tag.
        let mut quote = None;
        let ends_tag = |character: char| {
            quote = if quote.is_some() {
                quote.filter(|&open| open != character)
            } else {
                Some(character).filter(|it| matches!(it, '"' | '\''))
            };
            quote.is_none() && character == '>'
        };
        let length = if closer == ">" && !tag.starts_with("<?") { tag.find(ends_tag)? } else { tag.find(closer)? };
        match tag.as_bytes()[1] {
            b'/' => depth = depth.saturating_sub(1),
            b'!' | b'?' => {}
            _ => depth += usize::from(!tag[..length].ends_with('/')),
        }
        if depth > MAX_DEPTH {
            return Some(at + next);
        }
        at += next + length;
    }
    None
}

/// What a register inherits from the elements around it.
#[derive(Clone)]
struct Place<'p> {
    peripheral: &'p str,
    prefix: String,
    address: u128,
    width: u128,
    reset: u128,
    depth: usize,
}

struct Device<'d> {
    /// The elements that have each name.
    by_name: HashMap<&'d str, Vec<Node<'d, 'd>>>,
}

fn own_text<'d>(node: Node<'d, 'd>, tag: &str) -> Option<&'d str> {
    Some(node.children().find(|child| child.has_tag_name(tag))?.text()?.trim())
}

fn parse_number(text: &str) -> Option<u128> {
    let text = text.trim().trim_start_matches('+').to_ascii_lowercase();
    let (digits, radix) = [("0x", 16), ("0b", 2), ("#", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)))
        .unwrap_or((&text, 10));
    let scale = digits.chars().last().and_then(|unit| "kmgt".find(unit)).map_or(0, |power| 10 * (power + 1));
    u128::from_str_radix(&digits[..digits.len() - usize::from(scale > 0)], radix).ok()?.checked_mul(1 << scale)
}

impl<'d> Device<'d> {
    fn new(document: &'d Document<'d>) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::default();
        for name in document.descendants().filter(|node| node.has_tag_name("name")) {
            by_name.entry(name.text().unwrap_or_default().trim()).or_default().extend(name.parent());
        }
        Self { by_name }
    }

    /// The element that `node` is derived from: the nearest of its kind whose dotted name ends as the reference does.
    fn original(&self, node: Node<'d, 'd>) -> Option<Node<'d, 'd>> {
        let path = node.attribute("derivedFrom")?.trim();
        let candidates = self.by_name.get(path.rsplit('.').next()?)?.iter().copied();
        let has_path = |other: &Node<'d, 'd>| {
            path.rsplit('.').zip(other.ancestors().filter_map(|it| own_text(it, "name"))).all(|(a, b)| a == b)
        };
        let distance = |other: &Node| node.ancestors().position(|outer| other.ancestors().any(|it| it == outer));
        candidates
            .filter(|other| *other != node && other.tag_name() == node.tag_name())
            .filter(has_path)
            .min_by_key(distance)
    }

    /// What is wrong with an element, if ignoring that would put a register at the wrong address or drop its fields.
    fn unclear(&self, node: Node<'d, 'd>) -> Option<&'static str> {
        match node.tag_name().name() {
            "baseAddress" | "addressOffset" | "dim" | "dimIncrement"
                if node.text().is_some_and(|text| parse_number(text).is_none()) =>
            {
                Some("this is not a number")
            }
            "peripheral" | "cluster" | "register"
                if node.has_attribute("derivedFrom") && self.original(node).is_none() =>
            {
                Some("this is derived from something that is not there")
            }
            _ => None,
        }
    }

    /// The element, and then those that it is derived from.
    fn lineage(&self, node: Node<'d, 'd>) -> impl Iterator<Item = Node<'d, 'd>> {
        let mut last: Option<Node> = None;
        std::iter::from_fn(move || Some(*last.insert(last.map_or(Some(node), |last| self.original(last))?)))
            .take(MAX_DEPTH)
    }

    fn child(&self, node: Node<'d, 'd>, tag: &str) -> Option<Node<'d, 'd>> {
        self.lineage(node).find_map(|node| node.children().find(|child| child.has_tag_name(tag)))
    }

    fn text(&self, node: Node<'d, 'd>, tag: &str) -> Option<&'d str> {
        Some(self.child(node, tag)?.text()?.trim())
    }

    fn number(&self, node: Node<'d, 'd>, tag: &str) -> Option<u128> {
        parse_number(self.text(node, tag)?)
    }

    fn inherit<'p>(&self, outer: &Place<'p>, node: Node<'d, 'd>) -> Place<'p> {
        let width =
            self.number(node, "size").filter(|width| (1..=MAX_WIDTH.into()).contains(width)).unwrap_or(outer.width);
        Place {
            width,
            reset: self.number(node, "resetValue").unwrap_or(outer.reset),
            depth: outer.depth + 1,
            ..outer.clone()
        }
    }

    /// The name of each element of an array, and how far it is from the first.
    fn instances(&self, node: Node<'d, 'd>) -> impl Iterator<Item = (String, u128)> {
        let name = own_text(node, "name").map(|name| name.replace("[%s]", "%s"));
        let count =
            name.as_ref().map_or(0, |name| if name.contains("%s") { self.number(node, "dim").unwrap_or(1) } else { 1 });
        let (step, indices) =
            (self.number(node, "dimIncrement").unwrap_or(0), self.text(node, "dimIndex").unwrap_or("0-"));
        let mut listed = indices.split(',').map(str::trim);
        (0..count).map(move |index| {
            let label =
                match indices.split_once('-').map(|(first, _)| (first.trim().parse::<u64>(), first.bytes().next())) {
                    Some((Ok(first), _)) => (u128::from(first) + index).to_string(),
                    Some((_, Some(letter))) => char::from(letter.wrapping_add(index as u8)).to_string(),
                    _ => listed.next().map_or(index.to_string(), str::to_owned),
                };
            (name.as_deref().unwrap_or_default().replace("%s", &label), step.saturating_mul(index))
        })
    }

    fn peripheral(&self, m: &mut Machine, node: Node<'d, 'd>, place: Place) -> Outcome {
        let (first, mut names) = (m.stack.len(), vec!["address".to_owned()]);
        let address = m.new_pattern(place.address.into())?;
        m.stack.push(address);
        let lists = self.lineage(node).filter_map(|node| node.children().find(|child| child.has_tag_name("registers")));
        self.push_registers(m, lists, &place, &mut names)?;
        m.userdata_from_stack(Record::new("Peripheral", names), first)
    }

    /// Pushes the registers in some `lists` of registers and clusters. An earlier list overrides a later one.
    fn push_registers(
        &self,
        m: &mut Machine,
        lists: impl Iterator<Item = Node<'d, 'd>>,
        outer: &Place,
        names: &mut Vec<String>,
    ) -> Outcome<()> {
        let mut seen = foldhash::HashSet::default();
        for node in lists.flat_map(|list| list.children()).filter(|node| seen.insert(own_text(*node, "name"))) {
            let Some(offset) = self.number(node, "addressOffset").filter(|_| outer.depth < MAX_DEPTH) else { continue };
            for (name, step) in self.instances(node) {
                m.poll()?;
                let (name, address) =
                    (format!("{}{name}", outer.prefix), outer.address.saturating_add(offset).saturating_add(step));
                let place = Place { address, ..self.inherit(outer, node) };
                if node.has_tag_name("cluster") {
                    m.charge(name.len())?;
                    self.push_registers(
                        m,
                        Vec::from_iter(self.lineage(node)).into_iter(),
                        &Place { prefix: name + "_", ..place },
                        names,
                    )?;
                } else {
                    self.push_register(m, node, &name, &place)?;
                    names.push(name);
                }
            }
        }
        Ok(())
    }

    fn push_register(&self, m: &mut Machine, node: Node<'d, 'd>, name: &str, place: &Place) -> Outcome<()> {
        let (name, width) = (format!("{}.{name}", place.peripheral), place.width as u32);
        let mut register =
            Register { name, width, field_names: Vec::new(), fields: Vec::new(), key: ClassKey::fresh() };
        for field in self.child(node, "fields").iter().flat_map(Node::children) {
            let Some((low, high)) = self.bits(field) else { continue };
            for (name, step) in self
                .instances(field)
                .take(MAX_WIDTH as usize)
                .take_while(|&(_, step)| high.saturating_add(step) < MAX_WIDTH.into())
            {
                let range = (low + step) as u32..=(high + step) as u32;
                // A field that is outside its register shows that the register's size was left out.
                register.width = register.width.max((range.end() + 1).next_power_of_two());
                register.field_names.push(name);
                register.fields.push(BitField {
                    ranges: vec![range],
                    signedness: Signedness::Unsigned,
                    shift: 0,
                    names: self.value_names(field),
                });
            }
        }
        let (first, description) = (
            m.stack.len(),
            Vec::from_iter(self.text(node, "description").unwrap_or_default().split_whitespace()).join(" "),
        );
        m.stack.push(Value::Int(register.width.div_ceil(8).into()));
        let name = m.new_string(&register.name)?;
        m.stack.push(name);
        for number in [place.address, place.reset & u128::MAX >> (128 - register.width)] {
            let number = m.new_pattern(number.into())?;
            m.stack.push(number);
        }
        let description = m.adopt_string(description)?;
        m.stack.push(description);
        let class = RegisterType { register: Rc::new(register), facts: FACTS.map(str::to_owned).into() };
        let value = m.userdata_from_stack(Rc::new(class), first)?;
        m.stack.push(value);
        Ok(())
    }

    /// A field's lowest and highest bit, which the format has three ways to give.
    fn bits(&self, field: Node<'d, 'd>) -> Option<(u128, u128)> {
        let (one, other) = self.lineage(field).find_map(|node| {
            let number = |tag| parse_number(own_text(node, tag)?);
            let by_width = || {
                Some((
                    number("bitOffset")?,
                    number("bitOffset")?.checked_add(self.number(field, "bitWidth").unwrap_or(1).checked_sub(1)?)?,
                ))
            };
            let by_range = || {
                let (high, low) = own_text(node, "bitRange")?.trim_matches(['[', ']']).split_once(':')?;
                parse_number(low).zip(parse_number(high))
            };
            by_width().or_else(by_range).or_else(|| number("lsb").zip(number("msb")))
        })?;
        Some((one.min(other), one.max(other)))
    }

    fn value_names(&self, field: Node<'d, 'd>) -> Option<Vec<(IBig, String)>> {
        let sets =
            self.child(field, "enumeratedValues")?.next_siblings().filter(|node| node.has_tag_name("enumeratedValues"));
        let set = sets.min_by_key(|&set| self.text(set, "usage") == Some("write"))?;
        let values = self.child(set, "enumeratedValue")?.next_siblings();
        let named = values.filter_map(|value| Some((own_text(value, "value")?, own_text(value, "name")?)));
        Some(
            named
                .flat_map(|(text, name)| numbers_matching(text).map(|number| (number.into(), name.to_owned())))
                .collect(),
        )
    }
}

/// The values of an enumerated value, in whose binary digits an `x` stands for either bit.
fn numbers_matching(text: &str) -> impl Iterator<Item = u128> {
    const MAX_FREE_BITS: u32 = 8;
    let is_binary = text.starts_with('#') || text.starts_with("0b");
    let read = |filling| if is_binary { parse_number(&text.replace(['x', 'X'], filling)) } else { parse_number(text) };
    let least = read("0");
    let free = least.zip(read("1")).map(|(least, most)| least ^ most).filter(|free| free.count_ones() <= MAX_FREE_BITS);
    // Each step gives the next larger subset of the free bits.
    let next = move |&set: &u128| free.map(|free| set.wrapping_sub(free) & free).filter(|&next| next != 0);
    std::iter::successors(Some(0), next).filter_map(move |set| Some(least? | set))
}

/// The registers of the chip or peripheral in the first argument.
fn registers(m: &Machine, args: Args) -> Outcome<Vec<Value>> {
    let parts = |value| m.downcast::<Record>(value).map(|(_, id)| m.userdata(id).values.clone());
    let outer = parts(m.arg(args, 0)).ok_or_else(|| m.unsuitable(args, 0, "a chip or a peripheral from `svd.load`"))?;
    let all = outer.into_iter().flat_map(|part| parts(part).unwrap_or(smallvec::smallvec![part]));
    Ok(all.filter(|&part| m.downcast::<RegisterType>(part).is_some()).collect())
}

fn at(m: &mut Machine, args: Args) -> Outcome {
    let bits = |number: &_| low_bits(number, m.word.bits().unwrap_or(MAX_WIDTH));
    let wanted = bits(&*m.exact_arg(args, 1)?);
    let address =
        |register| Some(bits(&*m.integer(*m.userdata(m.downcast::<RegisterType>(register)?.1).values.get(ADDRESS)?)?));
    Ok(registers(m, args)?
        .into_iter()
        .find(|&register| address(register).as_ref() == Some(&wanted))
        .unwrap_or(Value::None))
}

#[cfg(test)]
mod tests {
    use super::numbers_matching;

    #[test]
    fn an_x_stands_for_either_bit() {
        let all = |text| Vec::from_iter(numbers_matching(text));
        assert_eq!(
            [all("#1x0X"), all("0x10"), all("0b1"), all("none")],
            [vec![8, 9, 12, 13], vec![16], vec![1], vec![]]
        );
    }
}
