//! Walks over calls of macros. Those of std are known, and any other may write or leave unseen.

use proc_macro2::TokenTree;
use syn::Expr;

use super::deed::{Operand, Verb};
use super::summary::Mode;
use super::walker::Walker;
use crate::source::walk;
use crate::syntax::macro_call::{self, Argument};

/// What a macro does with its arguments.
#[derive(Clone, Copy, PartialEq)]
enum Behaviour {
    /// It evaluates none of them, as `cfg!`.
    Ignores,
    /// It only reads them, as `println!`.
    Formats,
    /// The same, but it calls a method of the first, as `write!`.
    Writes,
    /// It reads them and never comes back, as `panic!`.
    Panics,
    /// It takes them, as `vec!`.
    Takes,
    /// It makes a pointer that can write.
    Lends,
    Matches,
    Table,
    Unknown,
}

fn behaviour(path: &syn::Path) -> Behaviour {
    let names: Vec<String> =
        path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let name = match &names[..] {
        [.., name] if name == "dectab" => return Behaviour::Table,
        [name] => name,
        [library, .., name] if matches!(library.as_str(), "std" | "core" | "alloc" | "ptr") => name,
        _ => return Behaviour::Unknown,
    };
    match name.as_str() {
        "cfg" | "column" | "concat" | "env" | "file" | "include_bytes" | "include_str" | "line"
        | "module_path" | "option_env" | "stringify" => Behaviour::Ignores,
        "addr_of" | "assert" | "assert_eq" | "assert_ne" | "debug_assert" | "debug_assert_eq"
        | "debug_assert_ne" | "eprint" | "eprintln" | "format" | "format_args" | "print"
        | "println" => Behaviour::Formats,
        "write" | "writeln" => Behaviour::Writes,
        "panic" | "todo" | "unimplemented" | "unreachable" => Behaviour::Panics,
        "dbg" | "vec" => Behaviour::Takes,
        "addr_of_mut" => Behaviour::Lends,
        "matches" => Behaviour::Matches,
        _ => Behaviour::Unknown,
    }
}

impl Walker {
    pub fn macro_call(&mut self, call: &syn::Macro) {
        let input = call.tokens.clone();
        let mut behaviour = behaviour(&call.path);
        let arguments = match behaviour {
            Behaviour::Ignores => return,
            Behaviour::Matches => match macro_call::match_test(input.clone()) {
                Some((value, pattern, guard)) => {
                    let places = self.scrutinee(&value);
                    return self.scoped(|walker| {
                        walker.bind(&pattern, &places);
                        if let Some(guard) = &guard {
                            walker.perhaps(|walker| walker.read(guard));
                        }
                    });
                }
                None => return self.unclear(input),
            },
            Behaviour::Table => macro_call::nested_table(input).unwrap_or_else(|| {
                // What a table in a file does is out of sight.
                behaviour = Behaviour::Unknown;
                Vec::new()
            }),
            Behaviour::Formats
            | Behaviour::Writes
            | Behaviour::Panics
            | Behaviour::Takes
            | Behaviour::Lends
            | Behaviour::Unknown => macro_call::arguments(input),
        };
        let operands = self.perhaps(|walker| {
            let visit = |(index, argument)| walker.argument(argument, behaviour, index == 0);
            arguments.iter().enumerate().filter_map(visit).collect()
        });
        self.effects.calls = true;
        self.effects.has_unknown_macro |= behaviour == Behaviour::Unknown;
        let name = call.path.segments.last().map(|last| last.ident.to_string());
        self.deed(Verb::Macro(name.unwrap_or_default()), operands);
        if behaviour == Behaviour::Panics {
            self.panic();
        }
    }

    fn argument(
        &mut self,
        argument: &Argument,
        behaviour: Behaviour,
        is_first: bool,
    ) -> Option<Operand> {
        let mode = match behaviour {
            Behaviour::Writes if is_first => Mode::Call,
            Behaviour::Formats
            | Behaviour::Writes
            | Behaviour::Panics
            | Behaviour::Matches
            | Behaviour::Ignores => Mode::Read,
            Behaviour::Takes | Behaviour::Table | Behaviour::Unknown => Mode::Pass,
            Behaviour::Lends => Mode::Lend,
        };
        match argument {
            // In `println!("{n}", n = count)`, nothing is assigned.
            Argument::Expression(Expr::Assign(named))
                if mode == Mode::Read && !is_first && matches!(*named.left, Expr::Path(_)) =>
            {
                return Some(self.operand(&named.right, mode));
            }
            Argument::Expression(expression) => {
                if let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(format), .. }) = expression {
                    for name in macro_call::captures(format) {
                        self.record(&self.resolve(&name), Mode::Read);
                    }
                }
                return Some(self.operand(expression, mode));
            }
            Argument::Assigned(place) => {
                self.assign(place, &Operand::Computed(String::new(), Vec::new()), &[]);
            }
            Argument::Statements(statements) => self.statements(statements),
            Argument::Unread(tokens) if walk(tokens.clone()).any(|(_, tree)| may_act(&tree)) => {
                self.unclear(tokens.clone());
            }
            // Words with nothing that could write or leave are the macro's own language.
            Argument::Unread(tokens) => {
                for (_, tree) in walk(tokens.clone()) {
                    if let TokenTree::Ident(name) = tree {
                        self.record(&self.resolve(&name), Mode::Pass);
                    }
                }
            }
        }
        None
    }
}

fn may_act(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Ident(word) => {
            ["mut", "return", "break", "continue"].iter().any(|known| word == known)
        }
        TokenTree::Punct(sign) => matches!(sign.as_char(), '=' | '?'),
        TokenTree::Group(group) => group.delimiter() == proc_macro2::Delimiter::Parenthesis,
        TokenTree::Literal(_) => false,
    }
}
