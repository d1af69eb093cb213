//! What Similar Tree Search needs to know of a 0-1 problem.

use std::rc::Rc;

/// A variable. Variables come in groups of equal length and are ordered by group, then by index.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) group: usize,
    pub(super) index: usize,
}

/// The variables that are 1, the highest first. Similar trees share their tails.
#[derive(Debug, Clone, Default)]
pub(super) struct Chosen {
    pub(super) value: u128,
    top: Option<Rc<Link>>,
}

#[derive(Debug)]
struct Link {
    node: Node,
    rest: Option<Rc<Link>>,
}

impl Chosen {
    /// The thesis's `{ node \ self }`.
    pub(super) fn with(&self, node: Node, gain: u128) -> Self {
        Self { value: self.value + gain, top: Some(Rc::new(Link { node, rest: self.top.clone() })) }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> + Clone {
        std::iter::successors(self.top.as_deref(), |link| link.rest.as_deref())
            .map(|link| link.node)
    }
}

/// A maximisation whose constraints stay satisfied when a variable drops to 0, except for what
/// [`may_close`](Self::may_close) asks. It keeps the set that the thesis calls Pre-Assigned.
pub(super) trait ZeroOne {
    /// The number of variables in each group.
    fn group_len(&self) -> usize;

    /// The objective's coefficient of the variable at `index` of any group.
    fn gain(&self, index: usize) -> u128;

    /// Pre-assigns `node` if that is feasible, and says whether it was.
    fn assign(&mut self, node: Node) -> bool;

    /// Takes back the latest assignment, which was `node`.
    fn release(&mut self, node: Node);

    /// Whether `chosen` is feasible together with the pre-assigned nodes, which all lie above it.
    fn admits(&mut self, chosen: &Chosen) -> bool;

    /// At least what more nodes of `group` can add.
    fn room(&self, group: usize) -> u128;

    /// At least what the nodes below `end` can add.
    fn ceiling(&self, end: Node) -> u128;

    /// Whether `group` may take no node beyond those pre-assigned. Refusing must leave some
    /// optimum of the groups up to this one.
    fn may_close(&self, _group: usize) -> bool {
        true
    }

    /// Equal for two pre-assigned sets only if they leave the groups up to `group`, of which they
    /// hold no node, the same problem.
    fn signature(&self, _group: usize) -> Vec<u64> {
        Vec::new()
    }

    /// Whether the variables at `index` and `index + 1` are interchangeable.
    fn has_twin(&self, _index: usize) -> bool {
        false
    }

    /// Hears of each better solution outside the recursion. `true` ends the search.
    fn is_enough(&mut self, chosen: &Chosen) -> bool;
}
