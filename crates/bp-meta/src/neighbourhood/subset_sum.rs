//! The heaviest subset that fits, among a few dozen sizes.

/// Up to here the reachable sums are a bit set; beyond, two half lists meet in the middle.
const BIT_SET_LIMIT: u64 = 1 << 15;

#[derive(Default)]
pub(super) struct SubsetSum {
    rows: Vec<u64>,
    halves: [Vec<(u64, u64)>; 2],
    merged: Vec<(u64, u64)>,
    /// Elementary steps taken so far.
    pub(super) steps: u64,
}

impl SubsetSum {
    /// How many sizes [`best`](Self::best) takes for bins of this capacity.
    pub(super) fn most_sizes(capacity: u64) -> usize {
        if capacity <= BIT_SET_LIMIT { 48 } else { 20 }
    }

    /// The subset, as a mask over `sizes`. Among equals, the bit set prefers early sizes.
    pub(super) fn best(&mut self, sizes: &[u64], room: u64) -> u64 {
        if room <= BIT_SET_LIMIT {
            self.by_bit_set(sizes, room as usize)
        } else {
            self.by_halves(sizes, room)
        }
    }

    fn by_bit_set(&mut self, sizes: &[u64], room: usize) -> u64 {
        let width = room / 64 + 1;
        self.steps += ((sizes.len() + 1) * (2 * width + 16)) as u64;
        // Row i holds the sums of `sizes[i..]`.
        self.rows.clear();
        self.rows.resize((sizes.len() + 1) * width, 0);
        self.rows[sizes.len() * width] = 1;
        for (index, &size) in sizes.iter().enumerate().rev() {
            let (row, below) = self.rows[index * width..][..2 * width].split_at_mut(width);
            row.copy_from_slice(below);
            if size <= room as u64 {
                let (words, bits) = (size as usize / 64, size % 64);
                row[words] |= below[0] << bits;
                for (word, pair) in row[words + 1..].iter_mut().zip(below.windows(2)) {
                    *word |= pair[1] << bits | pair[0] >> 1 >> (63 - bits);
                }
            }
        }
        self.rows[width - 1] &= u64::MAX >> (63 - room % 64);
        let top = self.rows[..width].iter().rposition(|&word| word != 0).unwrap_or(0);
        let (mut sum, mut mask) = (64 * top as u64 + u64::from(self.rows[top].ilog2()), 0);
        for (index, &size) in sizes.iter().enumerate() {
            if let Some(rest) = sum.checked_sub(size)
                && self.rows[(index + 1) * width + rest as usize / 64] >> (rest % 64) & 1 == 1
            {
                (sum, mask) = (rest, mask | 1 << index);
            }
        }
        mask
    }

    fn by_halves(&mut self, sizes: &[u64], room: u64) -> u64 {
        for (side, sums) in self.halves.iter_mut().enumerate() {
            sums.clear();
            sums.push((0, 0));
            for (index, &size) in sizes.iter().enumerate().skip(side).step_by(2) {
                self.merged.clear();
                let mut without = sums.iter().copied().peekable();
                for &(sum, mask) in sums.iter().take_while(|entry| entry.0 + size <= room) {
                    self.merged.extend(std::iter::from_fn(|| {
                        without.next_if(|entry| entry.0 <= sum + size)
                    }));
                    self.merged.push((sum + size, mask | 1 << index));
                }
                self.merged.extend(without);
                std::mem::swap(sums, &mut self.merged);
                self.steps += 12 * sums.len() as u64;
            }
        }
        let [left, right] = &self.halves;
        let (mut best, mut end) = ((0, 0u64), right.len());
        for &(sum, mask) in left {
            while sum + right[end - 1].0 > room {
                end -= 1;
            }
            let both = (sum + right[end - 1].0, mask | right[end - 1].1);
            if both.0 > best.0 || (both.0 == best.0 && both.1.count_ones() < best.1.count_ones()) {
                best = both;
            }
        }
        best.1
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::SubsetSum;

    #[test]
    fn both_methods_match_enumeration() {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        let mut solver = SubsetSum::default();
        for scale in [5, 64, 1000, 30_000, 1_000_000_000_000].repeat(60) {
            let sizes: Vec<u64> =
                (0..rng.random_range(0..9)).map(|_| rng.random_range(0..=scale)).collect();
            let room = rng.random_range(0..=2 * scale);
            let sum = |mask: u64| {
                (0..sizes.len()).filter(|i| mask >> i & 1 == 1).map(|i| sizes[i]).sum::<u64>()
            };
            let expected = (0..1 << sizes.len()).map(sum).filter(|&total| total <= room).max();
            assert_eq!(Some(sum(solver.best(&sizes, room))), expected, "{sizes:?} in {room}");
        }
    }
}
