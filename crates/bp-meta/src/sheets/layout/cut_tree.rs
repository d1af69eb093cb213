//! Guillotine layouts: a tree of rows and columns, each as small as its contents.

use super::{Frame, Hole, Layout, Piece, Random, Size};

const NONE: u16 = u16::MAX;
/// The `item` of a row or column.
const GROUP: u32 = u32::MAX;
/// The `item` of a node that waits for reuse.
const UNUSED: u32 = u32::MAX - 1;

/// A piece, or a group of at least two parts that lie one after another along `axis`.
/// Groups alternate in axis, so each level is one stage of cuts.
#[derive(Debug, Clone, Copy)]
struct Node {
    size: Size,
    item: u32,
    parent: u16,
    /// The first child. Children are ordered by their size across `axis`, thinnest first.
    first: u16,
    next: u16,
    /// The stages needed to take this part apart.
    stages: u16,
    axis: u8,
}

/// A hole's place is a node and one of these. Beside a node: along that axis.
const BESIDE: [u16; 2] = [0, 1];
/// Across a node together with all its thinner siblings.
const OVER_RUN: u16 = 2;

#[derive(Debug)]
pub(in crate::sheets) struct CutTree {
    nodes: Vec<Node>,
    root: u16,
    unused: u16,
}

impl Default for CutTree {
    fn default() -> Self {
        Self { nodes: Vec::new(), root: NONE, unused: NONE }
    }
}

impl CutTree {
    fn node(&self, id: u16) -> &Node {
        &self.nodes[usize::from(id)]
    }

    fn node_mut(&mut self, id: u16) -> &mut Node {
        &mut self.nodes[usize::from(id)]
    }

    fn children(&self, id: u16) -> impl Iterator<Item = (u16, &Node)> {
        let mut next = self.node(id).first;
        std::iter::from_fn(move || {
            let child = self.nodes.get(usize::from(next))?;
            Some((std::mem::replace(&mut next, child.next), child))
        })
    }

    fn add(&mut self, item: u32, size: Size, axis: u8) -> u16 {
        let node = Node { size, item, parent: NONE, first: NONE, next: NONE, stages: 0, axis };
        if self.unused == NONE {
            self.nodes.push(node);
            return self.nodes.len() as u16 - 1;
        }
        let id = self.unused;
        self.unused = std::mem::replace(self.node_mut(id), node).next;
        id
    }

    fn release(&mut self, id: u16) {
        let next = std::mem::replace(&mut self.unused, id);
        let node = self.node_mut(id);
        (node.item, node.next) = (UNUSED, next);
    }

    /// Makes `id` a child of `parent`, or the root.
    fn link(&mut self, id: u16, parent: u16) {
        let (mut before, mut after) = (NONE, NONE);
        if parent == NONE {
            self.root = id;
        } else {
            let across = usize::from(self.node(parent).axis ^ 1);
            let thickness = self.node(id).size[across];
            after = self.node(parent).first;
            while after != NONE && self.node(after).size[across] < thickness {
                (before, after) = (after, self.node(after).next);
            }
            if before == NONE {
                self.node_mut(parent).first = id;
            } else {
                self.node_mut(before).next = id;
            }
        }
        let node = self.node_mut(id);
        (node.parent, node.next) = (parent, after);
    }

    /// Detaches `id` and returns its parent.
    fn unlink(&mut self, id: u16) -> u16 {
        let Node { parent, next, .. } = *self.node(id);
        if parent == NONE {
            self.root = NONE;
        } else if self.node(parent).first == id {
            self.node_mut(parent).first = next;
        } else {
            let mut before = self.node(parent).first;
            while self.node(before).next != id {
                before = self.node(before).next;
            }
            self.node_mut(before).next = next;
        }
        parent
    }

    /// Links a detached part, and dissolves it if it runs the same way as `parent`.
    fn adopt(&mut self, id: u16, parent: u16) {
        let Node { item, axis, first, .. } = *self.node(id);
        if item != GROUP || parent == NONE || axis != self.node(parent).axis {
            return self.link(id, parent);
        }
        let mut child = first;
        while child != NONE {
            let next = self.node(child).next;
            self.link(child, parent);
            child = next;
        }
        self.release(id);
    }

