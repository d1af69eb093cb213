//! What is wrong or ambiguous is refused, with its place and cause.

use crate::support::refusal;

#[test]
fn refusals_name_place_and_cause() {
    let (deep_json, deep_ron) = ("[".repeat(9999) + "]", "(a:".repeat(9999) + ")");
    let open_quote = format!("label,size\n\"{}", "a,1\n".repeat(300_000));
    for (file, stock, expected) in [
        ("label;size\na;1,200\nb;450\n", "6000", "line 2, column 2 (size): `1,200` is ambiguous"),
        ("label;size\na;1.200\nb;450\n", "6000", "`1.200` is ambiguous"),
        ("label,size\n\n\na,-5\n", "10", "line 4, column 2 (size): `-5` is negative"),
        ("size,qty\n5,2.5\n", "10", "`2.5` is not a whole number"),
        ("label,size,qty\na,1487,5,4\n", "6000", "line 2: the row has 4 cells"),
        ("label,size\n\"a,5\nb,6\n", "10", "line 2, column 1 (label): a quote opens"),
        ("label,size\na,5\nb,6\nTotal,9\n", "10", "line 4: this row is called a total"),
        ("length,Length\n1,2\n", "10", "could be the size"),
        ("length,width\n5,\n", "9x9", "column 2 (width): this side is empty"),
        ("width,height\n5,4\n", "10", "give --sheet"),
        ("a,b,c\n", "10", "line 1"),
        ("size\n5 kg\n", "10mm", "cannot be converted"),
        ("size\n5 mm\n1 m\n3\n", "10", "--unit"),
        ("1200,3\n800,2\n", "6000", "is ambiguous"),
        ("1200 3\n800 2\n", "6000", "add a header"),
        ("1 200\n800\n", "6000", "one number or several"),
        ("3\n10\n4\nfive\n6\n", "", "line 4, column 1: `five` is not a number"),
        ("1000000000000\n10\n4\n", "", "1000000000000 items are announced, but 1 follow"),
        ("1\n10\n4\n5\n", "", "line 4, column 1: the file goes on"),
        ("size\n123456789012345678901\n", "10", "at most 19 digits"),
        ("width,height\n1.23456789012,1\n", "2440x1220", "--round"),
        (r#"{"format":2,"novel":1,"items":[]}"#, "", "reads up to format 1"),
        ("(format: 2, items: [])", "", "reads up to format 1"),
        (r#"{"capacity":9,"kref":1,"items":[1]}"#, "", "`kref` is unknown"),
        (&deep_json, "", "nest deeper"),
        (&deep_ron, "", "nest deeper"),
        (&open_quote, "10", "line 2: the row is longer"),
        (" \n", "10", "it is empty"),
    ] {
        let message = refusal(file, stock);
        assert!(message.contains(expected), "expected `{expected}`, got: {message}");
    }
}

#[test]
fn a_unit_on_the_kerf_alone_is_not_spread_to_unlikely_stock() {
    let mut options = crate::support::options("2440");
    options.kerf = "1/8in".parse().ok();
    let error = bp_io::read(&b"size\n600\n"[..], "parts", &options).unwrap_err();
    assert!(error.to_string().contains("--unit"), "{error}");
}
