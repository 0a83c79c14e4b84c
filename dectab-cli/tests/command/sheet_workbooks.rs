//! What only a workbook can say: several worksheets, merges, borders, dates and hidden rules.

use std::io::{Cursor, Write};

use dectab_testkit::corpus;
use rust_xlsxwriter::{ExcelDateTime, Format, FormatBorder, Workbook, Worksheet};

use crate::sheet_layouts::lines;
use crate::{Desk, Run, rows};

const FEES: &str = "Age\tFee\n< 6\t77\n< 12\t99\n< 18\t5\n>= 18\t10";
const KEPT: [&str; 2] = ["(< 18) (>= 18) | age: i64", "5 10 | fee: i64"];

fn add<'a>(workbook: &'a mut Workbook, name: &str, text: &str) -> &'a mut Worksheet {
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    sheet.write_row_matrix(0, 0, lines(text)).unwrap()
}

fn import(extension: &str, bytes: &[u8], flags: &str) -> (Run, String) {
    let desk = Desk::with(&[("a.dt", "")]);
    desk.write(&format!("a.{extension}"), bytes);
    let run = desk.run_words(format!("import a.{extension} -o a.dt{flags}").split(' '));
    (run, desk.read("a.dt"))
}

fn xlsx_with_retired_rules() -> Vec<u8> {
    let mut workbook = Workbook::new();
    let struck = Format::new().set_font_strikethrough();
    let sheet = add(&mut workbook, "Fees", FEES).set_row_hidden(1).unwrap();
    sheet.write_row_with_format(2, 0, ["< 12", "99"], &struck).unwrap();
    workbook.save_to_buffer().unwrap()
}

