//! Every way to write a job gives the same items.

use bp_io::model::Instance;
use bp_io::{Measure, Role};

use crate::support::{items, jobs, options};

#[test]
fn numbers_are_exact_in_every_notation() {
    for (text, meaning) in [
        ("412,5 mm", "412.5 mm"),
        ("~ 716 mm", "716 mm"),
        ("1.234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1\u{a0}200", "1200"),
        ("1.5E+3", "1500"),
        ("23 1/2\"", "23.5 in"),
        ("23-1/2", "23.5"),
        ("23½", "23.5"),
        ("1' 11 1/2\"", "23.5 in"),
        ("1ft 2in", "14 in"),
        ("７２０", "720"),
        ("500.0000000000012", "500"),
        ("499.99999999999994", "500"),
        ("0.500000000001", "0.500000000001"),
        ("1000000000000000.5", "1000000000000000.5"),
    ] {
        assert_eq!(text.parse::<Measure>().map(|m| m.to_string()), Ok(meaning.into()), "{text}");
    }
}

#[test]
fn lists_of_bars_agree() {
    for file in [
        "label,size,quantity\nrail,1487.5,4\npost,1200,2\n",
        "\u{feff}Bezeichnung;Länge (mm);Anzahl\r\nrail;1.487,5;4\r\npost;1.200;2\r\n",
        " NAME \t Length \t QTY \rrail\t1487.5 mm\t4 pcs\r\rpost\t1.2 m\t2\r",
        "Fence, north\n\nPart,Length,Qty\nrail,\"1,487.5\",4\npost,\"1,200\",2\nTotal,2687.5,6\n",
        "label,size,qty\n,mm,\nrail,1487.5,4\nscrews,,80\nspare,50,0\npost,1200,2\n,8350,6\n",
        r#"{"items":[{"label":"rail","size":1487.5,"quantity":4},{"label":"post","size":"1200","count":2}]}"#,
        "Job(format: 1, items: [(label: \"rail\", size: 1487.5, quantity: 4), // long\n(label: \"post\", size: 1_200, quantity: 2)])",
    ] {
        assert_eq!(items(&jobs(file, "6000")), "rail 4 1487.5; post 2 1200", "{file}");
    }
}

#[test]
fn exports_of_other_tools_agree() {
    for file in [
        "No.;Designation;Quantity;Length - raw;Width - raw;Length;Width;Edge Length 1\n\
         A;door;2;716 mm;412,5 mm;714 mm;410,5 mm;ABS\nB;hinge;4;;;;;\n",
        "Désignation;Quantité;Longueur débit;Largeur débit;Longueur\ndoor;2;~ 716 mm;412,5 mm;1\n",
        "Length,Width,Qty,Label,Enabled\n716,412.5,2,door,true\n10,10,1,a;b;c;d;e,false\n",
        "Sep=,\n\"Type\",\"Name\",\"Length\",\"Width\",\"Quantity\",\"Can Rotate (0 = No / 1 = Yes)\"\n\
         \"Panel\",\"door\",\"716 mm\",\"412.5 mm\",\"2\",\"2\"\n",
        "name;quantity;height;width;can_rotate\ndoor;2;412.5;716;1\n",
        "ID,WIDTH,HEIGHT,COPIES,ORIENTED\ndoor,716,412.5,2,1\n",
        "part,size,qty\ndoor,716 x 412.5,2\n",
    ] {
        assert_eq!(items(&jobs(file, "2440x1220")), "door 2 716 412.5", "{file}");
    }
}

#[test]
fn encodings_agree() {
    let text = "label,size\nSüd é,5\n";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> =
        [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_be_bytes).collect();
    for file in
        [&little[..], &big, b"label,size\nS\xfcd \xe9,5\n", b"label,size\nS\xc3\xbcd \xe9,5\n"]
    {
        assert_eq!(items(&jobs(file, "10")), "Süd é 1 5");
    }
}

#[test]
fn bare_lists_and_benchmarks_are_told_apart() {
    for (file, stock, expected) in [
        ("4 8.5\n1\n", "10", "1 4; 1 8.5; 1 1"),
        ("100,200,300", "500", "1 100; 1 200; 1 300"),
        ("1,5\n2\n", "10", "1 1.5; 1 2"),
        ("23 1/2\" 4 in\n", "96", "1 23.5; 1 4"),
        ("2\n10\n4\n5\n", "10", "1 2; 1 10; 1 4; 1 5"),
        ("2\n10\n4\n5\n", "", "1 4; 1 5"),
        ("2\n10\n4 3\n5 1\n", "", "3 4; 1 5"),
        ("2\n a\n 100.0 1 1\n36.6\n b\n 9 1 1\n2\n", "", "1 36.6 | 1 2"),
        ("3 PROBLEM CLASS\n1 N\n8 8 REL\n9 9 HBIN,WBIN\n2 5 H(I),W(I)\n", "", "1 5 2"),
    ] {
        assert_eq!(items(&jobs(file, stock)), expected, "{file}");
    }
}

#[test]
fn materials_and_thicknesses_are_jobs_of_their_own() {
    let file = "length,width,material,thickness\n5,4,Oak,18\n3,2,oak,6\n2,1,OAK ,18.0\n";
    let jobs = jobs(file, "10x10");
    assert_eq!(items(&jobs), "1 5 4; 1 2 1 | 1 3 2");
    assert_eq!(jobs[0].name(), "parts (Oak 18)");
}

#[test]
fn a_row_overrides_the_rotation_flag() {
    let file = "width,height,grain,can rotate\n1,2,yes,\n1,2,no,\n1,2,,0\n1,2,,1\n1,2,,2\n";
    for flag in [false, true] {
        let mut options = options("9x9");
        options.rotate = flag;
        let job = bp_io::read(file.as_bytes(), "parts", &options).unwrap().remove(0);
        let Instance::TwoD(instance) = job.instance() else { panic!("not 2D") };
        let rotatable: Vec<bool> = instance.items().iter().map(|item| item.rotatable).collect();
        assert_eq!(rotatable, [false, true, false, true, flag]);
    }
}

#[test]
fn columns_are_named_by_heading_or_number() {
    for (file, name) in [("label,Zuschnittmaß\na,7\n", "zuschnittmaß"), ("a,7\n", "2")] {
        let mut options = options("10");
        options.columns = vec![(Role::Size, name.into()), (Role::Label, "1".into())];
        assert_eq!(items(&bp_io::read(file.as_bytes(), "parts", &options).unwrap()), "a 1 7");
    }
}

#[test]
fn skipped_rows_and_rounding_are_stated() {
    let notes = jobs("label,size\n\nglue,\na,500.0000000000012\n", "600")[0].notes().join("\n");
    assert!(notes.contains("skipped 1 row without a size: line 3 (glue)"), "{notes}");
    assert!(notes.contains("500.0000000000012 to 500"), "{notes}");
}
