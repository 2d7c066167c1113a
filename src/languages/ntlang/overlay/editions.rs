//! Editions keep a grammar file's own rules apart from the built-in rules that were added after it was written.
//!
//! A file's rule replaces the built-in rule of the same name. But a file from before `parameter` was built in means a
//! rule of its own by that name. So a file sees only the built-in rules of the edition that it states, and if it
//! defines a later one's name, the built-in rule steps aside and becomes `parameter'`.

use foldhash::HashSet;

/// A version of the built-in grammar, as `//! @edition 3` states it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edition {
    /// The edition of any file that states none.
    #[default]
    Second,
    Third,
}

/// The rules of the second edition. This list never changes.
const SECOND_EDITION_RULES: &str = "\
    statement variable_definition function_definition while_loop for_loop break_statement continue_statement \
    return_statement word_choice syntax_choice import_statement expression_statement block parameters expression \
    operand postfix_op power_op prefix_op product_op sum_op shift_op bit_and_op bit_xor_op bit_or_op compare_op \
    and_op or_op range_op power negate complement not multiply divide remainder add subtract shift_left \
    shift_right shift_arithmetic bit_and bit_xor bit_or equal not_equal less_or_equal greater_or_equal less \
    greater and or range arguments index open_end field primary group function if_expression try_expression \
    match_expression arm pattern any_pattern bit_pattern pattern_literal collection entry true_literal \
    false_literal none_literal this_literal name name_char keyword kw_var kw_fn kw_if kw_else kw_while kw_for \
    kw_in kw_break kw_continue kw_return kw_true kw_false kw_none kw_this kw_word kw_syntax kw_import kw_as kw_try \
    kw_catch kw_match word_name number hexadecimal binary octal decimal digits spaced_unit real exponent digit_run \
    string characters escape interpolation format_spec spec_text character item heading statement_end gap \
    next_line update_op open_paren open_bracket open_brace close_paren close_bracket close_brace comma colon dot \
    equals quote arrow two_dots before_catch before_arms first_pattern subject_piece piece braces unbroken blank \
    WHITESPACE comment space infix_op operator_end operator_char token space_token newline_token comment_token \
    keyword_token number_token name_token string_token unclosed_token open_token close_token symbol_token \
    stray_token hole plain_string";

impl Edition {
    pub const CURRENT: Self = Self::Third;
    pub const HELP: &str = "write `@edition 3`, as the output of `ntlang grammar` does";

    pub fn named(number: &str) -> Option<Self> {
        match number {
            "2" => Some(Self::Second),
            "3" => Some(Self::Third),
            _ => None,
        }
    }

    /// The names of the built-in rules that a file of this edition knows. `current` lists those of today.
    pub fn rule_names(self, current: &HashSet<String>) -> HashSet<&str> {
        match self {
            Self::Second => SECOND_EDITION_RULES.split_whitespace().collect(),
            Self::Third => current.iter().map(String::as_str).collect(),
        }
    }
}
