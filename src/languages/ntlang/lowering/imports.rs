//! Lowers `import`.

use std::path::Path;

use super::expansion::NameRole;
use super::{Lower, Lowering, Node};
use crate::ast::{Expr, Import, Kind, Literal, Name};
use crate::diagnostics::{Code, Diag, message, words};
use crate::frontend::Views;
use crate::parse::tokens::TokenKind;

impl Lowering<'_> {
    pub fn import(&mut self, node: Node) -> Lower<Expr> {
        let mut parts = node.parts();
        let (written, alias) = (parts.next().ok_or_else(|| node.unknown_shape())?, parts.next());
        let Kind::Literal(Literal::Text(text)) = self.expression(written)?.kind else {
            let diag = Diag::new(Code::BadImport, "the path of an import is known before the script runs");
            return Ok(self.reject(diag.label(written.span(), "this holds a value").help("write the path out")));
        };
        let path = self.program.text(text).to_owned();
        let stem = Path::new(&path).file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        let name = match (alias, self.language.tokens(stem).as_slice()) {
            (Some(alias), _) => self.name(alias, NameRole::Declared)?,
            (None, [only]) if only.kind == TokenKind::Name => {
                Name { symbol: self.program.intern_in(self.namespace, stem), span: written.span() }
            }
            (None, _) => {
                let diag = Diag::new(Code::BadImport, format!("{} cannot be the name of a module", words::code(stem)));
                let help = message!("choose one: `import {path} as name`", path = words::shorten(written.text(), 60));
                return Ok(self.reject(diag.label(written.span(), "its name would come from here").help(help)));
            }
        };
        Ok(Kind::Import(Box::new(Import { name, path, path_span: written.span() })).at(node.span()))
    }
}
