//! `auto` for rectangles.

use bp_core::{Control, Instance2d, Packing2d, Placement, Solution, SolveError};

use crate::Options;
use crate::catalogue::{Algorithm, Run, bounded_2d};

pub(crate) fn entry() -> Algorithm {
    Algorithm::new(
        "auto",
        "The best packing and bound that the time allows",
        "this project",
        Run::TwoD(run),
    )
}

/// One sheet for each piece.
fn run(instance: &Instance2d, _: &Options, _: &Control) -> Result<Solution<Packing2d>, SolveError> {
    let sheet = instance.classic_sheet()?;
    let mut packing = Packing2d::new();
    for (item, piece) in instance.items().iter().enumerate() {
        let rotated = piece.width > sheet.width || piece.height > sheet.height;
        let (width, height) =
            if rotated { (piece.height, piece.width) } else { (piece.width, piece.height) };
        packing.push(0, piece.count, vec![Placement { item, x: 0, y: 0, width, height, rotated }]);
    }
    Ok(bounded_2d(instance, packing))
}
