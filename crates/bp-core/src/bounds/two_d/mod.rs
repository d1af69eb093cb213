//! Bounds for rectangles: area, rescaled area, and pieces that cannot share a sheet.

mod scales;

use crate::internal::{AnyInstance, first_stage_axes};
use crate::{Budget, Cuts, Instance2d, Item2d, Pieces, Stock2d};
use scales::{Scale, Sides};

/// How many products of two scaled sides the quick and the thorough bound may form.
const QUICK_WORK: usize = 400_000;
const THOROUGH_WORK: usize = 30_000_000;
/// How many of the largest shapes are searched for conflicts.
const CONFLICT_SHAPES: usize = 300;

/// No packing of all the pieces that fit has fewer sheets, however they are cut.
///
/// This is the best of the area bound, of that bound on sides rescaled by dual feasible functions,
/// and of a set of pieces of which no two share a sheet. It costs two sorts and about a
/// millisecond.
pub fn lower_bound_2d(instance: &Instance2d) -> u64 {
    bound(instance, QUICK_WORK, &Budget::unlimited())
}

/// Like [`lower_bound_2d`], with many more functions. It takes up to about 50 ms, and ends early
/// with what it has when `budget` is interrupted.
pub fn thorough_lower_bound_2d(instance: &Instance2d, budget: &Budget) -> u64 {
    bound(instance, THOROUGH_WORK, budget)
}

/// Pieces with the two ways in which they can lie on the sheet; the same twice if there is one.
#[derive(Clone, Copy)]
struct Shape {
    sizes: [[u64; 2]; 2],
    count: u64,
}

impl Shape {
    fn new(item: &Item2d, sheet: &Stock2d) -> Option<Self> {
        let on_sheet = |size: &[u64; 2]| size[0] <= sheet.width && size[1] <= sheet.height;
        let upright = Some([item.width, item.height]).filter(on_sheet);
        let turned = item.rotatable.then_some([item.height, item.width]).filter(on_sheet);
        Some(Self { sizes: [upright.or(turned)?, turned.or(upright)?], count: item.count })
    }

    fn area(&self) -> u64 {
        self.sizes[0][0] * self.sizes[0][1]
    }

    fn conflicts(&self, other: &Self, room: [u64; 2]) -> bool {
        let clash = |a: &[u64; 2], b: &[u64; 2]| a[0] + b[0] > room[0] && a[1] + b[1] > room[1];
        self.sizes.iter().all(|a| other.sizes.iter().all(|b| clash(a, b)))
    }
}

fn bound(instance: &Instance2d, work: usize, budget: &Budget) -> u64 {
    let stock = instance.stock();
    let longest = |side: fn(&Stock2d) -> u64| stock.iter().map(side).max().unwrap_or(1);
    // Whatever fits any stock fits a sheet as wide as the widest and as tall as the tallest.
    let room = [longest(|sheet| sheet.width), longest(|sheet| sheet.height)];
    let envelope = Stock2d::new(room[0], room[1]);
    let fits = |item: usize| (0..stock.len()).any(|sheet| instance.fits(item, sheet));
    let fitting: Vec<Pieces> = instance.pieces().filter(|pieces| fits(pieces.item)).collect();
    let shape = |pieces: &Pieces| Shape::new(&instance.items()[pieces.item], &envelope);
    let mut shapes: Vec<Shape> = fitting.iter().filter_map(shape).collect();

    let pieces: u64 = shapes.iter().map(|shape| shape.count).sum();
    let area = shapes.iter().map(|shape| u128::from(shape.area()) * u128::from(shape.count));
    let by_area = area.sum::<u128>().div_ceil(longest(Stock2d::area).into()) as u64;
    let by_count = pieces.div_ceil(instance.max_items().unwrap_or(u64::MAX));
    let by_scales = rescaled_area(&shapes, room, work, budget);
    let by_resources = instance.terms().bin_bound(fitting.iter().copied());
    by_area
        .max(by_count)
        .max(by_resources)
        .max(by_scales)
        .max(single_rows(instance, &shapes, room))
        .max(conflicting_pieces(&mut shapes, room))
}

