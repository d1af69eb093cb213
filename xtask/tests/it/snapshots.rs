//! Every algorithm's results on a fixed suite. `cargo xtask reproduce snapshots` rewrites them.

use xtask::reproduce::snapshots;

#[test]
fn every_algorithm_gives_its_pinned_results() {
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        for (name, table) in snapshots::tables().unwrap() {
            insta::assert_snapshot!(name, table);
        }
    });
}
