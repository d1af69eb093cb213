//! Pages are rewritten, kept where an experiment is skipped, and compared under `--check`.

use std::fs;

use anyhow::Result;
use tempfile::TempDir;
use xtask::reproduce::frame::{Experiment, Lab, Needs, Paper, Plot, Results, Section, Verdict};
use xtask::table::Table;

fn experiment<const BINS: u64, const BOUND: u64>(_: &Lab, section: &mut Section) -> Result<()> {
    let table = Table::new(["instance", "bins", "bound ↑"]);
    section.table(&table.with_row(xtask::cells!["u120", BINS, BOUND]));
    section.verdict(Verdict::of(49, BINS), "The paper has 49.");
    section.plot(
        "paper-bins",
        &Plot::bars("Bins", ["u120"], "bins").ours("BFD", [(0.0, BINS as f64)]),
    );
    section.times(&format!("{:?}", std::time::Instant::now()));
    Ok(())
}

fn reproduce(root: &TempDir, check: bool, experiments: Vec<Experiment>) -> Results {
    let paper = Paper { name: "paper", title: "A paper", introduction: "Its claim.", experiments };
    let mut results = Results::new(root.path(), check);
    paper.reproduce(&Lab::new(None, false, None), &mut results).unwrap();
    results
}

fn page(root: &TempDir) -> String {
    fs::read_to_string(root.path().join("docs/results/paper.md")).unwrap()
}

fn table_1<const BINS: u64, const BOUND: u64>(needs: Needs) -> Vec<Experiment> {
    vec![Experiment::new("Table 1", needs, experiment::<BINS, BOUND>)]
}

#[test]
fn a_check_ignores_times_and_names_what_got_worse_and_better() {
    let root = tempfile::tempdir().unwrap();
    assert!(reproduce(&root, true, table_1::<49, 47>(Needs::Nothing)).verdict().is_err());
    assert!(!root.path().join("docs").exists());

    reproduce(&root, false, table_1::<49, 47>(Needs::Nothing)).verdict().unwrap();
    let written = page(&root);
    assert!(written.contains("**Reproduced.**"), "{written}");
    reproduce(&root, true, table_1::<49, 47>(Needs::Nothing)).verdict().unwrap();

    let stale = reproduce(&root, true, table_1::<50, 48>(Needs::Nothing));
    assert!(stale.verdict().is_err());
    assert_eq!(page(&root), written);
    insta::assert_snapshot!(stale.report(), @r"
    ### Worse (1)

    - docs/results/paper.md, Table 1, u120, bins: 49 → 50

    ### Better (1)

    - docs/results/paper.md, Table 1, u120, bound: 47 → 48

    ### Changed (1)

    - docs/results/paper-bins.svg: differs from line 2
    ");
}

#[test]
fn a_skipped_experiment_is_named_and_keeps_its_section() {
    let root = tempfile::tempdir().unwrap();
    let table_10 = || vec![Experiment::new("Table 10", Needs::Nothing, experiment::<7, 7>)];
    reproduce(&root, false, [table_10(), table_1::<49, 47>(Needs::Nothing)].concat());
    let written = page(&root);

    let results =
        reproduce(&root, false, [table_10(), table_1::<0, 0>(Needs::Benchmarks)].concat());
    assert_eq!(page(&root), written);
    assert!(results.report().contains("paper, Table 1 (it needs the public instances)"));
}
