//! The explicit inverse of a basis. Masters have few rows, so dense columns beat a factorisation.

/// Entries below this are round-off.
const NEGLIGIBLE: f64 = 1e-12;

/// A sparse column: row and coefficient.
pub(in crate::price) type Entry = (u32, f64);

pub(super) struct Inverse {
    size: usize,
    /// Column after column.
    cells: Vec<f64>,
}

impl Inverse {
    pub(super) fn identity(size: usize) -> Self {
        let mut cells = vec![0.0; size * size];
        cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = 1.0);
        Self { size, cells }
    }

    /// `out` = B⁻¹ · `column`.
    pub(super) fn times_column(&self, column: impl Iterator<Item = Entry>, out: &mut [f64]) {
        out.fill(0.0);
        for (row, factor) in column.filter(|entry| entry.1 != 0.0) {
            let source = &self.cells[row as usize * self.size..][..self.size];
            out.iter_mut().zip(source).for_each(|(sum, cell)| *sum += factor * cell);
        }
    }

    /// `out` = `row` · B⁻¹.
    pub(super) fn times_row(&self, row: &[f64], out: &mut [f64]) {
        for (sum, column) in out.iter_mut().zip(self.cells.chunks_exact(self.size)) {
            // Four partial sums let the compiler use vector instructions.
            let mut lanes = [0.0; 4];
            for (cells, factors) in column.chunks(4).zip(row.chunks(4)) {
                lanes
                    .iter_mut()
                    .zip(cells.iter().zip(factors))
                    .for_each(|(lane, (a, b))| *lane += a * b);
            }
            *sum = lanes.iter().sum();
        }
    }

    pub(super) fn copy_row(&self, position: usize, out: &mut [f64]) {
        let row = self.cells[position..].iter().step_by(self.size);
        out.iter_mut()
            .zip(row)
            .for_each(|(copy, &cell)| *copy = if cell.abs() > NEGLIGIBLE { cell } else { 0.0 });
    }

    /// Replaces the basic column at `position` by the one whose image under B⁻¹ is `direction`.
    /// Returns the steps taken.
    pub(super) fn pivot(&mut self, position: usize, direction: &[f64]) -> usize {
        let mut touched = 4;
        for column in self.cells.chunks_exact_mut(self.size) {
            if column[position].abs() <= NEGLIGIBLE {
                column[position] = 0.0;
                continue;
            }
            let factor = column[position] / direction[position];
            column.iter_mut().zip(direction).for_each(|(cell, step)| *cell -= factor * step);
            column[position] = factor;
            touched += 1;
        }
        touched * self.size / 2
    }
}
