//! Maps the name of each grammar rule to its meaning for the lowering.

use super::data_role::DataRole;
use crate::ast::{BinaryOp, LogicalOp, UnaryOp};
use crate::parse::precedence::{Binding, Fixity, Grouping};
use crate::parse::tokens::TokenKind;

/// Identifies a rule of the grammar in use, by its role and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    pub role: Role,
    pub number: u32,
}

/// What a grammar rule means to the lowering.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Item,
    Statement,
    WordChoice,
    WordName,
    SyntaxChoice,
    Import,
    VariableDefinition,
    FunctionDefinition,
    TestDefinition,
    BitsDefinition,
    LayoutDefinition,
    /// A part of either of those two.
    Data(DataRole),
    While,
    For,
    Break,
    Continue,
    Return,
    ExpressionStatement,
    UpdateOp,
    Block,
    Parameters,
    ListTarget,
    DefaultValue,
    NamedValue,
    Ellipsis,

    Expression,
    Tier(Tier),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Logical(LogicalOp),
    Arguments,
    Index,
    OpenEnd,
    Field,

    Primary,
    Group,
    Function,
    If,
    Try,
    Match,
    Arm,
    Pattern,
    AnyPattern,
    BitPattern,
    Constant,
    Collection,
    Entry,
    Bool(bool),
    None,
    This,
    Name,
    Integer {
        radix: u8,
    },
    Character,
    Digits,
    Real,
    String,
    LongString,
    RawString,
    ByteString,
    Characters,
    Escape,
    Interpolation,
    FormatSpec,

    /// A rule with `@means`, whatever its name.
    Template,
    /// A rule with one part at most and no other meaning, which means that part.
    Wrapper,
    /// A stretch of a rule's pattern that a hole names. Its children count as those of the rule.
    Label,
    /// An atomic rule with no other meaning, which lowers to the string that it matched.
    Text,
    /// A rule named `call_NAME`, which lowers to a call of `NAME`.
    Call,
    Colon,
    /// The quotes that open a string of several lines.
    TripleQuote,
    /// Keywords and brackets, which the lowering skips.
    Punctuation,
    Token,
    Unknown,
}

/// The precedence tiers of operators, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    Range,
    Or,
    And,
    Compare,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Prefix,
    Power,
    Postfix,
    /// A tier that `@tier` added. The loaded grammar records its precedence.
    Added,
}

impl Tier {
    pub fn binding(self) -> Binding {
        let grouping = if self == Tier::Power { Grouping::Right } else { Grouping::Left };
        Binding { level: self as u8, grouping }
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Tier::Prefix => Fixity::Prefix,
            Tier::Postfix => Fixity::Postfix,
            Tier::Compare => Fixity::NonAssociative,
            _ => Fixity::Infix,
        }
    }

    /// A tier whose operators have this fixity.
    pub fn with_fixity(fixity: Fixity) -> Self {
        match fixity {
            Fixity::Prefix => Tier::Prefix,
            Fixity::Postfix => Tier::Postfix,
            Fixity::Infix | Fixity::NonAssociative => Tier::Added,
        }
    }

    /// Whether a rule of `role` can be listed in this tier.
    pub fn accepts(self, role: Role) -> bool {
        matches!(role, Role::Call | Role::Template)
            || match self {
                Tier::Prefix => matches!(role, Role::Unary(_)),
                Tier::Postfix => {
                    matches!(role, Role::Unary(_) | Role::Arguments | Role::Index | Role::Field)
                }
                _ => matches!(role, Role::Binary(_) | Role::Logical(_)),
            }
    }
}

/// The rule that wraps the `item` of a whole new language. No grammar file can spell this name.
pub const PROGRAM: &str = "(program)";
/// The suffix that turns a rule's name into the name of the tier that `@tier` made for it. No grammar file can spell
/// it.
pub const ADDED_TIER: &str = "'s own_op";
/// The suffix of a built-in rule that has given up its name to a rule in an older grammar file.
pub const SET_ASIDE: char = '\'';
/// What the name of a [`Role::Label`] starts and ends with, before the number that makes it unique.
pub const LABEL_MARK: char = '#';
pub const CALL_PREFIX: &str = "call_";