fn ods_with_retired_rules() -> Vec<u8> {
    let mut content = "<office:document-content xmlns:office='o' xmlns:table='t' xmlns:text='x' xmlns:style='s'><style:style style:name='old'><style:text-properties style:text-line-through-style='solid'/></style:style><table:table table:name='Fees'>".to_owned();
    for (row, line) in lines(FEES).iter().enumerate() {
        let hidden = if row == 1 { " table:visibility='collapse'" } else { "" };
        let style = if row == 2 { " table:style-name='old'" } else { "" };
        content.extend(["<table:table-row", hidden, ">"]);
        for text in line {
            content.extend([
                "<table:table-cell office:value-type='string'",
                style,
                "><text:p>",
                &text.replace('<', "&lt;"),
                "</text:p></table:table-cell>",
            ]);
        }
        content += "</table:table-row>";
    }
    content += "</table:table></office:document-content>";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// In the records of BIFF8: two fonts, a style for each, and one worksheet of labels.
fn xls_with_retired_rules() -> Vec<u8> {
    let record = |kind: u16, words: &[u16], text: &[u8]| {
        let data: Vec<u8> =
            words.iter().flat_map(|word| word.to_le_bytes()).chain(text.iter().copied()).collect();
        [&kind.to_le_bytes()[..], &u16::try_from(data.len()).unwrap().to_le_bytes(), &data].concat()
    };
    let mut stream = record(0x809, &[0x600, 5, 0, 0, 0, 0, 0, 0], b"");
    for (font, flags) in [(0, 0), (1, 8)] {
        stream.extend(record(0x31, &[200, flags, 0, 0, 0, 0, 0, 0], b""));
        stream.extend(record(0xE0, &[font, 0, 0, 0, 0, 0, 0, 0, 0, 0], b""));
    }
    let start = u16::try_from(stream.len() + 20).unwrap();
    stream.extend(record(0x85, &[start, 0, 0, 4], b"Fees"));
    stream.extend(record(0xA, &[], b""));
    stream.extend(record(0x809, &[0x600, 0x10, 0, 0, 0, 0, 0, 0], b""));
    stream.extend(record(0x208, &[1, 0, 2, 255, 0, 0, 0x120, 0], b""));
    for (row, line) in (0..).zip(lines(FEES)) {
        for (column, text) in (0..).zip(line) {
            let words = [row, column, u16::from(row == 2), u16::try_from(text.len()).unwrap()];
            stream.extend(record(0x204, &words, format!("\0{text}").as_bytes()));
        }
    }
    stream.extend(record(0xA, &[], b""));
    let mut container =
        cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    container.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    container.into_inner().into_inner()
}

fn retired() -> [(&'static str, Vec<u8>); 3] {
    [
        ("xlsx", xlsx_with_retired_rules()),
        ("ods", ods_with_retired_rules()),
        ("xls", xls_with_retired_rules()),
    ]
}

#[test]
fn hidden_and_struck_rules_are_left_out_and_named() {
    for (extension, bytes) in retired() {
        let (run, table) = import(extension, &bytes, "");
        assert_eq!(rows(&table), KEPT, "{extension}\n{}", run.errors);
        assert!(run.errors.contains("row 2, which starts with `< 6`, is hidden"), "{}", run.errors);
        assert!(
            run.errors.contains("row 3, which starts with `< 12`, is struck"),
            "{}",
            run.errors
        );
        assert_eq!(rows(&import(extension, &bytes, " --hidden").1)[1], "77 99 5 10 | fee: i64");
    }
}

#[test]
fn mangled_workbooks_are_read_or_refused() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (extension, sound) in retired() {
        let used: Vec<usize> =
            (0..sound.len()).filter(|&at| !matches!(sound[at], 0 | 255)).collect();
        for _ in 0..40 {
            let mut bytes = sound.clone();
            for _ in 0..rng.usize(1..4) {
                bytes[*rng.choice(&used).unwrap()] = rng.u8(..);
            }
            let (run, _) = import(extension, &bytes, "");
            assert!(run.code <= 2, "{}", run.errors);
        }
    }
}

#[test]
fn a_cell_that_does_not_show_what_it_stores_is_refused() {
    let struck = Format::new().set_font_strikethrough();
    let date = ExcelDateTime::from_ymd(2024, 1, 5).unwrap();
    for (at, message) in
        ["struck through", "struck through", "typed as a range"].into_iter().enumerate()
    {
        let mut workbook = Workbook::new();
        let sheet = add(&mut workbook, "Fees", FEES);
        match at {
            0 => sheet.write_rich_string(1, 1, &[(&struck, "7"), (&Format::new(), "8")]),
            1 => sheet.write_with_format(1, 1, 77, &struck),
            _ => sheet.write_with_format(1, 1, &date, &Format::new().set_num_format("d-mmm")),
        }
        .unwrap();
        let errors = import("xlsx", &workbook.save_to_buffer().unwrap(), "").0.errors;
        assert!(errors.contains("cell B2") && errors.contains(message), "{errors}");
    }
}

#[test]
fn each_table_of_a_workbook_is_read_or_named() {
    let mut workbook = Workbook::new();
    add(&mut workbook, "Fees", FEES);
    add(&mut workbook, "Weights", "Weight\tFee\n5 kg\t1\n-\t2");
    add(&mut workbook, "Old", FEES).set_hidden(true);
    let date = ExcelDateTime::from_ymd(2024, 1, 5).unwrap();
    let day = Format::new().set_num_format("yyyy-mm-dd");
    add(&mut workbook, "History", "Changed").write_with_format(0, 1, &date, &day).unwrap();
    let double = Format::new().set_border_left(FormatBorder::Double);
    let sheet = add(
        &mut workbook,
        "Sales",
        "Sale\nF\tDay\tTier\tRate\tWhy\n\t\tGold, Other\n1\t\t\t5%\tlaunch\n2\t< 2024-01-05\t\t1%\n3\t-\t-\t0\n\nRebate\nC+\tAge\tRate\n1\t> 65\t2",
    );
    sheet
        .write_with_format(1, 3, "Rate", &double)
        .unwrap()
        .write_with_format(1, 4, "Why", &double)
        .unwrap();
    sheet
        .write_with_format(3, 1, &date, &day)
        .unwrap()
        .merge_range(3, 2, 4, 2, "Other", &Format::new())
        .unwrap();
    let bytes = workbook.save_to_buffer().unwrap();

    let (run, table) = import("xlsx", &bytes, "");
    assert_eq!(run.code, 1, "{}", run.errors);
    for message in ["`Weights`, cell A2", "`Old` is hidden", "`History` is left out"] {
        assert!(run.errors.contains(message), "{}", run.errors);
    }
    assert_eq!(table.matches("DecTabBegin").count(), 3, "{table}{}", run.errors);
    let text = rows(&table).join("\n");
    assert!(
        text.contains("\"Other\" \"Other\" - | tier") && text.contains("0.05 0.01 0.0 | ->"),
        "{table}"
    );
    assert!(table.contains("Why: launch") && table.contains("hit = \"all\""), "{table}");
    assert_eq!(import("xlsx", &bytes, " --sheet fees").0.code, 0);
}

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn the_workbooks_of_the_corpus_import_without_flags() {
    let folder = corpus::folder().unwrap().join("sheets");
    let desk = Desk::with(&[]);
    let import = |name: &str| {
        let path = folder.join(format!("{name}.xlsx"));
        let run = desk.run_words(["import", path.to_str().unwrap(), "-o", &format!("{name}.dt")]);
        assert!(run.code < 2, "{name}\n{}", run.errors);
        desk.read(&format!("{name}.dt"))
    };
    for name in ["camunda-test1", "camunda-test2", "camunda-test3"] {
        assert!(import(name).contains("\"barbar\""), "{name}");
    }
    assert!(rows(&import("Example1")).concat().contains("\"good\" \"bad\" - \"good\" \"bad\""));
    for name in ["ExampleRows", "ExampleColumns", "ExampleCrosstab"] {
        import(name);
    }
    desk.run("diff ExampleRows.dt ExampleColumns.dt", 0);
    for name in ["ExampleRows", "ExampleCrosstab"] {
        let answer =
            desk.json(&format!("explain {name}.dt customer=Private order_size=3 delivery=slow"), 0);
        assert_eq!(answer["chosen"][0]["results"][0], "0.05");
    }
    // These are the patients of its worksheet `Test`. The first one's rules overlap, and the first wins.
    let therapy = import("Therapy");
    assert_eq!(therapy.matches("DecTabBegin").count(), 3);
    desk.write("first.dt", therapy.replace("hit = \"unique\"", "hit = \"first\""));
    for (age, is_allergic, medication) in [(58, "y", "Levofloxacin"), (65, "n", "Amoxicillin")] {
        let inputs =
            format!("patient_age={age} patient_allergies_contains_penicillin={is_allergic}");
        let answer = desk.json(&format!("explain first.dt --table DefineMedication {inputs}"), 0);
        assert_eq!(answer["chosen"][0]["results"][0], format!("{medication:?}"));
    }
}

#[test]
fn a_number_that_its_format_shows_as_a_range_is_refused() {
    for (format, code) in [
        ("\"<\"0", 2),
        ("0\\+", 2),
        ("\"up to \"#,##0\" kg\"", 2),
        ("0\" kg\"", 0),
        ("+0;-0", 0),
        ("0.00E+00", 0),
        ("[>=100]0;[Red]0.0", 0),
    ] {
        let mut workbook = Workbook::new();
        let sheet = add(&mut workbook, "Fees", "Age\tFee\n0\t1\n-\t2\n");
        sheet.write_with_format(1, 0, 18, &Format::new().set_num_format(format)).unwrap();
        let (run, _) = import("xlsx", &workbook.save_to_buffer().unwrap(), " --stubs top");
        assert_eq!(run.code, code, "{format}: {}", run.errors);
        assert_eq!(run.errors.contains("shows it as a range"), code == 2, "{format}");
    }
}
