//! What reaches the terminal and the files.

use std::process::{Command, Stdio};

use crate::support::Folder;

const BARS: &str = "label,length,qty\nrail,23 1/2\",5\npost,3' 4\",2\nmast,9',1\n";
const SHEETS: &str =
    "Name;Länge;Breite;Anzahl;Material\nTür;716;396,5;2;Eiche\nRückwand;700;500;1;HDF\n";

/// The output without the lines that hold a measured time.
fn steady(arguments: &str) -> String {
    let folder = Folder::with(&[("bars.csv", BARS), ("sheets.csv", SHEETS)]);
    let run = folder.bp(arguments);
    let lines =
        run.stderr.lines().chain(run.stdout.lines()).filter(|line| !line.contains("solved"));
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn text_speaks_the_unit_and_notation_of_the_input() {
    insta::assert_snapshot!("bars", steady("solve bars.csv -c 8ft -k 1/8in -a ffd"));
    insta::assert_snapshot!(
        "sheets",
        steady("solve sheets.csv -s 2440x1220 -k 3 --trim 10 -a bfdh")
    );
}

#[test]
fn csv_has_a_row_for_each_run_of_pieces() {
    insta::assert_snapshot!("csv", steady("solve bars.csv -c 8ft -k 1/8in -a ffd -q -f csv"));
}

#[test]
fn labels_stay_text() {
    let folder = Folder::with(&[("a.csv", "label,size\n=1+1,1\n\u{1b}[2J\u{9b},2\n<b>,3\n")]);
    for format in ["text", "json", "ron", "csv"] {
        let run = folder.bp(&format!("solve a.csv -c 9 -f {format} -o a.html"));
        assert!(run.code == 0 && !run.stdout.contains(['\u{1b}', '\u{9b}']), "{run:?}");
        assert!(format != "csv" || run.stdout.contains(",'=1+1,"));
    }
    assert!(folder.read("a.html").contains("&lt;b&gt;"));
}

#[test]
fn a_bad_output_path_stops_the_run_before_any_plan() {
    let folder = Folder::with(&[("a.csv", "size\n1\n")]);
    for (path, cause) in [("./a.csv", "an input"), ("no/a.json", "folder"), ("a.pdf", ".html")] {
        let run = folder.bp(&format!("solve a.csv -c 9 -o {path}"));
        assert!(run.code == 2 && run.stdout.is_empty() && run.stderr.contains(cause), "{run:?}");
    }
    assert_eq!(folder.read("a.csv"), "size\n1\n");
}

#[test]
fn a_bad_file_stops_neither_the_rest_nor_spoils_an_old_plan() {
    let folder = Folder::with(&[("bad", "size\nx\n"), ("good", "1 2"), ("old.json", "kept")]);
    let run = folder.bp("solve good bad good -c 9 -f json -o all.json");
    assert_eq!((run.code, run.stdout.lines().count()), (2, 2));
    assert_eq!(folder.read("all.json"), run.stdout);
    assert_eq!(folder.bp("solve bad -c 9 -o old.json").code, 2);
    assert_eq!(folder.read("old.json"), "kept");
}

#[test]
fn a_closed_pipe_is_no_error_and_the_files_are_still_written() {
    let folder = Folder::with(&[("a", &"5\n".repeat(20_000))]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_bp"));
    command.current_dir(&folder.0).args("solve a -c 9 -a ff -o a.json".split(' '));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    assert!(folder.read("a.json").contains("\"bin_count\":20000"));
}

#[test]
fn generated_instances_are_read_back_and_compared() {
    let folder = Folder::with(&[]);
    for name in ["a.ron", "b.json", "c.bpp"] {
        assert_eq!(folder.bp(&format!("generate triplets -n 30 --seed 4 -o {name}")).code, 0);
    }
    let run = folder.bp("compare . --algorithms nf,auto --runs 2 --iterations 1000 -f json");
    let rows: Vec<serde_json::Value> =
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(rows.len(), 6, "{run:?}");
    for pair in rows.chunks(2) {
        assert_eq!(pair[0]["gap"].as_u64().map(|gap| gap + 10), pair[0]["bin_count"].as_u64());
        assert_eq!([&pair[0]["runs"], &pair[1]["runs"], &pair[1]["bin_count"]], [1, 2, 10]);
    }
    assert_eq!(folder.bp("generate class --class 7 -o d.ron").code, 0);
    assert_eq!(folder.bp("solve d.ron -a bfdh").code, 0);
}
