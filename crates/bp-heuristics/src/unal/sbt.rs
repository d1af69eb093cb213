//! Select the Best in Turn (section 5.1).

use bp_core::internal::SizeClasses;
use bp_core::{Control, Instance1d, Packing1d, Pieces, SolveError};

use super::pack_the_rest;
use super::sums::Sums;

/// With more items, packing the rest after the deadline would overrun it.
const MAX_ITEMS: u64 = 100_000;

/// With more words, the table would outgrow a gigabyte.
const MAX_WORDS: u64 = 4_000_000;

/// The parameters of [`sbt`]. The thesis has none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SbtParams {
    /// The most words, of up to 64 subset sums each, that one selection may hold before the
    /// instance is [`SolveError::TooLarge`]. The default, 4,000,000, is also the greatest value.
    pub max_words: u64,
}

impl Default for SbtParams {
    fn default() -> Self {
        Self { max_words: MAX_WORDS }
    }
}

/// Ünal's Select the Best in Turn: each bin takes the remaining pieces that fill it most.
///
/// One iteration of the budget selects one pattern, which is repeated while its pieces last.
/// If the budget ends first, the rest is packed by first fit decreasing. More than 100,000 items
/// are [`SolveError::TooLarge`]; their counts may be of any size.
pub fn sbt(
    instance: &Instance1d,
    params: &SbtParams,
    control: &Control,
) -> Result<Packing1d, SolveError> {
    if !(1..=MAX_WORDS).contains(&params.max_words) {
        return Err(SolveError::parameter("max_words", format!("must be from 1 to {MAX_WORDS}")));
    }
    let (capacity, budget) = (instance.classic_capacity()?, control.budget());
    let found = instance.items().len() as u64;
    if found > MAX_ITEMS {
        return Err(SolveError::TooLarge { what: "items", found, limit: MAX_ITEMS });
    }
    let classes = SizeClasses::new(instance);
    let items = classes.items();
    let mut left: Vec<u64> = items.iter().map(|item| item.count).collect();
    let mut size_left = instance.total_size();
    let (mut packing, mut sums) = (Packing1d::new(), Sums::default());
    while size_left > capacity.into() && !budget.is_spent(packing.patterns().len() as u64) {
        let Some(contents) = sums.select(items, &left, capacity, params.max_words, budget)? else {
            break;
        };
        let size = |pieces: &Pieces| u128::from(items[pieces.item].size * pieces.count);
        let load: u128 = contents.iter().map(size).sum();
        // The last bin is kept back, for it also takes the pieces of size 0.
        let before_last = u64::try_from((size_left - 1) / load).unwrap_or(u64::MAX);
        let supplies = contents.iter().map(|pieces| left[pieces.item] / pieces.count);
        let repeats = supplies.fold(before_last, u64::min);
        contents.iter().for_each(|pieces| left[pieces.item] -= pieces.count * repeats);
        size_left -= load * u128::from(repeats);
        packing.push(0, repeats, contents);
    }
    pack_the_rest(&mut packing, items, &left, capacity)?;
    Ok(classes.expand(&packing))
}
