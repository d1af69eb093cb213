//! The upper outline of what is packed or wasted on a sheet.

use crate::piece::Size;

/// A level stretch of the outline. It ends where the next one starts.
#[derive(Debug, Clone, Copy)]
struct Step {
    x: u32,
    y: u32,
}

/// The lowest free point, and the room from there to the next rise and to the top.
pub(super) struct Gap {
    step: usize,
    pub(super) x: u32,
    pub(super) y: u32,
    pub(super) room: Size,
}

/// Steps from left to right, no two neighbours level, between two walls higher than any sheet.
#[derive(Debug, Clone, Default)]
pub(super) struct Skyline {
    steps: Vec<Step>,
    top: u32,
}

impl Skyline {
    pub(super) fn reset(&mut self, sheet: Size) {
        let wall = |x| Step { x, y: u32::MAX };
        self.steps.clear();
        self.steps.extend([wall(0), Step { x: 0, y: 0 }, wall(sheet.width)]);
        self.top = sheet.height;
    }

    /// The leftmost of the lowest gaps, or `None` when the sheet is full.
    pub(super) fn lowest_gap(&self) -> Option<Gap> {
        let keys = self.steps.iter().zip(0..).map(|(step, index)| u64::from(step.y) << 32 | index);
        let step = keys.min()? as u32 as usize;
        let Step { x, y } = self.steps[step];
        (y < self.top).then(|| {
            let room = Size { width: self.steps[step + 1].x - x, height: self.top - y };
            Gap { step, x, y, room }
        })
    }

    /// Puts a piece at the left end of the gap.
    pub(super) fn cover(&mut self, gap: &Gap, size: Size) {
        if size.width < gap.room.width {
            self.steps.insert(gap.step + 1, Step { x: gap.x + size.width, y: gap.y });
        }
        self.raise(gap.step, gap.y + size.height);
    }

    /// Gives the gap up, as far as the top of its lower neighbour.
    pub(super) fn waste(&mut self, gap: &Gap) {
        let neighbour = self.steps[gap.step - 1].y.min(self.steps[gap.step + 1].y);
        self.raise(gap.step, neighbour.min(self.top));
    }

    fn raise(&mut self, step: usize, y: u32) {
        self.steps[step].y = y;
        if self.steps[step + 1].y == y {
            self.steps.remove(step + 1);
        }
        if self.steps[step - 1].y == y {
            self.steps.remove(step);
        }
    }
}
