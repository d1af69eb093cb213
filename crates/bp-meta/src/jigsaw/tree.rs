//! Rectangles without waste, each a piece or two others side by side. They never change, so a
//! step is undone by forgetting the newest.

use super::{Laid, Size};

/// A node, and in the lowest bit whether it is turned.
#[derive(Debug, Clone, Copy)]
pub(super) struct Part(u32);

impl Part {
    pub(super) fn turned(self) -> Self {
        Self(self.0 ^ 1)
    }

    fn turn(self) -> usize {
        self.0 as usize & 1
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    size: Size,
    halves: Option<[Part; 2]>,
    /// The worth of all its joins.
    pub worth: f32,
    pub pieces: u32,
    pub turns: bool,
}

/// The first nodes are the pieces.
pub(super) struct Tree {
    nodes: Vec<Node>,
    pieces: usize,
}

impl Tree {
    pub(super) fn new(pieces: &[(Size, bool)]) -> Self {
        let leaf = |&(size, turns)| Node { size, halves: None, worth: 0.0, pieces: 1, turns };
        Self { nodes: pieces.iter().map(leaf).collect(), pieces: pieces.len() }
    }

    pub(super) fn leaves(&self) -> impl Iterator<Item = Part> + use<> {
        (0..self.pieces as u32).map(|piece| Part(2 * piece))
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.nodes.truncate(len);
    }

    pub(super) fn node(&self, part: Part) -> &Node {
        &self.nodes[part.0 as usize / 2]
    }

    pub(super) fn size(&self, part: Part) -> Size {
        let size = self.node(part).size;
        [size[part.turn()], size[part.turn() ^ 1]]
    }

    pub(super) fn halves(&self, part: Part) -> Option<[Part; 2]> {
        Some(self.node(part).halves?.map(|half| Part(half.0 ^ (part.0 & 1))))
    }

    /// Two parts that make a rectangle of `size`, by a join of this `worth`.
    pub(super) fn join(&mut self, halves: [Part; 2], size: Size, worth: f32) -> Part {
        let [a, b] = halves.map(|half| *self.node(half));
        self.push(Node {
            size,
            halves: Some(halves),
            worth: a.worth + b.worth + worth,
            pieces: a.pieces + b.pieces,
            turns: a.turns && b.turns,
        })
    }

    fn push(&mut self, node: Node) -> Part {
        self.nodes.push(node);
        Part(2 * (self.nodes.len() as u32 - 1))
    }

    /// Forgets the nodes that none of `parts` holds.
    pub(super) fn keep(&mut self, parts: &mut [Part]) {
        let mut kept = Self { nodes: self.nodes[..self.pieces].to_vec(), pieces: self.pieces };
        parts.iter_mut().for_each(|part| *part = self.copy(*part, &mut kept));
        *self = kept;
    }

    fn copy(&self, part: Part, to: &mut Self) -> Part {
        let node = *self.node(part);
        let Some(halves) = node.halves else { return part };
        let halves = Some(halves.map(|half| self.copy(half, to)));
        Part(to.push(Node { halves, ..node }).0 | (part.0 & 1))
    }

    /// Appends the pieces of a part whose corner is `at`.
    pub(super) fn write(&self, part: Part, mut at: Size, laid: &mut Vec<Laid>) {
        let size = self.size(part);
        let Some([first, second]) = self.halves(part) else {
            return laid.push(Laid { piece: part.0 as usize / 2, at, size });
        };
        self.write(first, at, laid);
        let axis = usize::from(self.size(first)[0] == size[0]);
        at[axis] += self.size(first)[axis];
        self.write(second, at, laid);
    }
}
