//! The SVG image and the HTML page, on packings made by hand.

use std::time::Duration;

use bp_io::model::{Balance, Packing, Packing1d, Packing2d, Pieces, Placement, Solution};
use bp_io::{JobOptions, OutputFormat, Plan, PlanWriter};
use roxmltree::Document;

fn plan(csv: &str, stock: &str, rules: impl FnOnce(&mut JobOptions), packing: Packing) -> Plan {
    let mut options = JobOptions::default();
    options.stock = vec![stock.parse().unwrap()];
    rules(&mut options);
    let job = bp_io::read(csv.as_bytes(), "job.csv", &options).unwrap().remove(0);
    Plan::new(job, Solution::new(packing, 1, false), "hand", Duration::ZERO).unwrap()
}

fn draw(plan: &Plan, format: OutputFormat, min_offcut: Option<&str>) -> String {
    let min_offcut = min_offcut.map(|text| text.parse().unwrap());
    let mut writer = PlanWriter::new(Vec::new(), format).with_min_offcut(min_offcut);
    writer.write(plan).unwrap();
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

/// The words of the page from `start` on, up to `end`.
fn words_from(html: &str, start: &str, end: &str) -> String {
    let part = html[html.find(start).unwrap()..].split(end).next().unwrap();
    let text = part.split('<').map(|piece| piece.rsplit('>').next().unwrap());
    text.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// Three sheets of 1000 by 600, each with two doors side by side and a rail above them.
fn cabinet(rules: impl FnOnce(&mut JobOptions)) -> Plan {
    let csv = "label,width,height,quantity,weight\ndoor,400,300,6,1\nrail,980,100,3,0\n";
    let place = |item, x, y, width, height| Placement { item, x, y, width, height, rotated: false };
    let mut packing = Packing2d::new();
    packing.push(
        0,
        3,
        vec![place(0, 0, 0, 404, 304), place(0, 404, 0, 404, 304), place(1, 0, 304, 984, 104)],
    );
    let sawn = |options: &mut JobOptions| {
        (options.kerf, options.trim) = ("4".parse().ok(), "10".parse().ok());
        rules(options);
    };
    plan(csv, "1000x600", sawn, Packing::TwoD(packing))
}

fn numbers<const N: usize>(node: roxmltree::Node<'_, '_>, names: [&str; N]) -> [f64; N] {
    names.map(|name| node.attribute(name).unwrap().parse().unwrap())
}

#[test]
fn pieces_and_the_centre_of_their_load_are_drawn_to_scale_with_y_running_up() {
    let svg =
        draw(&cabinet(|options| options.balance = Some(Balance::Centre)), OutputFormat::Svg, None);
    let document = Document::parse(&svg).unwrap();
    let last = |test: &dyn Fn(&roxmltree::Node<'_, '_>) -> bool| {
        document.descendants().rfind(test).unwrap()
    };
    let sheet = last(&|node| node.attribute("fill") == Some("none"));
    let in_units = |pixels: f64| (pixels * 1000.0 / numbers(sheet, ["width"])[0]).round();
    let door =
        last(&|node| node.is_element() && node.text() == Some("door 400 × 300")).parent().unwrap();
    assert_eq!(
        numbers(door, ["x", "y", "width", "height"]).map(in_units),
        [414.0, 290.0, 400.0, 300.0]
    );
    // The rail weighs nothing, so the load lies between the doors.
    let load = last(&|node| node.has_tag_name("circle"));
    assert_eq!(numbers(load, ["cx", "cy"]).map(in_units), [412.0, 440.0]);
}

#[test]
fn guillotine_cuts_are_listed_in_order_without_the_kerf() {
    let html = draw(&cabinet(|options| options.guillotine = true), OutputFormat::Html, None);
    assert_eq!(html.matches("<figure>").count(), 1);
    assert_eq!(
        words_from(&html, "What to buy", "</table>"),
        "What to buy Quantity Size 3 1000 × 600"
    );
    assert_eq!(
        words_from(&html, "Trimmed sheet", "</ol>"),
        "Trimmed sheet 980 × 580, from the bottom 1 300 panel 2 100 rail \
         Panel 1 980 × 300, from the left 3 400 door 4 400 door"
    );
    assert!(!draw(&cabinet(|_| ()), OutputFormat::Html, None).contains("Trimmed sheet"));
}

#[test]
fn offcuts_are_kept_from_the_smallest_size_on_either_way_round() {
    let offcuts = |least| {
        words_from(
            &draw(&cabinet(|_| ()), OutputFormat::Html, Some(least)),
            "Offcuts to keep",
            "<h2>",
        )
    };
    assert!(offcuts("172").ends_with("3 980 × 172 1–3 3 172 × 300 1–3"), "{}", offcuts("172"));
    assert!(offcuts("100x301").ends_with("From sheets 3 980 × 172 1–3"));
    assert!(offcuts("172.5").contains("None."));
}

#[test]
fn labels_stay_text() {
    let label = "</text><script>alert(1)</script> & \u{1b}\u{ffff}";
    let csv = format!("label,size\n{label},9\n");
    let plan = plan(&csv, "10", |_| (), Packing::OneD(Packing1d::from_bins([[0]])));
    let svg = draw(&plan, OutputFormat::Svg, None);
    let document = Document::parse(&svg).unwrap();
    let shown = "</text><script>alert(1)</script> & \u{fffd}\u{fffd}";
    assert!(document.descendants().any(|node| node.text() == Some(shown)));
    let html = draw(&plan, OutputFormat::Html, None);
    assert!(html.contains("&lt;script&gt;") && !html.contains("<script") && !html.contains("http"));
}

#[test]
fn a_huge_plan_gives_a_small_file_that_says_what_it_leaves_out() {
    let rows: String =
        (0..60_000).map(|item| format!("part {item},{},1\n", 1 + item % 7)).collect();
    let csv = format!("label,size,quantity\n{rows}dust,1,1000000000\n");
    let mut packing = Packing1d::new();
    packing.push(0, 1, (0..50_000).map(|item| Pieces::new(item, 1)));
    packing.push(0, 1, [Pieces::new(60_000, 1_000_000_000)]);
    (50_000..60_000).for_each(|item| packing.push(0, 1, [Pieces::new(item, 1)]));
    let plan = plan(&csv, "1000000000", |_| (), Packing::OneD(packing));
    for format in [OutputFormat::Svg, OutputFormat::Html] {
        let file = draw(&plan, format, None);
        assert!(file.len() < 3_000_000, "{}", file.len());
        assert!(file.contains("50000 small pieces") && file.contains("9002 bins not drawn"));
    }
}
