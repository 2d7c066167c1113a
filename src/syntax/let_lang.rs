//! Let: its grammar and lowering.

use super::advice::Advice;
use super::grammar::{self, Entry, Grammar, Parsed};
use super::mistake::Mistake;
use super::recovery::Style;
use super::tokens::TokenKind;
use super::{FrontEnd, Lowered, driver, expected, numbers, tree};
use crate::ast::{BinaryOp, Binder, Block, Expr, Kind, NumberError, Program, UnaryOp, Word};
use crate::diagnostics::{Code, Problem, words};
use crate::source::SourceFile;
use crate::stack;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/let.pest"]
pub struct Let;

type Node<'t> = tree::Node<'t, Rule>;

impl Grammar for Let {
    type Rule = Rule;
    const LANGUAGE: &'static str = "Let";
    const RECOVERY: Style = Style::Resume(&["in", "then", "else", "let", ","]);

    fn text(&self) -> &str {
        include_str!("../../grammar/let.pest")
    }

    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Rule> {
        let rule = match entry {
            Entry::Item => Rule::item,
            Entry::Rest => Rule::rest,
            Entry::Token => Rule::token,
        };
        grammar::parse_derived::<Self, _>(rule, text, start)
    }

    fn rule_name(&self, rule: Rule) -> String {
        format!("{rule:?}")
    }

    fn nests(&self, rule: Rule) -> bool {
        matches!(rule, Rule::difference | Rule::zero_test | Rule::let_head | Rule::if_head)
    }

    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        let found = mistake.found;
        let no_comments = "Let has no comments; remove this one";
        if let Some(advice) = mistake.foreign_comment(found, Self::LANGUAGE, no_comments) {
            return Some(advice);
        }
        let wants_value = mistake.expects(expected::VALUE);
        let next = match mistake.kind(found + 1) {
            TokenKind::Name | TokenKind::Number => words::shorten(mistake.text(found + 1), 20),
            _ => "x".into(),
        };
        let previous = mistake.before(found).map_or("", |index| mistake.text(index));
        let (message, help) = match mistake.text(found) {
            "-" if wants_value => ("Let has no negative literals", format!("write `minus(0, {next})`")),
            "-" => ("Let has no `-` operator", "write `minus(a, b)`".to_owned()),
            "+" => ("Let has no `+` operator", "write `minus(a, minus(0, b))` to add".to_owned()),
            "*" | "/" => ("Let cannot multiply or divide", "its only arithmetic is `minus(a, b)`".to_owned()),
            "=" | "<" | ">" if !mistake.expects("`=`") && previous != "let" && previous != "=" => {
                ("Let has no comparison operators", "write `iszero(minus(a, b))` to test for equality".to_owned())
            }
            "(" if wants_value => {
                ("parentheses do not group in Let", "leave them out; every form shows where it ends".to_owned())
            }
            "(" => {
                let guess = words::did_you_mean(previous, ["minus", "iszero"]);
                (
                    "Let has no functions to call",
                    guess.unwrap_or("only `minus` and `iszero` take parentheses".to_owned()),
                )
            }
            _ => return None,
        };
        Some(mistake.foreign(found, message.to_owned(), &help))
    }
}

impl FrontEnd for Let {
    fn lower(&self, file: &SourceFile, program: &mut Program) -> Lowered {
        let mut statements = Vec::new();
        let problems = driver::parse_items(self, file, |tree| {
            let mut lowering = Lowering { program, problems: Vec::new() };
            statements.push(lowering.expression(tree.root().get(Rule::expression)));
            if lowering.problems.is_empty() { Ok(()) } else { Err(lowering.problems) }
        });
        Lowered { statements, problems }
    }
}

struct Lowering<'p> {
    program: &'p mut Program,
    problems: Vec<Problem>,
}

impl Lowering<'_> {
    /// Each head takes all that follows it as its last part.
    fn expression(&mut self, node: Node) -> Expr {
        let parts: Vec<Node> = node.children().collect();
        let innermost = Kind::None.at(node.span());
        parts.into_iter().rfold(innermost, |rest, part| stack::with_room(|| self.form(part, rest)))
    }

    fn form(&mut self, node: Node, rest: Expr) -> Expr {
        let span = node.span();
        match node.rule() {
            Rule::let_head => {
                let [source] = self.operands(node);
                let name = node.get(Rule::name).name(self.program);
                let span = span.to(rest.span());
                Kind::Let(Box::new(Binder { source, body: Block::new(vec![name], vec![rest]) })).at(span)
            }
            Rule::if_head => {
                let [condition, then] = self.operands(node);
                let span = span.to(rest.span());
                Expr::branch(condition, then, Some(rest), span)
            }
            Rule::difference => {
                let sign = node.first().span().into();
                Kind::Binary(BinaryOp::Subtract, sign, Box::new(self.operands(node))).at(span)
            }
            Rule::zero_test => {
                let [operand] = self.operands(node);
                Kind::Unary(UnaryOp::IsZero, Box::new(operand)).at(span)
            }
            Rule::number => self.number(node).at(span),
            _ => Expr::variable(node.name(self.program)),
        }
    }

    fn operands<const N: usize>(&mut self, node: Node) -> [Expr; N] {
        let mut operands = node.all(Rule::expression);
        std::array::from_fn(|_| self.expression(operands.next().expect("the grammar requires it")))
    }

    fn number(&mut self, node: Node) -> Kind {
        self.problems.push(match Word::Bits32.read(node.text(), 10) {
            Ok(value) => return Kind::Int(value),
            Err(NumberError::BadDigit(at, digit)) => numbers::bad_digit(node.span(), at, digit, 10),
            Err(_) => Problem::new(Code::LiteralTooLarge, format!("{} is too large", words::code(node.text())))
                .label(node.span(), "does not fit in 32 bits")
                .help("Let's numbers run from -2147483648 to 2147483647"),
        });
        Kind::None
    }
}
