//! What newcomers bring to NTLang from other languages, and the NTLang spelling of each.

mod declarations;
mod forms;
mod keywords;
mod lists;
mod loops;
mod membership;
mod operators;
mod strings_and_comments;
mod translations;

use crate::languages::ntlang::grammar::NtLang;
use crate::suggest::syntax::advice::{Advice, SyntaxHints};
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::recovery::Skip;

impl SyntaxHints for NtLang {
    fn hint(&self, context: &ErrorContext) -> Option<Advice> {
        // The first that explains the mistake is reported.
        let checks = [
            strings_and_comments::comment,
            strings_and_comments::long_string,
            declarations::member,
            declarations::heading,
            forms::arrow_function,
            forms::slice_with_step,
            operators::cast,
            operators::step,
            lists::several_targets,
            lists::star,
            lists::keyword_argument,
            membership::membership,
            forms::result_type,
            forms::try_without_catch,
            forms::arm,
            forms::map_in_braces,
            keywords::leading_word,
            operators::operator,
            operators::symbol,
            keywords::inner_word,
            forms::typed_parameter,
            forms::missing_condition,
        ];
        let has_arms = forms::has_arms(context);
        let in_string = strings_and_comments::brace_in_string(context, self);
        let advice = in_string.into_iter().chain(checks.into_iter().filter_map(|check| check(context)));
        let mut advice = advice
            .chain(has_arms.then(|| context.unexpected()))
            .map(|advice| if has_arms { advice.skipping(Skip::Whole(context.found)) } else { advice });
        let Some(edited) = &self.edited else { return advice.next() };
        // What an overlay has added is foreign no longer.
        let is_added =
            |advice: &Advice| advice.diag.span().is_some_and(|span| edited.own_words.contains(context.text_at(span)));
        keywords::respelt_keyword(context, edited).or_else(|| advice.find(|advice| !is_added(advice)))
    }
}
