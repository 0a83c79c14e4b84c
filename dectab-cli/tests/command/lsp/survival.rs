//! No text and no message ends the server.

use std::fs;

use dectab_testkit::{table_count, workspace};
use fastrand::Rng;
use serde_json::{Value, json};

use super::{Editor, GAP, MACHINE};

const METHODS: [&str; 6] =
    ["hover", "documentHighlight", "completion", "documentSymbol", "formatting", "codeAction"];

#[test]
fn bad_messages_are_refused_and_the_next_is_served() {
    let mut editor = Editor::with("a.dt", GAP);
    editor.messages();
    for bytes in [&b"Content-Length: 3\r\n\r\n{\xFF}"[..], b"Content-Length: many\r\n\r\n"] {
        editor.send_bytes(bytes);
        assert_eq!(editor.receive(), Value::Null);
    }
    editor.send(&json!({ "id": 99, "method": 5 }));
    assert_eq!(editor.request("textDocument/rename", &json!({}))["error"]["code"], -32_601);
    let document = json!({ "uri": "untitled:a.dt" });
    let far = json!({ "line": u64::MAX, "character": -1 });
    for odd in [json!(null), json!([]), json!({ "textDocument": document, "position": far })] {
        for method in METHODS {
            let response = editor.request(&format!("textDocument/{method}"), &odd);
            assert!(!response.to_string().contains("bug"), "{response}");
        }
        editor.notify("textDocument/didChange", &odd);
        editor.notify("textDocument/didOpen", &odd);
    }
    assert_eq!(editor.errors(), ["gap"]);
    editor.request("shutdown", &Value::Null);
    assert_eq!(editor.exit(), 0);
    assert_eq!(Editor::with("a.dt", GAP).exit(), 1);
}

/// That no `holes + 1` pigeons sit in `holes` holes, one in each, takes a solver very long to prove.
fn pigeons(holes: usize) -> String {
    let mut columns: Vec<Vec<(usize, &str)>> = Vec::new();
    for pigeon in 0..=holes {
        columns.push((0..holes).map(|hole| (pigeon * holes + hole, "n")).collect());
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |at| (other, at))) {
            columns.push(vec![(pigeon * holes + hole, "y"), (other * holes + hole, "y")]);
        }
    }
    let row = |row: usize| {
        let cell = |column: &Vec<(usize, &'static str)>| {
            column.iter().find(|(own, _)| *own == row).map_or("-", |(_, cell)| *cell)
        };
        format!("{} | sits_{row}\n", columns.iter().map(cell).collect::<Vec<_>>().join(" "))
    };
    let rows: String = (0..(holes + 1) * holes).map(row).collect();
    format!("{rows}===\n{}| -> u8\n", "1 ".repeat(columns.len()))
}

#[test]
fn an_edit_cancels_a_running_check() {
    let mut editor = Editor::with("a.dt", &pigeons(12));
    let waiting = editor.post("textDocument/hover", &editor.place(0));
    editor.retype(GAP);
    let mut messages = [editor.receive(), editor.receive()];
    messages.sort_by_key(|message| message["id"] == waiting);
    assert_eq!(messages[0]["params"]["diagnostics"][0]["code"], "gap");
    assert_eq!(messages[1]["error"]["code"], -32_801);
}

#[test]
fn mangled_texts_get_answers() {
    const BITS: [&str; 20] = [
        "|",
        "===",
        "\n",
        "@continue\n",
        "🚂",
        "\"",
        "(",
        ")",
        "?",
        "-",
        ";",
        "[t]\n",
        "//",
        "/*",
        "\u{FEFF}",
        "\t",
        "else",
        "#![dectab(",
        "}",
        "\0",
    ];
    let read = |name: &str| fs::read_to_string(workspace().join(name)).unwrap();
    let texts = [
        ("a.dt", MACHINE.to_owned()),
        ("b.dt", read("tables/interlocking/section.dt")),
        ("c.rs", read("examples/level_crossing.rs")),
    ];
    let mut editor = Editor::start("utf-16", true);
    for seed in 0..table_count(150) {
        let mut rng = Rng::with_seed(seed);
        let (name, mut text) = texts[rng.usize(..texts.len())].clone();
        let mut somewhere = {
            let mut rng = rng.fork();
            move |text: &str| {
                (0..=rng.usize(..=text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap()
            }
        };
        for _ in 0..rng.usize(..3) {
            let start = somewhere(&text);
            let length: usize =
                text[start..].chars().take(rng.usize(..6)).map(char::len_utf8).sum();
            text.replace_range(start..start + length, BITS[rng.usize(..BITS.len())]);
        }
        editor.open(&format!("file:///nowhere/{name}"), &text);
        assert!(!editor.errors().contains(&"bug".to_owned()), "{text}");
        for method in METHODS.repeat(3) {
            let answer = editor.ask_at(method, somewhere(&editor.text));
            let actions = answer.as_array().filter(|_| method == "codeAction");
            if let Some(action) = actions.and_then(|actions| rng.choice(actions)) {
                let refusal = editor.carry_out(action).err().unwrap_or_default();
                assert!(!refusal.contains("bug"), "{action}\n{}", editor.text);
            }
        }
    }
}
