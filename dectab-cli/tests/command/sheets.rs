//! `import` and `export` of spreadsheets.

use std::io::{Cursor, Write};

use dectab_core::review::{Document, Sheet};
use dectab_core::source::File;
use dectab_testkit::Model;

use crate::{Desk, rows};

const AWKWARD: &str = r#"DecTabBegin Door
=Opens the door; "soon", größer.

-2 is a level.
#![dectab(lazy, machine(state = door, initial = Shut))]
open  "a, b" 7     -    | @rule
Shut  Open   Open  -    | door: Door
'-'   !'a'   -     -    | key: char
-1    (1..)  -     -    | -level: i8
"y"   "=1;2" ""    -    | name: &str
-     (< 2.5) 1.234 -   | Weight: f64
Y     false  -     -    | READY
========================|===
X     -      x     -    | log("=1+1, | ;")
Open  Shut   Shut  -    | door: Door
y     n      true  n    | -> bool

@entry Open => ring()
@never door == Open if door == Shut && !READY
DecTabEnd Door

DecTabBegin Other
y n | a
===
DecTabEnd Other
"#;

fn sheets(text: &str) -> Vec<Sheet> {
    let document = Document::of_tables(File::from_bytes(text.as_bytes(), "a.dt").unwrap());
    document.listings.into_iter().map(|entry| entry.sheet.expect(text)).collect()
}

#[test]
fn export_and_import_give_back_the_same_table() {
    let random =
        (0..25).map(|seed| Model::random(&mut fastrand::Rng::with_seed(seed), 500, 8).table());
    for table in random.chain(
        [AWKWARD, include_str!("../../../tables/machines/section_claims.dt")].map(str::to_owned),
    ) {
        let desk = Desk::with(&[("a.dt", &table)]);
        for format in ["csv", "tsv", "xlsx"] {
            desk.run(&format!("export a.dt -o a.{format}"), 0);
            let run = desk.run_words(["import", &format!("a.{format}"), "-o", "b.dt"]);
            assert!(run.code < 2, "{format}\n{table}\n{}", run.errors);
            assert_eq!(sheets(&desk.read("b.dt")), sheets(&table), "{format}");
        }
        let records = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_path(desk.0.path().join("a.csv"))
            .unwrap()
            .into_records();
        assert!(
            records
                .flatten()
                .all(|record| record.iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])))
        );
    }
}

const EXPECTED: [&str; 6] = [
    "R1 R2 R3 | @rule",
    "y n n | größe_is_known",
    "- (< 2.5) - | weight_kg: f64",
    "- (\"A\" | \"B\") - | zone: &str",
    "x - - | ship",
    "- x x | ask_the_buyer",
];

fn imported(name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    let desk = Desk::with(&[]);
    desk.write(name, bytes);
    desk.run(&format!("import {name} -o a.dt"), 0);
    rows(&desk.read("a.dt"))
}

const GERMAN: &str = "Versand 2026;;;\r\n;;;\r\n;R1;R2;R3\r\nGröße is known?;J;N;N\r\nWeight (kg);;< 2,5;\r\nZone;;A, B;\r\n;;;\r\nShip;X;;\r\nAsk the buyer;;X;X\r\n\r\nChecked by the shipping desk.\r\n";

#[test]
fn sheets_as_people_make_them_give_one_table() {
    for text in [
        GERMAN,
        "R1,R2,R3,Rule\nyes,no,no,Größe is known\n-,<2.5,-,Weight (kg)\n-,\"A,B\",-,Zone\n\nx,-,-,Ship\n-,x,x,Ask the buyer",
        "Shipping, 2026\n\n\tConditions\t\t\tActions\t\nRule\tGröße is known\tWeight (kg)\tZone\tShip\tAsk the buyer\tComment\nR1\tTRUE\t\t\tyes\tno\tusual\nR2\tFALSE\t<2.5\tA or B\tno\tyes\nR3\tFALSE\t–\t–\tno\tyes",
        "sep=;\n;;R1;R2;R3\nC1;Größe is known;Y;N;N\nC2;Weight (kg);-;<2.5;-\nC3;Zone;-;A|B;-\nA1;Ship;x;;\nA2;Ask the buyer;;x;x",
    ] {
        assert_eq!(imported("a.csv", text), EXPECTED, "{text}");
    }
    let latin: Vec<u8> = GERMAN.chars().map(|letter| u8::try_from(letter).unwrap()).collect();
    let utf16: Vec<u8> =
        format!("\u{FEFF}{GERMAN}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [latin, utf16, format!("\u{FEFF}{GERMAN}").into_bytes()] {
        assert_eq!(imported("a.CSV", bytes), EXPECTED);
    }
}