/// The name by which a hole knows a rule or a label.
pub fn part_name(rule: &str) -> &str {
    rule.trim_start_matches(LABEL_MARK).split(LABEL_MARK).next().unwrap_or_default()
}

impl Role {
    /// Whether a pair of this role counts as one of its parent's parts, which a template numbers `$1`, `$2` and so
    /// on.
    pub fn is_part(self) -> bool {
        !matches!(self, Role::Punctuation | Role::Colon | Role::TripleQuote)
    }

    /// Whether a pair of this role lowers to a tree by itself, so that it can be substituted into a template.
    pub fn stands_alone(self) -> bool {
        use Role::*;
        !matches!(
            self,
            Item | WordName
                | UpdateOp
                | Data(_)
                | Tier(_)
                | Unary(_)
                | Binary(_)
                | Logical(_)
                | Index
                | OpenEnd
                | Field
                | Arm
                | Pattern
                | AnyPattern
                | BitPattern
                | DefaultValue
                | NamedValue
                | Ellipsis
                | Entry
                | Digits
                | Characters
                | Escape
                | FormatSpec
                | Token
                | Unknown
        )
    }

    pub fn of(rule: &str) -> Role {
        match rule.trim_end_matches(SET_ASIDE) {
            _ if rule.starts_with(LABEL_MARK) => Role::Label,
            "list_target" => Role::ListTarget,
            "default_value" => Role::DefaultValue,
            "named_value" => Role::NamedValue,
            "ellipsis" => Role::Ellipsis,
            "constant" => Role::Constant,
            "long_string" => Role::LongString,
            "raw_string" => Role::RawString,
            "byte_string" => Role::ByteString,
            "long_characters" | "raw_text" | "long_raw_text" | "byte_characters" => Role::Characters,
            "test_definition" => Role::TestDefinition,
            "bits_definition" => Role::BitsDefinition,
            "layout_definition" => Role::LayoutDefinition,
            name if let Some(role) = DataRole::of(name) => Role::Data(role),
            "triple_quote" => Role::TripleQuote,
            "closing_quotes" | "arm_comma" => Role::Punctuation,
            older => Role::in_second_edition(older),
        }
    }

