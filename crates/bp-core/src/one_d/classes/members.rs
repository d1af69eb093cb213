//! Which original items make up each class.

use super::is_singles;
use crate::{Instance1d, Item1d};

#[derive(Debug, Clone)]
pub(super) struct Members {
    /// The original items, class after class, in input order within a class.
    pub(super) items: Vec<u32>,
    /// Where each class starts in `items`, and where the last one ends.
    pub(super) starts: Vec<u32>,
}

impl Members {
    /// For items that are their own classes.
    pub(super) fn one_each(classes: usize) -> Self {
        Self { items: (0..classes as u32).collect(), starts: (0..=classes as u32).collect() }
    }

    /// A counting sort, given the classes.
    pub(super) fn by_counting(instance: &Instance1d, classes: &[Item1d]) -> Self {
        // For each size: first its number of items, then the position of its next item.
        let mut cells = vec![0u32; instance.largest_size() as usize + 1];
        if is_singles(instance) {
            classes.iter().for_each(|class| cells[class.size as usize] = class.count as u32);
        } else {
            instance.items().iter().for_each(|item| cells[item.size as usize] += 1);
        }
        let (mut starts, mut end) = (Vec::with_capacity(classes.len() + 1), 0);
        for class in classes {
            starts.push(end);
            end += std::mem::replace(&mut cells[class.size as usize], end);
        }
        starts.push(end);
        let mut items = vec![0; instance.items().len()];
        for (index, item) in instance.items().iter().enumerate() {
            let position = &mut cells[item.size as usize];
            items[*position as usize] = index as u32;
            *position += 1;
        }
        Self { items, starts }
    }

    /// A comparison sort, which finds the classes too.
    pub(super) fn by_sorting(instance: &Instance1d) -> (Vec<Item1d>, Self) {
        let (original, singles) = (instance.items(), is_singles(instance));
        // One integer holds the inverted size above the index, so a comparison has no branch.
        let key = |(item, index): (&Item1d, u128)| u128::from(!item.size) << 64 | index;
        let mut keys: Vec<u128> = original.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        let count = |&key: &u128| if singles { 1 } else { original[key as u32 as usize].count };
        let (mut classes, mut starts, mut end) = (Vec::new(), vec![0], 0);
        for class in keys.chunk_by(|a, b| a >> 64 == b >> 64) {
            classes.push(Item1d::new(!(class[0] >> 64) as u64, class.iter().map(count).sum()));
            end += class.len() as u32;
            starts.push(end);
        }
        (classes, Self { items: keys.iter().map(|&key| key as u32).collect(), starts })
    }
}
