//! A growing list that finds its first value of at least some size in O(log n).

/// A tournament tree in one array: the root is at 1 and the leaves fill the second half.
#[derive(Debug, Default)]
pub(super) struct MaxTree(Vec<u32>);

impl MaxTree {
    pub(super) fn max(&self) -> u32 {
        self.0.get(1).copied().unwrap_or(0)
    }

    /// Positions that were never set hold 0.
    pub(super) fn set(&mut self, position: usize, value: u32) {
        if position >= self.0.len() / 2 {
            self.grow((position + 1).next_power_of_two());
        }
        let mut node = self.0.len() / 2 + position;
        self.0[node] = value;
        while node > 1 {
            node /= 2;
            self.refresh(node);
        }
    }

    /// The first position with at least `wanted`, which is positive.
    pub(super) fn first_at_least(&self, wanted: u32) -> Option<usize> {
        let leaves = self.0.len() / 2;
        (self.max() >= wanted).then(|| {
            let mut node = 1;
            while node < leaves {
                node = 2 * node + usize::from(self.0[2 * node] < wanted);
            }
            node - leaves
        })
    }

    fn grow(&mut self, leaves: usize) {
        let old = std::mem::replace(&mut self.0, vec![0; 2 * leaves]);
        let values = &old[old.len() / 2..];
        self.0[leaves..][..values.len()].copy_from_slice(values);
        (1..leaves).rev().for_each(|node| self.refresh(node));
    }

    fn refresh(&mut self, node: usize) {
        self.0[node] = self.0[2 * node].max(self.0[2 * node + 1]);
    }
}
