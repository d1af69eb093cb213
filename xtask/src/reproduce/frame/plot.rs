//! Line and bar charts as SVG.

use maud::{Markup, html};

/// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
const COLOURS: [&str; 8] =
    ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#000000", "#999999"];

/// The edges of the plotting area. The legend stands to its right.
const LEFT: f64 = 76.0;
const RIGHT: f64 = 580.0;
const TOP: f64 = 48.0;
const BOTTOM: f64 = 320.0;

#[derive(Debug, Clone)]
struct Series {
    name: String,
    points: Vec<(f64, f64)>,
    colour: &'static str,
    published: bool,
}

/// A chart. Published series are dashed or pale; two series of one name share a colour.
#[derive(Debug, Clone, Default)]
pub struct Plot {
    title: String,
    x_label: String,
    y_label: String,
    /// The groups of a bar chart; empty for a line chart.
    groups: Vec<String>,
    series: Vec<Series>,
}

impl Plot {
    /// A line chart.
    pub fn lines(title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            title: title.into(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            ..Self::default()
        }
    }

    /// A bar chart. The x of a point is the index of its group; see [`Plot::in_order`].
    pub fn bars(title: &str, groups: impl IntoIterator<Item: ToString>, y_label: &str) -> Self {
        let groups = groups.into_iter().map(|group| group.to_string()).collect();
        Self { groups, ..Self::lines(title, "", y_label) }
    }

    /// The points of a bar chart, from one value for each group.
    pub fn in_order(values: impl IntoIterator<Item = f64>) -> impl Iterator<Item = (f64, f64)> {
        (0..).map(f64::from).zip(values)
    }

    /// Adds a series of our results.
    #[must_use]
    pub fn ours(self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with_series(name, points.into_iter().collect(), false)
    }

    /// Adds a series of the paper's results.
    #[must_use]
    pub fn published(self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with_series(name, points.into_iter().collect(), true)
    }

    fn with_series(mut self, name: &str, points: Vec<(f64, f64)>, published: bool) -> Self {
        let namesake = self.series.iter().find(|series| series.name == name);
        let is_free = |colour: &&str| self.series.iter().all(|series| series.colour != *colour);
        let colour = namesake.map(|series| series.colour).or(COLOURS.into_iter().find(is_free));
        let colour = colour.unwrap_or(COLOURS[self.series.len() % COLOURS.len()]);
        self.series.push(Series { name: name.into(), points, colour, published });
        self
    }

    pub(super) fn title(&self) -> &str {
        &self.title
    }

    pub(super) fn to_svg(&self) -> String {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let is_bars = !self.groups.is_empty();
        let y =
            Axis::around(points().map(|point| point.1).chain(is_bars.then_some(0.0)), BOTTOM, TOP);
        let x = match is_bars {
            true => Axis::of_groups(&self.groups),
            false => Axis::around(points().map(|point| point.0), LEFT, RIGHT),
        };
        let svg = html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 372" width="780"
                font-family="sans-serif" font-size="12" fill="#222" {
                rect width="100%" height="100%" fill="#fff" {}
                text x=(LEFT) y="26" font-size="15" font-weight="bold" { (self.title) }
                @for (value, label) in &y.ticks {
                    path d=(format!("M{LEFT} {}H{RIGHT}", y.at(*value))) stroke="#e2e2e2" {}
                    text x=(LEFT - 8.0) y=(y.at(*value)) dy="4" text-anchor="end" { (label) }
                }
                g text-anchor="middle" {
                    @for (value, label) in &x.ticks {
                        text x=(x.at(*value)) y=(BOTTOM + 18.0) { (label) }
                    }
                    text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 40.0) { (self.x_label) }
                    text transform="rotate(-90)" x=(-(TOP + BOTTOM) / 2.0) y="18" { (self.y_label) }
                }
                @for index in 0..self.series.len() { "\n" (self.draw(index, &x, &y)) }
            }
        };
        svg.into_string() + "\n"
    }

    /// One series and its entry in the legend.
    fn draw(&self, index: usize, x: &Axis, y: &Axis) -> Markup {
        let Series { name, points, colour, published } = &self.series[index];
        let (key_x, key_y) = (RIGHT + 16.0, TOP + 6.0 + 20.0 * index as f64);
        let corners = points.iter().map(|point| format!("{} {}", x.at(point.0), y.at(point.1)));
        let line = format!("M{key_x} {key_y}h22M{}", corners.collect::<Vec<_>>().join("L"));
        let bar = |&(group, value): &(f64, f64)| {
            let edge = |bar: usize| x.at(group - 0.4 + 0.8 * bar as f64 / self.series.len() as f64);
            format!("M{} {}V{}H{}V{1}z", edge(index), y.at(0.0), y.at(value), edge(index + 1))
        };
        html! {
            @if self.groups.is_empty() {
                path d=(line) fill="none" stroke=(colour) stroke-width="2"
                    stroke-dasharray=[published.then_some("5 4")] {}
                @for point in points.iter().filter(|_| points.len() <= 30) {
                    circle cx=(x.at(point.0)) cy=(y.at(point.1)) r="3" stroke=(colour)
                        fill=(if *published { "#fff" } else { colour }) {}
                }
            } @else {
                path d={ "M" (key_x) " " (key_y - 6.0) "h22v12h-22z" @for point in points { (bar(point)) } }
                    fill=(colour) fill-opacity=[published.then_some("0.4")] {}
            }
            text x=(key_x + 28.0) y=(key_y + 4.0) { (name) @if *published { ", published" } }
        }
    }
}

struct Axis {
    values: (f64, f64),
    pixels: (f64, f64),
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis with round ticks that covers `values`.
    fn around(values: impl Iterator<Item = f64>, from: f64, to: f64) -> Self {
        let spans = values.map(|value| (value, value));
        let (low, high) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let high = if high > low { high } else { low + 1.0 };
        let exponent = libm::log10((high - low) / 8.0).floor();
        let mut steps = [1.0, 2.0, 5.0, 10.0].into_iter().map(|step| step * libm::exp10(exponent));
        let step = steps.find(|step| (high - low) / step <= 8.0).unwrap_or(high - low);
        let (first, last) = ((low / step).floor(), (high / step).ceil());
        let decimals = (0.01 - libm::log10(step).floor()).max(0.0) as usize;
        let ticks = (first as i64..=last as i64).map(|tick| tick as f64 * step);
        let ticks = ticks.map(|value| (value, format!("{value:.decimals$}"))).collect();
        Self { values: (first * step, last * step), pixels: (from, to), ticks }
    }

    fn of_groups(groups: &[String]) -> Self {
        let ticks = (0..).map(f64::from).zip(groups.iter().cloned()).collect();
        Self { values: (-0.5, groups.len() as f64 - 0.5), pixels: (LEFT, RIGHT), ticks }
    }

    /// The position of `value`, to a tenth of a pixel.
    fn at(&self, value: f64) -> f64 {
        let share = (value - self.values.0) / (self.values.1 - self.values.0);
        ((self.pixels.0 + share * (self.pixels.1 - self.pixels.0)) * 10.0).round() / 10.0
    }
}