#[test]
fn workbooks_give_the_same_table() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    let mut content = String::new();
    for (row, line) in (2..).zip(GERMAN.lines()) {
        content += "<table:table-row>";
        for (column, text) in (1..).zip(line.split(';')) {
            sheet.write(row, column, text).unwrap();
            content.extend([
                "<table:table-cell office:value-type=\"string\"><text:p>",
                &text.replace('<', "&lt;"),
                "</text:p></table:table-cell>",
            ]);
        }
        content += "</table:table-row>";
    }
    sheet
        .merge_range(5, 3, 5, 4, "", &rust_xlsxwriter::Format::new())
        .unwrap()
        .write(5, 3, false)
        .unwrap();
    assert_eq!(imported("a.xlsx", workbook.save_to_buffer().unwrap()), EXPECTED);

    let merged = "<table:table-cell table:number-columns-spanned=\"2\" office:value-type=\"string\"><text:p>N</text:p></table:table-cell><table:covered-table-cell/>";
    let content = content.replace(
        &"<table:table-cell office:value-type=\"string\"><text:p>N</text:p></table:table-cell>"
            .repeat(2),
        merged,
    );
    assert!(content.contains(merged));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        (
            "content.xml",
            &format!(
                "<office:document-content xmlns:office=\"o\" xmlns:table=\"t\" xmlns:text=\"x\"><table:table table:name=\"A\">{content}</table:table></office:document-content>"
            ),
        ),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    assert_eq!(imported("a.ods", archive.finish().unwrap().into_inner()), EXPECTED);
}

#[test]
fn an_ambiguous_sheet_names_the_cell_and_the_flag() {
    for (text, message, flag, row) in [
        (
            "Price;<1,234;\nBuy;x;-",
            "cell B1: `1,234` may be",
            "--decimal comma",
            "(< 1.234) - | price: f64",
        ),
        (
            "Price;<1.234;\nBuy;x;-",
            "cell B1: `1.234` may be",
            "--decimal comma",
            "(< 1234) - | price: i64",
        ),
        (
            "Member,y,n\nFee,5,9\nGreet,x,",
            "cell A2: it is unclear whether `Fee`",
            "--conditions 1",
            "5 9 | fee: i64",
        ),
        (
            "Colour,red,blue\nSize,big,small\nBin,left,right",
            "cell A1: it is unclear where the stubs",
            "--stubs left",
            "\"red\" \"blue\" | colour: &str",
        ),
    ] {
        let desk = Desk::with(&[("a.csv", text)]);
        let errors = desk.run("import a.csv -o a.dt", 2).errors;
        assert!(
            errors.contains(message) && errors.contains(flag.split(' ').next().unwrap()),
            "{errors}"
        );
        let more = if flag == "--stubs left" { " --conditions 2" } else { "" };
        assert!(desk.run_words(format!("import a.csv -o a.dt {flag}{more}").split(' ')).code < 2);
        assert!(rows(&desk.read("a.dt")).contains(&row.to_owned()), "{}", desk.read("a.dt"));
    }
}

#[test]
fn nothing_overwrites_its_own_input() {
    let desk = Desk::with(&[("a.md", "y n | a\n==="), ("a.dt", "a,y,n\nb,x,")]);
    for command in ["render a.md -o ./a.md", "export a.md -o a.md", "import a.dt -o a.dt"] {
        assert!(desk.run(command, 2).errors.contains("would be overwritten"));
    }
}

#[test]
fn a_cell_that_could_be_misread_is_refused_or_kept_as_text() {
    let sheet = |cell: &str| format!(",R1,R2\nCode,{cell},\nActions\nFee,1,2");
    for (cell, message) in [
        ("< 5 kg", "looks like a range"),
        ("1..5", "looks like a range"),
        ("Not started", "may be a value or a negation"),
    ] {
        let errors = Desk::with(&[("a.csv", &sheet(cell))]).run("import a.csv -o a.dt", 2).errors;
        assert!(errors.contains("cell B2") && errors.contains(message), "{errors}");
    }
    assert_eq!(imported("a.csv", sheet("007"))[1], "\"007\" - | code: &str");
}
