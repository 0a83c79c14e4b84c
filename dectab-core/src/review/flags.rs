//! Advises a flag row where a y/n row tests a bit, since a lookup can read flags straight from
//! their word.

use quote::ToTokens;
use syn::{BinOp, Expr, Lit};

use super::{Remark, RemarkKind};
use crate::report::say;
use crate::source::{Token, print};
use crate::table::{Condition, bare};

pub(super) fn advice(condition: &Condition) -> Option<Remark> {
    let tree = condition
        .stub
        .tree
        .as_deref()
        .filter(|_| condition.ty.is_none() && condition.bits.is_none())?;
    let Expr::Binary(test) = bare(tree) else { return None };
    let Expr::Binary(masked) = bare(&test.left) else { return None };
    let swap = match test.op {
        BinOp::Ne(_) => "",
        BinOp::Eq(_) => ", and swap the row's `y` and `n`",
        _ => return None,
    };
    let caveat = match bare(&masked.right) {
        Expr::Path(path)
            if path
                .path
                .segments
                .last()
                .is_some_and(|last| !last.ident.to_string().contains(char::is_lowercase)) =>
        {
            "if the constant is one bit, "
        }
        Expr::Binary(shift)
            if matches!(shift.op, BinOp::Shl(_))
                && number(&shift.left) == Some(1)
                && number(&shift.right).is_some() =>
        {
            ""
        }
        mask => number(mask).filter(|mask| mask.is_power_of_two()).map(|_| "")?,
    };
    if !matches!(masked.op, BinOp::BitAnd(_)) || number(&test.right) != Some(0) {
        return None;
    }
    let [word, mask] = [&masked.left, &masked.right].map(|side| {
        print::expression(
            &side.to_token_stream().into_iter().map(Token::inline).collect::<Vec<_>>(),
        )
    });
    let message = say(format!("`{}` tests a bit, as a flag row would", condition.stub.text))
        .help(format!("{caveat}write `{word}: u32 & {mask}` with the word's own type{swap}"));
    Some(Remark::new(RemarkKind::Flag, condition.stub.location, message))
}

fn number(tree: &Expr) -> Option<u128> {
    let Expr::Lit(syn::ExprLit { lit: Lit::Int(literal), .. }) = bare(tree) else { return None };
    literal.base10_parse().ok()
}

#[test]
fn only_a_test_of_one_bit_is_advised() {
    let help = |stub: &str| {
        let sheet = format!("y n | {stub}\n==|==\n1 2 | -> u8\n");
        let file = crate::source::File::from_bytes(sheet.as_bytes(), "").unwrap();
        let listing = super::Document::of_tables(file).listings.remove(0);
        advice(&listing.table.unwrap().table.conditions.raw[0])
            .and_then(|remark| remark.message.help)
    };
    assert_eq!(
        help("self.word & 0x80 != 0").unwrap(),
        "write `self.word: u32 & 0x80` with the word's own type"
    );
    assert!(help("(word & (1 << 3)) == 0").unwrap().ends_with("swap the row's `y` and `n`"));
    assert!(help("word & READY != 0").unwrap().starts_with("if the constant is one bit"));
    for stub in
        ["word & 3 != 0", "word & mask != 0", "word + 4 != 0", "word & 4 != 4", "word: u8 & 4"]
    {
        assert_eq!(help(stub), None, "{stub}");
    }
}
