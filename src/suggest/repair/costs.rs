//! The cost of each kind of fix: how unlikely it is to be what the author meant.
//!
//! A one-letter typo costs about 1, and a forgotten word about 7. Only the differences matter: the cheapest fix is
//! applied automatically if it leads the next by [`CLEAR_LEAD`](crate::diagnostics::CLEAR_LEAD).

use crate::diagnostics::Cost;

// Inserting a bracket.

/// `f(1;` to `f(1);`, where parsing stopped.
pub const BRACKET_AT_ERROR: Cost = 2;
/// `x = f(1 + g(2);` to `x = f(1) + g(2);`, before the place where parsing stopped.
pub const CLOSER_EARLIER: Cost = 3;
/// `x = a + b) * c` to `x = (a + b) * c`, before the place where parsing stopped.
pub const OPENER_EARLIER: Cost = 4;
/// `x = (a + b;` to `x = (a) + b;`, which people seldom write.
pub const UNUSUAL_BRACKET: Cost = 5;
/// `print(a + b` to `print(a) + b`, which makes a statement into an operand.
pub const IMPLAUSIBLE_CLOSER: Cost = 6;
/// `x = a + b)` to `x = (a + b)`, where the pair groups nothing.
pub const POINTLESS_BRACKET: Cost = 7;
/// `if x > 1 {` to `if (x > 1 {`, where the grammar asks for `(`.
pub const EXPECTED_PAREN: Cost = 4;
/// `xs 1` to `xs[1`, where no spare `]` waits for it.
pub const UNMATCHED_OPENER: Cost = 6;
/// `fn f {` to `fn f() {`.
pub const EMPTY_PARENS: Cost = 3;
/// `x = f)` to `x = f()`.
pub const EMPTY_CALL: Cost = 4;
/// `f(g(1` to `f(g(1))`.
pub const SEVERAL_CLOSERS: Cost = 3;
/// `if x` above an indented line to `if x { ... }`.
pub const BLOCK_BRACES: Cost = 2;

// Inserting another token.

/// `x = 1` to `x = 1;`, at the end of a line or a block.
pub const FINAL_SEMICOLON: Cost = 1;
/// `x = 1 y = 2` to `x = 1; y = 2`.
pub const INNER_SEMICOLON: Cost = 6;
/// `f(a b)` to `f(a, b)`.
pub const COMMA: Cost = 4;
/// `"n = " n` to `"n = " + n`.
pub const CONCATENATION: Cost = 4;
/// `x 1` to `x = 1`.
pub const EQUALS: Cost = 5;
/// `for i 0..3` to `for i in 0..3`, found by trying every token.
pub const ANY_INSERTION: Cost = 7;

// Deleting a token.

/// `f(a,, b)` to `f(a, b)`.
pub const DOUBLED_TOKEN: Cost = 1;
/// `f(a))` to `f(a)`.
pub const DOUBLED_BRACKET: Cost = 2;
/// `f(a a)` to `f(a)`, where a comma may be missing instead.
pub const DOUBLED_ARGUMENT: Cost = 2;
/// `call f()` to `f()`.
pub const NEEDLESS_KEYWORD: Cost = 2;
/// `x = a + b);` to `x = a + b;`, where parsing stopped.
pub const SPARE_CLOSER: Cost = 3;
/// `x = (a;` to `x = a;`.
pub const PURPOSELESS_OPENER: Cost = 4;
/// `x = * 2` to `x = 2`.
pub const DELETED_SYMBOL: Cost = 5;
/// `a + + b` to `a + b`, where an operand may be missing instead.
pub const UNCLEAR_DOUBLE: Cost = 5;
/// `x = a b` to `x = a`.
pub const DELETED_WORD: Cost = 6;
/// `f(a) + ()` to `f(a) + (`, which leaves its partner alone.
pub const DELETED_MATCHED_BRACKET: Cost = 6;
/// `f;` above `(a);` to the call `f (a);`.
pub const JOINED_LINES: Cost = 8;

// Replacing a token.

