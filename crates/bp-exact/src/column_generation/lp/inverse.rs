//! The explicit inverse of a basis. Masters have few rows, so dense columns beat a factorisation.

use multiversion::multiversion;

/// Entries below this are round-off.
const NEGLIGIBLE: f64 = 1e-12;

/// A sparse column: row and coefficient.
pub(crate) type Entry = (u32, f64);

pub(super) struct Inverse {
    size: usize,
    /// Column after column.
    cells: Vec<f64>,
    /// Scratch space for a sparse direction.
    nonzeros: Vec<(usize, f64)>,
}

impl Inverse {
    pub(super) fn identity(size: usize) -> Self {
        let mut cells = vec![0.0; size * size];
        cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = 1.0);
        Self { size, cells, nonzeros: Vec::new() }
    }

    /// `out` = B⁻¹ · `column`.
    pub(super) fn times_column(&self, column: impl Iterator<Item = Entry>, out: &mut [f64]) {
        out.fill(0.0);
        for (row, factor) in column.filter(|entry| entry.1 != 0.0) {
            let source = &self.cells[row as usize * self.size..][..self.size];
            add_multiple(out, factor, source);
        }
    }

    /// `out` = `row` · B⁻¹.
    pub(super) fn times_row(&self, row: &[f64], out: &mut [f64]) {
        for (sum, column) in out.iter_mut().zip(self.cells.chunks_exact(self.size)) {
            // Separate partial sums let the compiler use vector instructions.
            let ((cells, last_cells), (factors, last_factors)) =
                (column.as_chunks::<8>(), row.as_chunks::<8>());
            let mut lanes = [0.0; 8];
            for (cells, factors) in cells.iter().zip(factors) {
                lanes = std::array::from_fn(|lane| lanes[lane] + cells[lane] * factors[lane]);
            }
            *sum = last_cells
                .iter()
                .zip(last_factors)
                .map(|(cell, factor)| cell * factor)
                .chain(lanes)
                .sum();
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
        self.nonzeros.clear();
        self.nonzeros.extend(
            direction.iter().copied().enumerate().filter(|(_, step)| step.abs() > NEGLIGIBLE),
        );
        let sparse = 4 * self.nonzeros.len() < self.size;
        let (mut touched, reciprocal) = (0, 1.0 / direction[position]);
        for column in self.cells.chunks_exact_mut(self.size) {
            if column[position].abs() <= NEGLIGIBLE {
                column[position] = 0.0;
                continue;
            }
            let factor = column[position] * reciprocal;
            if sparse {
                self.nonzeros.iter().for_each(|&(row, step)| column[row] -= factor * step);
            } else {
                add_multiple(column, -factor, direction);
            }
            column[position] = factor;
            touched += 1;
        }
        8 * self.size + touched * (2 * self.nonzeros.len()).min(self.size / 2)
    }
}

/// Wider vectors give the same sums, since no two operations are fused.
#[multiversion(targets("x86_64+avx2"))]
fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}
