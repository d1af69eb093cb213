//! Makes a long text on several threads, while the caller's thread writes what is ready.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

const MAX_THREADS: usize = 4;
/// The buffers that go to and fro between a thread and the writer.
const BUFFERS: usize = 3;

/// Writes the `count` texts that `make` appends to a buffer, in the order of their numbers.
pub(super) fn write_batches(
    out: &mut impl Write,
    count: usize,
    make: impl Fn(usize, &mut Vec<u8>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    let make = &|number: usize, mut buffer: Vec<u8>| {
        buffer.clear();
        make(number, &mut buffer).map(|()| buffer)
    };
    thread::scope(|scope| {
        let lane = |first: usize| -> (SyncSender<Vec<u8>>, Receiver<io::Result<Vec<u8>>>) {
            let ((recycle, spare), (deliver, ready)) =
                (mpsc::sync_channel(BUFFERS), mpsc::sync_channel(BUFFERS));
            let buffers = std::iter::repeat_n(Vec::new(), BUFFERS).chain(spare);
            let mut work = (first..count).step_by(threads).zip(buffers);
            let run = move || work.try_for_each(|(number, it)| deliver.send(make(number, it)).ok());
            // Where no thread starts, its lane is closed, and the writer does the work.
            drop(thread::Builder::new().spawn_scoped(scope, run));
            (recycle, ready)
        };
        let lanes: Vec<_> = (0..threads).map(lane).collect();
        for (number, (recycle, ready)) in (0..count).zip(lanes.iter().cycle()) {
            let buffer = ready.recv().unwrap_or_else(|_| make(number, Vec::new()))?;
            out.write_all(&buffer)?;
            drop(recycle.send(buffer));
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_come_in_order_and_a_full_disk_ends_the_threads() {
        let make = |number: usize, buffer: &mut Vec<u8>| write!(buffer, "{number},");
        for count in [0, 1, 7, 500] {
            let mut text = Vec::new();
            write_batches(&mut text, count, make).unwrap();
            let expected: String = (0..count).map(|number| format!("{number},")).collect();
            assert_eq!(text, expected.as_bytes());
        }
        let error = write_batches(&mut &mut [0; 40][..], 500, make).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}
