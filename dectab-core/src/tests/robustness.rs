//! No input makes the compiler panic, hang or overflow its stack.

use dectab_testkit::Model;
use proc_macro2::TokenStream;

use super::{checked, for_seeds};
use crate::finding::{Kind, Limit};
use crate::source::{File, Unreadable};

/// Pieces of tables and of Rust. `~` separates them.
const SCRAPS: &str = "y~n~-~x~|~||~;~\n~\n~=~====~->~:~::~(~)~[~]~{~}~!~..~..=~<~>=~&&~&~_~?~@~@rule~#~\
    #![dectab(~lazy~hit = \"all\"~,~'~\"~r#~\\~//~/*~*/~0~-1~255~1e999~0.5~'a'~MAX~NAN~A~u8~f32~bool~\
    Option<u8>~(Some(_))~DecTabBegin T\n~DecTabEnd T\n~–~é~\u{A0}~self~()~@always~@entry~@allow~if~==~\
    =>~result~v0";

fn scrap(rng: &mut fastrand::Rng) -> &'static str {
    rng.choice(SCRAPS.split('~').collect::<Vec<_>>()).unwrap()
}

/// Takes `text` through all stages, as a file and inline, and checks that what comes out is Rust
/// or an error.
fn compile(text: &str) {
    checked(text).messages();
    if let Ok(tokens) = text.parse::<TokenStream>() {
        let expansion = crate::dectab(quote::quote!(dectab #tokens));
        let is_refused = expansion.to_string().contains("compile_error");
        assert!(is_refused || syn::parse2::<syn::Expr>(expansion).is_ok(), "{text}");
    }
}

#[test]
fn random_text_is_survived() {
    for_seeds(4000, |rng| {
        let scraps: Vec<&str> = (0..rng.usize(..40)).map(|_| scrap(rng)).collect();
        compile(&scraps.join(if rng.bool() { " " } else { "" }));
    });
}

#[test]
fn random_bytes_are_survived() {
    for_seeds(2000, |rng| {
        let bytes: Vec<u8> = (0..rng.usize(..12))
            .map(|_| *rng.choice(b"\0\0\xFF\xFE\xD8\r\ny|\xC3").unwrap())
            .collect();
        match File::from_bytes(&bytes, "test.dt") {
            Ok(file) => compile(file.text()),
            Err(Unreadable::Encoding(refused)) => {
                assert!(refused.1.message().render(Some(&refused.0)).contains("test.dt:"));
            }
            Err(other) => panic!("{other:?}"),
        }
    });
}

#[test]
fn mangled_tables_are_survived() {
    for_seeds(3000, |rng| {
        let model = Model::random(rng, 50, 5);
        let mut text = model.table() + &model.row_of(|_| "x".to_owned(), "s.a = 1");
        if rng.bool() {
            let option =
                "#![dectab(machine(state = v0, initial = A, transient(B)), trace = log)]\n";
            text = format!("{option}{text}{}", model.row_of(|_| "A".to_owned(), "v0: Enum2"));
            text += "@entry A, B => f();\n@allow A -> B;\n";
        }
        text += "@never result == 1 if !v0 || (v1 && v2 != A);\n@always s.a = 1 if v0 == B;\n";
        let mut words: Vec<&str> = text.split_inclusive([' ', '\n', '(', ')', ';']).collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..words.len());
            let other = rng.usize(..words.len());
            match rng.u8(..4) {
                0 => words[at] = "",
                1 => words.swap(at, other),
                2 => words.insert(at, scrap(rng)),
                _ => words[at] = scrap(rng),
            }
        }
        compile(&words.concat());
    });
}

#[test]
fn long_runs_of_operators_do_not_overflow_the_stack() {
    for run in [
        "- ", "! ", "& ", "|| ", "a = ", "return ", ".. ", "a.", "a + ", "Vec<", "a | ", "if ",
        "a: ",
    ] {
        for length in [8, 15, 30, 90, 5_000] {
            let run = run.repeat(length);
            checked(format!("y n | {run} a\n- - | b: {run} u8\n===\n({run} 1) 2 | -> u8"))
                .messages();
            checked(format!("#![dectab(hit = {run} a)]\n({run} 1) - | b: u8\n===")).messages();
        }
    }
}

fn limit(text: &str) -> Option<Limit> {
    checked(text)
        .kinds()
        .find_map(|kind| if let Kind::Limit(limit) = kind { Some(limit.clone()) } else { None })
}

#[test]
fn each_limit_admits_its_size_and_refuses_one_more() {
    let rows = |count| {
        (0..count).map(|row| format!("y - | c[{row}]\n")).collect::<Vec<_>>().concat() + "==="
    };
    assert_eq!((limit(&rows(1024)), limit(&rows(1025))), (None, Some(Limit::Conditions(1025))));

    let columns = |count| format!("#![dectab(hit = \"all\")]\n{}| a\n===", "y ".repeat(count));
    assert_eq!(
        (limit(&columns(16_384)), limit(&columns(16_385))),
        (None, Some(Limit::Columns(16_385)))
    );

    let nested = |depth| format!("y n | {}a{};\n===", "(".repeat(depth), ")".repeat(depth));
    assert_eq!((limit(&nested(128)), limit(&nested(129))), (None, Some(Limit::Nesting)));
    let inline =
        |depth| crate::dectab(format!("dectab {}", nested(depth)).parse().unwrap()).to_string();
    assert!(!inline(128).contains("compile_error") && inline(129).contains("the limit of 128"));

    assert!(File::from_bytes(&vec![b' '; 32 << 20], "test.dt").is_ok());
    assert!(matches!(
        File::from_bytes(&vec![b' '; (32 << 20) + 1], "test.dt"),
        Err(Unreadable::Bytes(dectab_text::ReadError::TooLarge))
    ));
}