    /// The size and the stages of a group, from its children.
    fn measured(&self, id: u16) -> (Size, u16) {
        let axis = usize::from(self.node(id).axis & 1);
        let (mut length, mut thickness, mut stages) = (0, 0, 0);
        for (_, child) in self.children(id) {
            length += child.size[axis];
            thickness = child.size[axis ^ 1];
            stages = stages.max(child.stages);
        }
        (oriented(axis, length, thickness), stages + 1)
    }

    fn measure(&mut self, id: u16) {
        let measured = self.measured(id);
        let node = self.node_mut(id);
        (node.size, node.stages) = measured;
    }

    /// Restores sizes and order from the group `id` up to the root.
    fn refresh(&mut self, mut id: u16) {
        while id != NONE {
            self.measure(id);
            let parent = self.unlink(id);
            self.link(id, parent);
            id = parent;
        }
    }

    /// Gathers `last` and its thinner siblings into a detached group.
    fn split_run(&mut self, last: u16) -> u16 {
        let Node { parent, next, .. } = *self.node(last);
        let run = self.add(GROUP, [0; 2], self.node(parent).axis);
        let mut child = std::mem::replace(&mut self.node_mut(parent).first, next);
        self.node_mut(run).first = child;
        self.node_mut(last).next = NONE;
        while child != NONE {
            self.node_mut(child).parent = run;
            child = self.node(child).next;
        }
        self.measure(run);
        run
    }

    fn discard(&mut self, id: u16, removed: &mut impl FnMut(u32)) {
        let Node { item, first: mut child, .. } = *self.node(id);
        if item != GROUP {
            removed(item);
        }
        while child != NONE {
            let next = self.node(child).next;
            self.discard(child, removed);
            child = next;
        }
        self.release(id);
    }

    /// The holes inside a group that may grow to `room` and use `stages` stages.
    fn holes_in(&self, id: u16, room: Size, stages: u32, frame: &Frame, holes: &mut Vec<Hole>) {
        let group = self.node(id);
        let axis = usize::from(group.axis & 1);
        let (slack, thickness) = (room[axis] - group.size[axis], room[axis ^ 1]);
        let (mut run_length, mut run_stages) = (0, 0);
        for (child_id, child) in self.children(id) {
            let (length, above) = (child.size[axis], thickness - child.size[axis ^ 1]);
            run_length += length;
            run_stages = run_stages.max(u32::from(child.stages));
            if above >= frame.least[axis ^ 1] && stages >= 2 {
                let place = [child_id, BESIDE[axis ^ 1]];
                frame.offer(holes, oriented(axis, slack + length, above), place);
                if run_length > length && child.next != NONE && run_stages + 3 <= stages {
                    let size = oriented(axis, slack + run_length, above);
                    frame.offer(holes, size, [child_id, OVER_RUN]);
                }
            }
            if child.item == GROUP {
                let room = oriented(axis, slack + length, thickness);
                self.holes_in(child_id, room, stages - 1, frame, holes);
            }
        }
    }

    /// Builds the detached part for `pieces`, cutting across `axis` wherever that is possible.
    fn build(&mut self, pieces: &mut [Piece], axis: usize, may_skip: bool) -> Option<u16> {
        if let [piece] = pieces {
            return Some(self.add(piece.item, piece.size, 0));
        }
        pieces.sort_unstable_by_key(|piece| (piece.at[axis], piece.at[axis ^ 1]));
        let (mut start, mut reach, mut group) = (0, 0, NONE);
        for end in 1..=pieces.len() {
            reach = reach.max(pieces[end - 1].end(axis));
            if pieces.get(end).is_some_and(|piece| piece.at[axis] < reach) {
                continue;
            }
            if end - start == pieces.len() {
                return may_skip.then(|| self.build(pieces, axis ^ 1, false))?;
            }
            if group == NONE {
                group = self.add(GROUP, [0; 2], axis as u8);
            }
            let part = self.build(&mut pieces[start..end], axis ^ 1, false)?;
            self.link(part, group);
            start = end;
        }
        self.measure(group);
        Some(group)
    }