    /// The role of a rule in a grammar file from before the rules above were built in. Add no name here.
    pub fn in_second_edition(rule: &str) -> Role {
        match rule {
            "item" | PROGRAM => Role::Item,
            "statement" => Role::Statement,
            "word_choice" => Role::WordChoice,
            "import_statement" => Role::Import,
            "syntax_choice" => Role::SyntaxChoice,
            "word_name" => Role::WordName,
            "variable_definition" => Role::VariableDefinition,
            "function_definition" => Role::FunctionDefinition,
            "while_loop" => Role::While,
            "for_loop" => Role::For,
            "break_statement" => Role::Break,
            "continue_statement" => Role::Continue,
            "return_statement" => Role::Return,
            "expression_statement" => Role::ExpressionStatement,
            "update_op" => Role::UpdateOp,
            "block" => Role::Block,
            "parameters" => Role::Parameters,

            "expression" => Role::Expression,
            "postfix_op" => Role::Tier(Tier::Postfix),
            "power_op" => Role::Tier(Tier::Power),
            "prefix_op" => Role::Tier(Tier::Prefix),
            "product_op" => Role::Tier(Tier::Product),
            "sum_op" => Role::Tier(Tier::Sum),
            "shift_op" => Role::Tier(Tier::Shift),
            "bit_and_op" => Role::Tier(Tier::BitAnd),
            "bit_xor_op" => Role::Tier(Tier::BitXor),
            "bit_or_op" => Role::Tier(Tier::BitOr),
            "compare_op" => Role::Tier(Tier::Compare),
            "and_op" => Role::Tier(Tier::And),
            "or_op" => Role::Tier(Tier::Or),
            "range_op" => Role::Tier(Tier::Range),

            "negate" => Role::Unary(UnaryOp::Negate),
            "complement" => Role::Unary(UnaryOp::Complement),
            "not" => Role::Unary(UnaryOp::Not),
            "power" => Role::Binary(BinaryOp::Power),
            "multiply" => Role::Binary(BinaryOp::Multiply),
            "divide" => Role::Binary(BinaryOp::Divide),
            "remainder" => Role::Binary(BinaryOp::Remainder),
            "add" => Role::Binary(BinaryOp::Add),
            "subtract" => Role::Binary(BinaryOp::Subtract),
            "shift_left" => Role::Binary(BinaryOp::ShiftLeft),
            "shift_right" => Role::Binary(BinaryOp::ShiftRight),
            "shift_arithmetic" => Role::Binary(BinaryOp::ShiftArithmetic),
            "bit_and" => Role::Binary(BinaryOp::BitAnd),
            "bit_xor" => Role::Binary(BinaryOp::BitXor),
            "bit_or" => Role::Binary(BinaryOp::BitOr),
            "equal" => Role::Binary(BinaryOp::Equal),
            "not_equal" => Role::Binary(BinaryOp::NotEqual),
            "less_or_equal" => Role::Binary(BinaryOp::LessOrEqual),
            "greater_or_equal" => Role::Binary(BinaryOp::GreaterOrEqual),
            "less" => Role::Binary(BinaryOp::Less),
            "greater" => Role::Binary(BinaryOp::Greater),
            "range" => Role::Binary(BinaryOp::Range),
            "and" => Role::Logical(LogicalOp::And),
            "or" => Role::Logical(LogicalOp::Or),
            "arguments" => Role::Arguments,
            "index" => Role::Index,
            "open_end" => Role::OpenEnd,
            "field" => Role::Field,

            "primary" => Role::Primary,
            "group" => Role::Group,
            "function" => Role::Function,
            "if_expression" => Role::If,
            "collection" => Role::Collection,
            "entry" => Role::Entry,
            "true_literal" => Role::Bool(true),
            "false_literal" => Role::Bool(false),
            "none_literal" => Role::None,
            "this_literal" => Role::This,
            "name" => Role::Name,
            "hexadecimal" => Role::Integer { radix: 16 },
            "decimal" => Role::Integer { radix: 10 },
            "octal" => Role::Integer { radix: 8 },
            "binary" => Role::Integer { radix: 2 },
            "digits" => Role::Digits,
            "real" => Role::Real,
            "string" => Role::String,
            "character" => Role::Character,
            "characters" | "spec_text" => Role::Characters,
            "format_spec" => Role::FormatSpec,
            "escape" => Role::Escape,
            "interpolation" => Role::Interpolation,

            "try_expression" => Role::Try,
            "match_expression" => Role::Match,
            "arm" => Role::Arm,
            "pattern" => Role::Pattern,
            "any_pattern" => Role::AnyPattern,
            "bit_pattern" => Role::BitPattern,

            "colon" => Role::Colon,
            "EOI" | "arrow" | "two_dots" | "statement_end" | "comma" | "dot" | "equals" | "quote" | "open_paren"
            | "close_paren" | "open_bracket" | "close_bracket" | "open_brace" | "close_brace" | "WHITESPACE"
            | "COMMENT" => Role::Punctuation,
            _ if rule.ends_with(ADDED_TIER) => Role::Tier(Tier::Added),
            _ if rule.starts_with("kw_") => Role::Punctuation,
            _ if rule.starts_with(CALL_PREFIX) && rule != CALL_PREFIX => Role::Call,
            _ if rule == "token" || TokenKind::from_rule(rule).is_some() => Role::Token,
            _ => Role::Unknown,
        }
    }
}
