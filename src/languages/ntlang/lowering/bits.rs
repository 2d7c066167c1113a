//! Lowers a `bits` declaration, and has what `layout` shares with it.

use std::any::Any;
use std::rc::Rc;

use dashu_int::IBig;

use super::expansion::NameRole;
use super::{Lower, Lowering, Node};
use crate::ast::{BinaryOp, Expr, Kind, Literal, Name};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::frontend::WordRule;
use crate::ids::ClassKey;
use crate::languages::ntlang::data_role::DataRole;
use crate::languages::ntlang::layouts::DECLARE_BITS;
use crate::languages::ntlang::layouts::register::{BitField, MAX_WIDTH, Register};
use crate::languages::ntlang::role::Role;
use crate::program::Shape;
use crate::runtime::{Signedness, USE_BIG};
use crate::source::Span;

impl Lowering<'_> {
    pub fn bits_definition(&mut self, node: Node) -> Lower<Expr> {
        let parts = Vec::from_iter(node.parts());
        let [name, width, members @ ..] = &parts[..] else { return Err(node.unknown_shape()) };
        let (name, width) =
            (self.name(*name, NameRole::Declared)?, self.bit_number(*width, 1, MAX_WIDTH, "the width")?);
        let (mut names, mut fields, mut maps) = (Vec::<Name>::new(), Vec::<BitField>::new(), Vec::new());
        for member in members {
            let own = member.parts().next().ok_or_else(|| member.unknown_shape())?;
            let (own, field) = (self.field_name(own, &names)?, self.bit_field(*member, width, &mut maps)?);
            if let Some(other) = fields.iter().position(|other| other.mask() & field.mask() != 0) {
                let diag = Diag::new(Code::OverlappingBits, "two fields share some bits")
                    .label(member.span(), "this overlaps");
                let help = "assigning one changes the other; for two views of the same bits, declare two `bits` types";
                self.warnings.push(diag.label(names[other].span, "with this").help(help));
            }
            self.require_word_for(field.limits(), member.span());
            names.push(own);
            fields.push(field);
        }
        self.fixed_sizes.insert(self.text_of(name), width as usize / 8);
        let register = Register {
            name: self.text_of(name),
            width,
            field_names: names.iter().map(|&name| self.text_of(name)).collect(),
            fields,
            key: ClassKey::fresh(),
        };
        Ok(self.declare_type(name, DECLARE_BITS, self.carrier(name, Rc::new(register), &names), maps, node.span()))
    }

    fn bit_field(&mut self, node: Node, width: u32, maps: &mut Vec<Expr>) -> Lower<BitField> {
        let mut field = BitField { ranges: Vec::new(), signedness: Signedness::Unsigned, shift: 0, names: None };
        for part in node.expect(Role::Data(DataRole::BitField))?.parts().skip(1) {
            match part.role() {
                Role::Data(DataRole::SignedBits) => field.signedness = Signedness::Signed,
                Role::Data(DataRole::BitRange) => {
                    let ends = part.parts().map(|end| self.bit_number(end, 0, width - 1, "a bit of this register"));
                    let ends = ends.collect::<Lower<Vec<_>>>()?;
                    let (&high, &low) = ends.first().zip(ends.last()).ok_or_else(|| part.unknown_shape())?;
                    let is_repeated = field.ranges.iter().any(|other| *other.start() <= high && low <= *other.end());
                    if self.diags.is_empty() && high < low {
                        let diag = Diag::new(Code::BadLayout, "the higher bit comes first")
                            .label(part.span(), "the wrong way round");
                        self.reject(
                            diag.help("write `[high:low]`")
                                .fix([Change::replace(part.span(), format!("{low}:{high}"))]),
                        );
                    } else if self.diags.is_empty() && is_repeated {
                        let diag = Diag::new(Code::BadLayout, "a field has the same bit twice")
                            .label(part.span(), "again here");
                        self.reject(diag.help("its ranges must not overlap"));
                    }
                    field.ranges.extend(
                        (!is_repeated && field.width() + high.abs_diff(low) < MAX_WIDTH)
                            .then_some(low.min(high)..=low.max(high)),
                    );
                }
                Role::Data(DataRole::ValueNames) => {
                    maps.push(self.expression(part.only()?)?);
                    field.names = Some(Vec::new());
                }
                Role::Binary(BinaryOp::ShiftLeft) => {}
                _ => field.shift = self.bit_number(part, 0, MAX_WIDTH - 1, "a shift")?,
            }
        }
        if field.ranges.is_empty() { Err(node.unknown_shape()) } else { Ok(field) }
    }

    fn bit_number(&mut self, node: Node, least: u32, most: u32, what: &str) -> Lower<u32> {
        let number = if let Kind::Literal(Literal::Int(number)) = self.expression(node)?.kind {
            u32::try_from(number).ok()
        } else {
            None
        };
        Ok(number.filter(|number| (least..=most).contains(number)).unwrap_or_else(|| {
            let diag = Diag::new(Code::BadLayout, format!("{what} must be from {least} to {most}"));
            self.reject(
                diag.label(node.span(), "out of range").help("bits count from 0, which is the least significant"),
            );
            most
        }))
    }

    pub(super) fn text_of(&self, name: Name) -> String {
        self.program.name(name.symbol).to_owned()
    }

    /// The name of a field, which must differ from the `earlier` ones.
    pub(super) fn field_name(&mut self, node: Node, earlier: &[Name]) -> Lower<Name> {
        let name = self.name(node, NameRole::Field)?;
        if let Some(first) =
            earlier.iter().find(|first| first.symbol == name.symbol && self.program.name(name.symbol) != "_")
        {
            let diag =
                Diag::new(Code::DuplicateName, format!("{} is declared twice", words::code(&self.text_of(name))));
            self.reject(
                diag.label(name.span, "the second")
                    .label(first.span, "the first")
                    .help("give each field a name of its own"),
            );
        }
        Ok(name)
    }

    /// Rejects the field at `place` if the word cannot hold its least and greatest values.
    pub(super) fn require_word_for(&mut self, limits: [IBig; 2], place: Span) {
        let word = self.word();
        if limits.iter().all(|limit| word.wrapped_number(limit) == *limit)
            || std::mem::replace(&mut self.needs_big, true)
        {
            return;
        }
        let top = self.program.sources.file(place).map(|file| {
            let start = if file.text.starts_with("#!") { file.line_around(0).end + 1 } else { 0 };
            Change::before(file.span(start..start), "word big\n")
        });
        let change = match (self.word_rule, self.stated_word) {
            (WordRule::Always(_), _) => None,
            (_, Some((_, stated))) => Some(Change::replace(stated, "word big")),
            (_, None) => top,
        };
        let diag = Diag::new(Code::BadLayout, format!("the word `{word}` cannot hold every value of this field"));
        self.reject(
            diag.label(place, format!("this holds {} to {}", limits[0], limits[1])).help(USE_BIG).guess(change),
        );
    }

    /// The shape of an object that carries a declaration, and names its fields for `check`.
    pub(super) fn carrier(&self, name: Name, declaration: Rc<dyn Any>, fields: &[Name]) -> Shape {
        let (names, namespace) = (fields.iter().map(|field| field.symbol).collect(), self.namespace);
        let declared_at = fields.iter().map(|field| field.span).collect();
        Shape {
            owner: Some(name.symbol),
            names,
            namespace,
            declaration: Some(declaration),
            declared_at,
            ..Shape::default()
        }
    }

    /// `var name = builtin(carrier, arguments...)`
    pub(super) fn declare_type(
        &mut self,
        name: Name,
        builtin: &str,
        carrier: Shape,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        arguments.insert(0, Kind::New(self.program.add_shape(carrier)).at(name.span));
        Expr::declare(name, Some(self.library_call(builtin, arguments, span)), span)
    }
}
