//! A k-d tree over a list of pieces that finds the first one left in a range of sizes.

use crate::piece::{Piece, Size};

/// Stands for no piece; it is later than every position.
pub(crate) const NONE: u32 = u32::MAX;

/// A list of pieces that is searched by size and used up.
pub(crate) trait Shapes {
    /// The first position left whose piece can lie with sides from `least` to `most`.
    fn first_between(&self, least: Size, most: Size) -> Option<usize>;

    fn remove(&mut self, position: usize);

    /// The first position left whose piece fits `room`.
    fn first_within(&self, room: Size) -> Option<usize> {
        self.first_between(Size::ZERO, room)
    }
}

/// The pieces at `start..end` of the tree's order have their root in the middle.
#[derive(Debug, Clone, Copy)]
struct Node {
    size: Size,
    /// The position in the list, or `NONE` once the piece is removed.
    position: u32,
    /// Over the subtree: the first position left, and the least and greatest sides.
    first: u32,
    least: Size,
    most: Size,
}

/// A query costs O(√n) at worst and a removal O(log n).
#[derive(Debug, Clone, Default)]
pub(crate) struct ShapeTree {
    nodes: Vec<Node>,
    node_of: Vec<u32>,
}

impl ShapeTree {
    /// With `turning`, a turnable piece is entered in both orientations.
    pub(crate) fn new(pieces: &[Piece], turning: bool) -> Self {
        let mut nodes = Vec::with_capacity(pieces.len());
        for (position, piece) in (0..).zip(pieces) {
            let node = |size| Node { size, position, first: position, least: size, most: size };
            nodes.push(node(piece.size));
            nodes.extend((turning && piece.turnable).then(|| node(piece.size.turned())));
        }
        build(&mut nodes, true);
        let mut node_of = vec![NONE; 2 * pieces.len()];
        for (index, node) in (0..).zip(&nodes) {
            let turned = node.size != pieces[node.position as usize].size;
            node_of[2 * node.position as usize + usize::from(turned)] = index;
        }
        Self { nodes, node_of }
    }
}

impl Shapes for ShapeTree {
    fn first_between(&self, least: Size, most: Size) -> Option<usize> {
        let mut best = NONE;
        search(&self.nodes, least, most, &mut best);
        (best != NONE).then_some(best as usize)
    }

    fn remove(&mut self, position: usize) {
        for &node in self.node_of[2 * position..][..2].iter().filter(|&&node| node != NONE) {
            remove(&mut self.nodes, node as usize);
        }
    }
}

fn root(nodes: &[Node]) -> Option<&Node> {
    nodes.get(nodes.len() / 2)
}

fn first(nodes: &[Node]) -> u32 {
    root(nodes).map_or(NONE, |node| node.first)
}

fn build(nodes: &mut [Node], by_width: bool) {
    if nodes.len() < 2 {
        return;
    }
    let (low, node, high) = nodes.select_nth_unstable_by_key(nodes.len() / 2, |node| {
        if by_width { node.size.width } else { node.size.height }
    });
    build(low, !by_width);
    build(high, !by_width);
    for child in root(low).into_iter().chain(root(high)) {
        node.first = node.first.min(child.first);
        node.least.width = node.least.width.min(child.least.width);
        node.least.height = node.least.height.min(child.least.height);
        node.most.width = node.most.width.max(child.most.width);
        node.most.height = node.most.height.max(child.most.height);
    }
}

fn search(nodes: &[Node], least: Size, most: Size, best: &mut u32) {
    let Some(node) = root(nodes) else { return };
    if node.first >= *best || !most.holds(node.least) || !node.most.holds(least) {
        return;
    }
    if most.holds(node.most) && node.least.holds(least) {
        *best = node.first;
        return;
    }
    if most.holds(node.size) && node.size.holds(least) {
        *best = node.position.min(*best);
    }
    let (low, high) = (&nodes[..nodes.len() / 2], &nodes[nodes.len() / 2 + 1..]);
    for side in if first(low) <= first(high) { [low, high] } else { [high, low] } {
        search(side, least, most, best);
    }
}

fn remove(nodes: &mut [Node], index: usize) {
    let middle = nodes.len() / 2;
    match index.cmp(&middle) {
        std::cmp::Ordering::Less => remove(&mut nodes[..middle], index),
        std::cmp::Ordering::Equal => nodes[middle].position = NONE,
        std::cmp::Ordering::Greater => remove(&mut nodes[middle + 1..], index - middle - 1),
    }
    let below = first(&nodes[..middle]).min(first(&nodes[middle + 1..]));
    nodes[middle].first = nodes[middle].position.min(below);
}
