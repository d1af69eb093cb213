//! XLSX files, built here from their XML.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::support::{items, jobs, refusal};

fn workbook(rows: &str) -> Vec<u8> {
    let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="Parts" r:id="a"/></sheets></workbook>"#,
        ),
        (
            "xl/_rels/workbook.xml.rels",
            r#"<Relationships><Relationship Id="a" Target="worksheets/1.xml"/></Relationships>"#,
        ),
        ("xl/worksheets/1.xml", &sheet),
    ] {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn text(cell: &str, text: &str) -> String {
    format!(r#"<row><c r="{cell}" t="inlineStr"><is><t>{text}</t></is></c></row>"#)
}

#[test]
fn numeric_cells_keep_their_point_beside_decimal_commas() {
    let number = r#"<row><c r="B1048576"><v>1.125</v></c></row>"#;
    let rows = [text("A1", "Fence"), text("B3", "Length"), text("B4", "2,5"), text("B5", "1,250")];
    assert_eq!(items(&jobs(workbook(&(rows.concat() + number)), "10")), "1 2.5; 1 1.25; 1 1.125");
}

#[test]
fn an_error_names_the_row() {
    let message = refusal(workbook(&(text("A2", "size") + &text("A7", "long"))), "10");
    assert!(message.contains("line 7, column 1 (size)"), "{message}");
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let bomb = workbook(&" ".repeat(bp_io::limits::MAX_WORKBOOK_BYTES as usize));
    assert!(refusal(bomb, "10").contains("unpacks to more than 128 MiB"));
}
