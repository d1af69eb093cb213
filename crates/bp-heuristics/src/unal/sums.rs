//! The selection routine (section 4.2) as a table of the sums that the pieces so far can make.
//!
//! Similar Tree Search solves the subproblem "the first i pieces, this much room" again in every
//! recursion. The table solves each once, 64 sums to a word, and reaches the same greatest sum.

use bp_core::{Budget, Item1d, Pieces, SolveError};

/// The sums `64 × index + bit`.
#[derive(Debug, Clone, Copy)]
struct Word {
    index: u64,
    bits: u64,
}

/// Sets of sums are lists of their non-zero words, so a vast capacity costs nothing by itself.
#[derive(Default)]
pub(super) struct Sums {
    reached: Vec<Word>,
    merged: Vec<Word>,
    /// For one piece after another, the sums that it was the first to reach.
    firsts: Vec<Word>,
    /// The item of each of those pieces, and where its words start.
    steps: Vec<(usize, usize)>,
}

impl Sums {
    /// Of the pieces `left`, those with the greatest sum up to `goal`, or `None` if the budget is
    /// interrupted. Of equal sums it takes the one that reaches least far down the list.
    pub(super) fn select(
        &mut self,
        items: &[Item1d],
        left: &[u64],
        goal: u64,
        max_words: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Pieces>>, SolveError> {
        self.reached = vec![Word { index: 0, bits: 1 }];
        self.firsts.clear();
        self.steps.clear();
        'items: for (item, &count) in left.iter().enumerate() {
            for _ in 0..count {
                if budget.is_interrupted() {
                    return Ok(None);
                }
                let start = self.firsts.len();
                self.add(items[item].size, goal);
                let found = self.firsts.len() as u64;
                if found > max_words {
                    let what = "words in its table of subset sums";
                    return Err(SolveError::TooLarge { what, found, limit: max_words });
                }
                if self.firsts.len() == start {
                    break;
                }
                self.steps.push((item, start));
                if self.greatest() == goal {
                    break 'items;
                }
            }
        }
        Ok(Some(self.trace(items)))
    }

    fn greatest(&self) -> u64 {
        self.reached.last().map_or(0, |word| 64 * word.index + u64::from(word.bits.ilog2()))
    }

    /// Merges the reached sums with themselves shifted by `size`.
    fn add(&mut self, size: u64, goal: u64) {
        let Self { reached, merged, firsts, .. } = self;
        merged.clear();
        let mut unshifted = reached.iter().copied().peekable();
        let mut emit = |Word { index, mut bits }: Word| {
            if index == goal / 64 {
                bits &= u64::MAX >> (63 - goal % 64);
            }
            if bits == 0 || index > goal / 64 {
                return;
            }
            while let Some(word) = unshifted.next_if(|word| word.index < index) {
                merged.push(word);
            }
            let known = unshifted.next_if(|word| word.index == index).map_or(0, |word| word.bits);
            merged.push(Word { index, bits: bits | known });
            if bits & !known != 0 {
                firsts.push(Word { index, bits: bits & !known });
            }
        };
        let mut carry = Word { index: 0, bits: 0 };
        for word in reached.iter().take_while(|word| word.index + size / 64 <= goal / 64) {
            let (index, wide) = (word.index + size / 64, u128::from(word.bits) << (size % 64));
            if carry.index == index {
                emit(Word { index, bits: wide as u64 | carry.bits });
            } else {
                emit(carry);
                emit(Word { index, bits: wide as u64 });
            }
            carry = Word { index: index + 1, bits: (wide >> 64) as u64 };
        }
        emit(carry);
        merged.extend(unshifted);
        std::mem::swap(reached, merged);
    }

    /// Walks back from the greatest sum, each time by the piece that first reached it.
    fn trace(&self, items: &[Item1d]) -> Vec<Pieces> {
        let (mut sum, mut end) = (self.greatest(), self.firsts.len());
        let mut chosen = Vec::new();
        for &(item, start) in self.steps.iter().rev() {
            let words = &self.firsts[start..std::mem::replace(&mut end, start)];
            let position = words.binary_search_by_key(&(sum / 64), |word| word.index);
            if position.is_ok_and(|position| words[position].bits >> (sum % 64) & 1 == 1) {
                sum -= items[item].size;
                chosen.push(item);
            }
        }
        let runs = chosen.chunk_by(|a, b| a == b).rev();
        runs.map(|run| Pieces::new(run[0], run.len() as u64)).collect()
    }
}
