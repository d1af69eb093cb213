//! Mohamadi's representation (section 5).

/// A packing of n objects as n + 1 numbers: how many bins it uses, then the occupied cells.
///
/// Every bin has a cell for each object, so object `i` in bin `j` is cell `(j - 1) × n + i`. As in
/// the paper, objects, bins and cells count from 1.
///
/// ```
/// let chromosome = bp_meta::CellChromosome::from_cells(&[1, 2, 7, 12]).expect("each object once");
/// assert_eq!(chromosome.genes(), [3, 1, 2, 7, 12]);
/// assert_eq!(chromosome.placements().collect::<Vec<_>>(), [(1, 1), (2, 1), (3, 2), (4, 3)]);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CellChromosome {
    genes: Vec<u64>,
}

impl CellChromosome {
    /// The chromosome with these cells, or `None` unless they hold each object once.
    pub fn from_cells(cells: &[u64]) -> Option<Self> {
        let mut seen = vec![false; cells.len()];
        for cell in cells {
            let object = cell.checked_sub(1)? % cells.len() as u64;
            if std::mem::replace(&mut seen[object as usize], true) {
                return None;
            }
        }
        Some(Self::counted(cells.iter().copied()))
    }

    /// The chromosome of `objects` objects from each one's number and bin.
    pub(super) fn encode(objects: usize, placements: impl Iterator<Item = (u64, u64)>) -> Self {
        Self::counted(placements.map(|(object, bin)| (bin - 1) * objects as u64 + object))
    }

    fn counted(cells: impl Iterator<Item = u64>) -> Self {
        let mut genes: Vec<u64> = std::iter::once(0).chain(cells).collect();
        genes.sort();
        let objects = genes.len() as u64 - 1;
        genes[0] =
            genes[1..].chunk_by(|a, b| (a - 1) / objects == (b - 1) / objects).count() as u64;
        Self { genes }
    }

    /// Cell 0, which is the number of bins, and then the occupied cells in increasing order.
    pub fn genes(&self) -> &[u64] {
        &self.genes
    }

    /// The object and the bin of each occupied cell.
    pub fn placements(&self) -> impl ExactSizeIterator<Item = (u64, u64)> {
        (0..self.genes.len() - 1).map(|position| self.placement(position))
    }

    pub(super) fn placement(&self, position: usize) -> (u64, u64) {
        let (before, objects) = (self.genes[position + 1] - 1, self.genes.len() as u64 - 1);
        (before % objects + 1, before / objects + 1)
    }
}
