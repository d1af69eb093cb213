//! `bp check` on the fixtures of format 1, which every later version must open, and on faults.

use crate::support::{Folder, Run};

const BARS: [&str; 2] =
    [include_str!("../fixtures/bars-1.ron"), include_str!("../fixtures/bars-1.plan.json")];
const SHEETS: [&str; 2] =
    [include_str!("../fixtures/sheets-1.json"), include_str!("../fixtures/sheets-1.plan.json")];

fn check([job, plan]: [&str; 2], from: &str, to: &str, flags: &str) -> Run {
    assert!(plan.contains(from));
    let folder = Folder::with(&[("job", job), ("plan.json", &plan.replacen(from, to, 1))]);
    folder.bp(&format!("check job plan.json {flags}"))
}

#[test]
fn format_1_is_read() {
    let (bars, sheets) = (check(BARS, "", "", ""), check(SHEETS, "", "", ""));
    assert_eq!(
        (bars.code, &*bars.stdout),
        (1, "frame: valid but incomplete, 3 bins, 1 piece not placed\n")
    );
    assert_eq!((sheets.code, &*sheets.stdout), (0, "doors: valid, 1 bin\n"));
}

#[test]
fn a_newer_format_is_refused() {
    let run = check(SHEETS, "\"format\":1", "\"format\":2", "");
    assert!(run.code == 2 && run.stderr.contains("update bp"), "{run:?}");
}

#[test]
fn each_kind_of_fault_is_found() {
    for (files, from, to, flags, fault) in [
        (BARS, "", "", "--kerf 17", "overfull"),
        (BARS, "", "", "--max-items 3", "the limit is 3"),
        (BARS, "", "", "--stock 6000:2", "used 3 times"),
        (BARS, "\"count\":4", "\"count\":3", "", "appears 9 times instead of 12"),
        (BARS, "1487.5", "1487", "", "does not have its size"),
        (BARS, "\"capacity\":6000", "\"capacity\":7000", "", "no stock of this size"),
        (BARS, "\"bin_count\":3", "\"bin_count\":2", "", "bin_count is 2"),
        (BARS, "18000", "17000", "", "cost is 17000"),
        (BARS, "incomplete", "optimal", "", "status is `optimal`"),
        (BARS, "\"item\":0", "\"item\":7", "", "no item 7"),
        (SHEETS, "410.25", "409.75", "", "closer than the kerf"),
        (SHEETS, "410.25", "594.5", "", "into the trim"),
        (SHEETS, "\"x\":10", "\"x\":9.5", "", "lies in the trim"),
        (SHEETS, "\"y\":10", "\"y\":-1", "", "negative"),
        (SHEETS, "false", "true", "", "does not have its size"),
    ] {
        let run = check(files, from, to, flags);
        assert!(run.code == 1 && run.stdout.contains(fault), "{fault}: {run:?}");
    }
}

#[test]
fn guillotine_cuts_are_judged_from_the_geometry() {
    let list = "width,height,quantity\n3,2,2\n2,3,2\n";
    let pinwheel = r#"{"bins":[{"items":[{"item":0,"x":0,"y":0},{"item":1,"x":3,"y":0},
                      {"item":0,"x":2,"y":3},{"item":1,"x":0,"y":2}]}]}"#;
    assert_eq!(check([list, pinwheel], "", "", "-s 5x5").code, 0);
    assert!(check([list, pinwheel], "", "", "-s 5x5 -g").stdout.contains("no guillotine cuts"));
}
