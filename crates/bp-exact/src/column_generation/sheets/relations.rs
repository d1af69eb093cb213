//! Searches for a free layout of a few pieces by deciding, pair by pair, which lies before which.
//!
//! This is the constraint search of Pisinger and Sigurd (2007), with a limit on its nodes.

pub(super) type Size = [u32; 2];

pub(super) const MAX_PIECES: usize = 12;

/// Whether some pieces can share a sheet, and if so, how.
#[derive(Clone)]
pub(crate) enum Fit<T> {
    Yes(T),
    No,
    Unknown,
}

/// The position and the size of each piece, if a search of `most_nodes` finds a layout.
pub(crate) fn free_layout(
    ways: &[&[Size]],
    room: Size,
    most_nodes: usize,
    steps: &mut usize,
) -> Fit<Vec<(Size, Size)>> {
    if ways.len() > MAX_PIECES {
        return Fit::Unknown;
    }
    let mut search =
        Search { room, sizes: Vec::with_capacity(ways.len()), nodes: 0, most_nodes, layout: None };
    let may_fit = search.orient(ways);
    *steps += 8 * search.nodes * ways.len() * ways.len();
    search.layout.map_or(if may_fit { Fit::Unknown } else { Fit::No }, Fit::Yes)
}

struct Search {
    room: Size,
    sizes: Vec<Size>,
    nodes: usize,
    most_nodes: usize,
    layout: Option<Vec<(Size, Size)>>,
}

/// The relations decided so far, along each axis.
#[derive(Clone, Copy, Default)]
struct Order {
    /// For each piece, the set of those that lie directly beyond it.
    beyond: [[u16; MAX_PIECES]; 2],
    /// The least room that each piece must have before it, and after it.
    head: [[u32; MAX_PIECES]; 2],
    tail: [[u32; MAX_PIECES]; 2],
}

impl Search {
    fn orient(&mut self, ways: &[&[Size]]) -> bool {
        let Some((first, others)) = ways.split_first() else {
            return self.separate(&Order::default());
        };
        first.iter().any(|&size| {
            self.sizes.push(size);
            self.nodes += usize::from(first.len() > 1);
            let found = self.nodes > self.most_nodes
                || (self.stacks(0) && self.stacks(1) && self.orient(others));
            self.sizes.pop();
            found
        })
    }

    /// Pieces that are too long to lie side by side along `axis` must stack across it.
    fn stacks(&self, axis: usize) -> bool {
        let (length, thickness) = (self.room[axis], u64::from(self.room[axis ^ 1]));
        let long = |size: &Size| 2 * size[axis] > length;
        let stack = |beside: u32| -> u64 {
            let members =
                self.sizes.iter().filter(|size| long(size) && size[axis] + beside > length);
            members.map(|size| u64::from(size[axis ^ 1])).sum()
        };
        let mut short = self.sizes.iter().filter(|size| !long(size));
        stack(length) <= thickness
            && short.all(|size| stack(size[axis]) + u64::from(size[axis ^ 1]) <= thickness)
    }

    /// The room to spare if `first` lies before `second` along `axis`.
    fn slack(&self, order: &Order, (axis, first, second): (usize, usize, usize)) -> i64 {
        let before = order.head[axis][first] + self.sizes[first][axis];
        let after = self.sizes[second][axis] + order.tail[axis][second];
        i64::from(self.room[axis]) - i64::from(before) - i64::from(after)
    }

    /// With every piece as near the origin as `order` lets it, parts the overlapping pair that
    /// has the fewest ways to be parted.
    fn separate(&mut self, order: &Order) -> bool {
        self.nodes += 1;
        let ways = |a: usize, b: usize| [(0, a, b), (1, a, b), (0, b, a), (1, b, a)];
        let mut hardest = None;
        for (a, b) in (0..self.sizes.len()).flat_map(|a| (0..a).map(move |b| (b, a))) {
            let apart = |&(axis, first, second): &(usize, usize, usize)| {
                order.head[axis][first] + self.sizes[first][axis] <= order.head[axis][second]
            };
            if !ways(a, b).iter().any(apart) {
                let open =
                    ways(a, b).into_iter().filter(|&way| self.slack(order, way) >= 0).count();
                hardest = hardest.into_iter().chain([(open, a, b)]).min();
            }
        }
        if hardest.is_none() {
            let corners = order.head[0].into_iter().zip(order.head[1]).map(Size::from);
            self.layout = Some(corners.zip(self.sizes.iter().copied()).collect());
        }
        let Some((_, a, b)) = hardest.filter(|_| self.nodes <= self.most_nodes) else {
            return true;
        };
        // A layout's mirror images are layouts too, so an axis's first relation has one direction.
        ways(a, b).into_iter().any(|way @ (axis, first, _)| {
            let mirrored = first == b && order.beyond[axis] == [0; MAX_PIECES];
            !mirrored && self.slack(order, way) >= 0 && self.separate(&self.with(*order, way))
        })
    }

    /// The two overlap, so neither lies beyond the other yet, and no cycle can arise.
    fn with(&self, mut order: Order, (axis, first, second): (usize, usize, usize)) -> Order {
        order.beyond[axis][first] |= 1 << second;
        let (head, tail) = (&mut order.head[axis], &mut order.tail[axis]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (a, size) in self.sizes.iter().enumerate() {
                let mut beyond = order.beyond[axis][a];
                while beyond != 0 {
                    let b = beyond.trailing_zeros() as usize;
                    beyond &= beyond - 1;
                    let (start, rest) = (head[a] + size[axis], tail[b] + self.sizes[b][axis]);
                    changed |= start > head[b] || rest > tail[a];
                    (head[b], tail[a]) = (head[b].max(start), tail[a].max(rest));
                }
            }
        }
        order
    }
}