    fn write(&self, id: u16, mut at: Size, pieces: &mut Vec<Piece>) {
        let node = self.node(id);
        if node.item != GROUP {
            return pieces.push(Piece { item: node.item, at, size: node.size });
        }
        debug_assert_eq!((node.size, node.stages), self.measured(id));
        // Thickest first, so that the waste gathers in the far corner.
        let axis = usize::from(node.axis);
        at[axis] += node.size[axis];
        for (child_id, child) in self.children(id) {
            at[axis] -= child.size[axis];
            self.write(child_id, at, pieces);
        }
    }
}

fn oriented(axis: usize, along: u32, across: u32) -> Size {
    if axis == 0 { [along, across] } else { [across, along] }
}

impl Layout for CutTree {
    type Scratch = ();

    fn of(pieces: &[Piece], first_axis: Option<usize>) -> Option<Self> {
        if pieces.is_empty() {
            return Some(Self::default());
        }
        let tree = |axis| {
            let mut tree = Self::default();
            tree.root = tree.build(&mut pieces.to_vec(), axis, true)?;
            Some(tree)
        };
        if let Some(axis) = first_axis {
            return tree(axis);
        }
        [tree(0)?, tree(1)?].into_iter().min_by_key(|tree| tree.node(tree.root).stages)
    }

    fn copy_from(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        (self.root, self.unused) = (other.root, other.unused);
    }

    fn find_holes(&self, frame: &Frame, (): &mut (), holes: &mut Vec<Hole>) -> u64 {
        let Some(root) = self.nodes.get(usize::from(self.root)) else {
            frame.offer(holes, frame.room, [NONE, 0]);
            return 1;
        };
        for (axis, side) in BESIDE.into_iter().enumerate() {
            let extends = root.item == GROUP && usize::from(root.axis) == axis;
            if extends || u32::from(root.stages) < frame.stages_along(axis) {
                let size = oriented(axis, frame.room[axis] - root.size[axis], frame.room[axis ^ 1]);
                frame.offer(holes, size, [self.root, side]);
            }
        }
        if root.item == GROUP {
            self.holes_in(
                self.root,
                frame.room,
                frame.stages_along(root.axis.into()),
                frame,
                holes,
            );
        }
        4 * self.nodes.len() as u64
    }

    fn insert(&mut self, hole: Hole, item: u32, size: Size) {
        let [id, side] = hole.place;
        let leaf = self.add(item, size, 0);
        if id == NONE {
            return self.link(leaf, NONE);
        }
        let node = *self.node(id);
        let mut group = id;
        if node.item != GROUP || u16::from(node.axis) != side {
            let (part, axis) = if side == OVER_RUN {
                (self.split_run(id), self.node(node.parent).axis ^ 1)
            } else {
                self.unlink(id);
                (id, side as u8)
            };
            group = self.add(GROUP, [0; 2], axis);
            self.link(part, group);
            self.link(group, node.parent);
        }
        self.link(leaf, group);
        self.refresh(group);
    }

    fn remove_some(&mut self, random: &mut Random, removed: &mut impl FnMut(u32)) {
        let id = loop {
            let id = random.below(self.nodes.len()) as u16;
            let item = self.node(id).item;
            if item < UNUSED || (item == GROUP && id != self.root) {
                break id;
            }
        };
        let mut parent = self.unlink(id);
        self.discard(id, removed);
        if parent != NONE && self.node(self.node(parent).first).next == NONE {
            let (group, only) = (parent, self.node(parent).first);
            parent = self.unlink(group);
            self.release(group);
            self.adopt(only, parent);
        }
        self.refresh(parent);
    }

    fn clear(&mut self, removed: &mut impl FnMut(u32)) {
        self.nodes.drain(..).filter(|node| node.item < UNUSED).for_each(|node| removed(node.item));
        (self.root, self.unused) = (NONE, NONE);
    }

    fn extent(&self) -> Size {
        self.nodes.get(usize::from(self.root)).map_or([0; 2], |root| root.size)
    }

    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        if self.root != NONE {
            self.write(self.root, [0; 2], &mut pieces);
        }
        pieces
    }
}
