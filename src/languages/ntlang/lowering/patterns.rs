//! Lowers `match`.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::expansion::NameRole;
use super::numbers::too_large;
use super::{Lower, Lowering, Node};
use crate::arithmetic::{NumberError, read_digits};
use crate::ast::{Arm, Expr, Field, Kind, Literal, Match, Pattern, PatternKind, UnaryOp};
use crate::diagnostics::{Code, Diag};
use crate::languages::ntlang::role::Role;
use crate::parse::numbers;

impl Lowering<'_> {
    pub fn match_expression(&mut self, node: Node) -> Lower<Expr> {
        let subject = self.expression(node.parts().next().ok_or_else(|| node.unknown_shape())?)?;
        let arms = node.parts().skip(1).map(|arm| self.arm(arm.expect(Role::Arm)?)).collect::<Lower<_>>()?;
        Ok(Kind::Match(Box::new(Match { subject, arms })).at(node.span()))
    }

    /// The patterns of an arm, and what follows its `=>`.
    pub fn patterns_of<'t>(&mut self, arm: Node<'t>) -> Lower<(Vec<Pattern>, Node<'t>)> {
        let parts: Vec<Node> = arm.parts().collect();
        let Some((&body, patterns @ [_, ..])) = parts.split_last() else { return Err(arm.unknown_shape()) };
        let pattern = |node: &Node| Ok(Pattern { kind: self.pattern(node.expect(Role::Pattern)?)?, span: node.span() });
        Ok((patterns.iter().map(pattern).collect::<Lower<_>>()?, body))
    }

    fn arm(&mut self, node: Node) -> Lower<Arm> {
        let (patterns, body) = self.patterns_of(node)?;
        let is_definition = body.unwrapped().role() == Role::VariableDefinition;
        let mut body = self.statement(body)?;
        if is_definition || matches!(body.kind, Kind::DeclareVariable(_) | Kind::DeclareFunction(_)) {
            // What an arm declares is its own.
            body = Expr::block(vec![body.take()], body.span);
        }
        Ok(Arm { patterns, body })
    }

    fn pattern(&mut self, node: Node) -> Lower<PatternKind> {
        let (mut literals, mut sign) = (Vec::new(), None);
        for part in node.parts() {
            match part.role() {
                Role::AnyPattern => return Ok(PatternKind::Any),
                Role::BitPattern => {
                    return Ok(self.bits(part).unwrap_or_else(|diag| PatternKind::Equal(self.reject(diag))));
                }
                Role::Unary(UnaryOp::Negate) => sign = Some(part),
                _ => literals.push(self.pattern_literal(sign.take(), part)?),
            }
        }
        let is_ordered =
            |end: &Expr| !matches!(end.kind, Kind::Literal(Literal::Bool(_) | Literal::None) | Kind::List(_));
        let is_text = |end: &Expr| matches!(end.kind, Kind::Literal(Literal::Text(_)));
        let is_named = |end: &Expr| !matches!(end.kind, Kind::Literal(_) | Kind::List(_));
        Ok(match <[Expr; 2]>::try_from(literals) {
            Ok([start, end])
                if is_ordered(&start)
                    && is_ordered(&end)
                    && (is_text(&start) == is_text(&end) || is_named(&start) || is_named(&end)) =>
            {
                PatternKind::Range { start, end }
            }
            Ok(_) if !self.diags.is_empty() => PatternKind::Any,
            Ok(_) => PatternKind::Equal(
                self.reject(
                    Diag::new(Code::BadPattern, "the ends of a range are two numbers or two strings")
                        .label(node.span(), "these have no order")
                        .help("to list several values, put commas between them"),
                ),
            ),
            Err(mut literals) => {
                PatternKind::Equal(literals.pop().filter(|_| literals.is_empty()).ok_or_else(|| node.unknown_shape())?)
            }
        })
    }

    fn pattern_literal(&mut self, sign: Option<Node>, node: Node) -> Lower<Expr> {
        let mut literal = self.expression(node)?;
        match (&mut literal.kind, sign) {
            (Kind::Literal(Literal::Big(number)), Some(_)) => **number = -&**number,
            (Kind::Literal(Literal::Int(held)), Some(_)) => *held = self.word().wrap(held.wrapping_neg()),
            (Kind::Literal(Literal::Real(real)), Some(_)) => *real = -*real,
            (Kind::Literal(_) | Kind::List(_), None) => {}
            (_, None) if node.role() == Role::Constant => {}
            _ => {
                let diag = Diag::new(Code::BadPattern, "a pattern is known before the script runs");
                let help = r"compare with `if` instead; for a plain brace in a string, write `\{`";
                return Ok(self.reject(diag.label(node.span(), "this is no literal").help(help)));
            }
        }
        literal.span = sign.map_or(literal.span, |sign| sign.span().to(literal.span));
        Ok(literal)
    }

    /// `ADD` or `opcodes.ADD`.
    pub fn constant(&mut self, node: Node) -> Lower<Expr> {
        let mut constant = self.expression(node.first())?;
        for name in node.parts().skip(1) {
            let (name, span) = (self.name(name, NameRole::Field)?, constant.span.to(name.span()));
            constant = Kind::Field(Box::new(Field { object: constant, name })).at(span);
        }
        Ok(constant)
    }

    /// `0b10??` and `0x??6F`.
    fn bits(&self, node: Node) -> Result<PatternKind, Diag> {
        let (number, start) = (node.first(), node.span().start);
        let prefix = number.first().span().start.saturating_sub(start) as usize;
        let digits = node.text().get(prefix..).unwrap_or_default();
        let (radix, ones) = if number.role() == (Role::Integer { radix: 2 }) { (2, "1") } else { (16, "F") };
        let read = |filling| {
            read_digits(&digits.replace('?', filling), radix).map_err(|error| match error {
                NumberError::BadDigit(offset, digit) => numbers::bad_digit(node.span(), prefix + offset, digit, radix),
                NumberError::NoDigits | NumberError::TooLarge => too_large(node.span(), digits, self.word()),
            })
        };
        let (bits, greatest): (UBig, UBig) = (read("0")?, read(ones)?);
        let free = &greatest ^ &bits;
        if self.word().bits().is_some_and(|size| greatest.bit_len() > size as usize) {
            return Err(too_large(node.span(), digits, self.word()));
        }
        Ok(PatternKind::Bits { bits: bits.into(), free: free.into() })
    }
}