/// After a single stage, each piece has the whole breadth of its sheet to itself.
fn single_rows(instance: &Instance2d, shapes: &[Shape], room: [u64; 2]) -> u64 {
    if instance.cuts() != Cuts::Staged(1) {
        return 0;
    }
    let taken = |shape: &Shape| {
        let strips = first_stage_axes(instance)
            .iter()
            .flat_map(|&axis| shape.sizes.map(|size| size[axis] * room[axis ^ 1]));
        u128::from(strips.min().unwrap_or(0)) * u128::from(shape.count)
    };
    shapes.iter().map(taken).sum::<u128>().div_ceil((room[0] * room[1]).into()) as u64
}

/// The best area bound over pairs of scales.
fn rescaled_area(shapes: &[Shape], room: [u64; 2], work: usize, budget: &Budget) -> u64 {
    // On a square sheet where everything turns, a layout's mirror image in the diagonal is a
    // layout too. So a piece may count the mean of its two orientations, not just the lesser.
    let mirrored =
        room[0] == room[1] && shapes.iter().all(|Shape { sizes: [a, b], .. }| *a == [b[1], b[0]]);
    let mut axes = [0, 1].map(|axis| {
        let sides = shapes.iter().flat_map(|&Shape { sizes: [a, b], count }| {
            [(a[axis], count), (b[axis], count)].into_iter().take(1 + usize::from(a != b))
        });
        Sides::new(room[axis], sides.collect())
    });
    let locate = |size: [u64; 2]| [axes[0].position(size[0]), axes[1].position(size[1])];
    let located: Vec<_> =
        shapes.iter().map(|shape| (shape.sizes.map(locate), shape.count)).collect();
    axes.iter_mut().for_each(Sides::tighten);
    let count = (work / shapes.len().max(30)).isqrt();
    let [across, up] = axes.map(|axis| axis.scales(count));

    let sheets = |f: &Scale, g: &Scale| {
        let area =
            |[x, y]: [u32; 2]| u64::from(f.values[x as usize]) * u64::from(g.values[y as usize]);
        let twice = |&([a, b], count): &([[u32; 2]; 2], u64)| {
            let (a, b) = (u128::from(area(a)), u128::from(area(b)));
            u128::from(count) * if mirrored { a + b } else { 2 * a.min(b) }
        };
        let full = u128::from(f.full) * u128::from(g.full);
        let by_area = located.iter().map(twice).sum::<u128>().div_ceil(2 * full) as u64;
        // Pieces of one shape come in whole numbers.
        match located[..] {
            [([a, b], count)] => full
                .checked_div(area(a).min(area(b)).into())
                .map_or(0, |most| u128::from(count).div_ceil(most.max(1)) as u64)
                .max(by_area),
            _ => by_area,
        }
    };
    let in_time = across.iter().take_while(|_| !budget.is_interrupted());
    in_time.flat_map(|f| up.iter().map(|g| sheets(f, g))).max().unwrap_or(0)
}

/// The size of a set of pieces, chosen largest first, of which no two fit one sheet.
fn conflicting_pieces(shapes: &mut [Shape], room: [u64; 2]) -> u64 {
    let key = |shape: &Shape| (!shape.area(), shape.sizes, shape.count);
    let searched = shapes.len().min(CONFLICT_SHAPES);
    if searched < shapes.len() {
        shapes.select_nth_unstable_by_key(searched, key);
    }
    shapes[..searched].sort_unstable_by_key(key);
    let mut chosen: Vec<&Shape> = Vec::new();
    for shape in &shapes[..searched] {
        if chosen.iter().all(|other| shape.conflicts(other, room)) {
            chosen.push(shape);
        }
    }
    chosen.iter().map(|shape| if shape.conflicts(shape, room) { shape.count } else { 1 }).sum()
}