/// `a and b` to `a && b`.
pub const TRANSLATION: Cost = 0;
/// `for (int x in xs)` to `for (int x : xs)`.
pub const OWN_SYNONYM: Cost = 1;
/// `not a == b` to `!a == b`, which may change the meaning.
pub const INEXACT_TRANSLATION: Cost = 6;
/// `whlie` or `While` to `while`.
pub const KEYWORD_TYPO: Cost = 1;
/// `retrnn` to `return`.
pub const KEYWORD_TWO_TYPOS: Cost = 4;
/// `i` to `if`.
pub const KEYWORD_FROM_LETTER: Cost = 5;
/// `returnvalue` to `return value`.
pub const KEYWORD_SPLIT: Cost = 5;
/// `f(a]` to `f(a)`.
pub const BRACKET_KIND: Cost = 2;
/// `f(a(` to `f(a)`.
pub const BRACKET_DIRECTION: Cost = 3;
/// `fn f[a]` to `fn f(a)`.
pub const BRACKET_PAIR: Cost = 3;
/// `f(a0` to `f(a)`.
pub const TOKEN_TO_BRACKET: Cost = 5;
/// `var x == 1` to `var x = 1`.
pub const COMPARISON_TO_EQUALS: Cost = 2;
/// `x = 1:` to `x = 1;`, at the end of a line.
pub const FINAL_SEPARATOR: Cost = 2;
/// `f(a; b)` to `f(a, b)`.
pub const INNER_SEPARATOR: Cost = 4;
/// `x = 1 l` to `x = 1;`, at the end of a line.
pub const TOKEN_TO_FINAL_SEMICOLON: Cost = 5;
/// `f(a m b)` to `f(a, b)`.
pub const TOKEN_TO_SEPARATOR: Cost = 7;
/// `a =! b` to `a != b`.
pub const REVERSED_OPERATOR: Cost = 2;
/// `x var = 1` to `var x = 1`.
pub const SWAPPED_TOKENS: Cost = 6;
/// `for i @ xs` to `for i in xs`, found by trying every token.
pub const ANY_FOR_SYMBOL: Cost = 8;
/// `for i at xs` to `for i in xs`, found by trying every token.
pub const ANY_FOR_WORD: Cost = 9;

// Closing a string.

/// `"hi'` to `"hi"`.
pub const WRONG_QUOTE: Cost = 0;
/// `"n = + n` to `"n =" + n`.
pub const QUOTE_BEFORE_PLUS: Cost = 2;
/// `print("hi)` to `print("hi")`.
pub const QUOTE_AT_END: Cost = 3;
/// `print(hi")` to `print("hi")`.
pub const OPENING_QUOTE: Cost = 3;
/// `f("a, b)` to `f("a", b)`.
pub const QUOTE_ELSEWHERE: Cost = 5;

// Braces that the indentation shows to be missing or spare.

/// `if x` to `if x {`, above an indented block and its `}`.
pub const BRACE_AFTER_HEADING: Cost = 1;
/// `if x {{` to `if x {`.
pub const DOUBLED_BRACE: Cost = 1;
/// A `}` is added where the indentation ends a block, or removed where it does not.
pub const BRACE_BY_INDENTATION: Cost = 2;
/// `x = { 1` to `x = 1`.
pub const REMOVED_OPENING_BRACE: Cost = 4;
/// `if x {{ y }` to `if x {{ y }}`.
pub const CLOSED_DOUBLED_BRACE: Cost = 5;
/// Added to the removal of a `}` when a heading above it, such as `if x`, lacks a `{`.
pub const RIVAL_OF_OPENING_BRACE: Cost = 2;
/// Added for each wrongly indented line that a fix leaves and the best fix does not.
pub const PER_MISMATCHED_LINE: Cost = 3;

// Adjustments.

/// Subtracted when one token alone fits, as `in` does in `for i 0..3`.
pub const ONLY_TOKEN_THAT_FITS: Cost = 3;
/// Subtracted when just two tokens fit, such as `=` and `:`.
pub const TWO_TOKENS_FIT: Cost = 1;
/// Added when any token is tried at the start of a very long statement.
pub const FAR_FROM_ERROR: Cost = 1;
/// Added to a fix with two unrelated changes, as from `f(a b;` to `f(a, b);`.
pub const SECOND_CHANGE: Cost = 1;
/// Added when parsing fails again, three or more lines further on.
pub const LATER_ERROR: Cost = 2;
/// Added when parsing fails again within the next two lines.
pub const NEARBY_ERROR: Cost = 5;
/// Added when the result looks unusual, as `f (a)` does.
pub const STYLE_PENALTY: Cost = 2;
/// Added when a hint may change the meaning, as `a // b` to `a # b` does.
pub const INEXACT_HINT: Cost = 1;
/// Added when a hint has a likelier rival, as `equals(a, 1);` has in `a = 1;` for `a == 1;`.
pub const AMBIGUOUS_HINT: Cost = 2;

// Limits. The search tries nothing that costs more.

/// Any error, such as `f(a b;`.
pub const MAX: Cost = 12;
/// A fix as trustworthy as a hint's, such as `whlie` to `while`. Several may be chained.
pub const MAX_FOR_HINT: Cost = 1;
/// A change to foreign syntax that leaves the brackets no better, such as `==` to `=`.
pub const MAX_WITHOUT_REBALANCING: Cost = 2;
/// A change to foreign syntax such as `x := 1`, or the third change in a chain.
pub const MAX_FOR_FOREIGN: Cost = 4;
/// The second change for `f(a b;`. None is sought if a single change costs no more than this.
pub const MAX_FOR_SECOND: Cost = 6;
/// How far past the best fix and its clear lead the search looks, since penalties may yet reorder them.
pub const MARGIN: Cost = 3;
