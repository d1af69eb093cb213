//! Jobs large enough for the readers, the checker and the writers to take their short cuts.

use crate::support::Folder;

#[test]
fn a_long_list_gives_json_that_passes_the_check() {
    let sizes: String = (0..50_000).map(|row| format!("{}\n", 400 + row * 7919 % 300)).collect();
    let folder = Folder::with(&[("sizes.txt", &(sizes + "# the last\n12.5 13\n"))]);
    let run = folder.bp("solve sizes.txt --capacity 1000 -a bfd -o plan.json");
    assert_eq!(run.code, 0, "{}", run.stderr);
    let plan: serde_json::Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    let bins = plan["bins"].as_array().unwrap();
    let pieces = bins.iter().flat_map(|bin| bin["items"].as_array().unwrap());
    let total: f64 = pieces.map(|piece| piece["size"].as_f64().unwrap()).sum();
    let listed: u64 = (0..50_000).map(|row| 400 + row * 7919 % 300).sum();
    assert_eq!((bins.len() > 25_000, total), (true, listed as f64 + 25.5));
    assert_eq!(folder.bp("check sizes.txt plan.json --capacity 1000").code, 0);
}

#[test]
fn a_fault_after_whole_numbers_is_named_by_its_line() {
    let run = Folder::with(&[("sizes.txt", "12\r\n7\r\n9\r\n-4\r\n")])
        .bp("solve sizes.txt --capacity 20");
    assert!(run.code == 2 && run.stderr.contains("line 4"), "{run:?}");
}

#[test]
fn a_crowded_sheet_is_listed_and_drawn_in_blocks() {
    let folder = Folder::with(&[("parts.csv", "label,width,height,quantity\ntile,3,2,30000\n")]);
    let run = folder
        .bp("solve parts.csv --sheet 799x449 --kerf 1 --guillotine --iterations 0 -o plan.svg");
    assert!(
        run.stdout.contains("3 x 2  tile  at x 0, y 0, the first of 200 across by 150 up"),
        "{run:?}"
    );
    assert!(run.stdout.lines().count() < 12, "{run:?}");
    let drawing = folder.read("plan.svg");
    assert!(drawing.contains("30000 pieces of") && !drawing.contains("not drawn"));
}
