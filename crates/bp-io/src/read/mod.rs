//! Files in.

mod benchmark;
mod decode;

use std::io::Read;
use std::path::Path;

use crate::job::build_jobs;
use crate::{Job, JobOptions, ReadError};

/// A kind of input file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// BPPLIB: the item count, the capacity, and one size a line.
    Bpp,
    /// BPPLIB: the count of sizes, the capacity, and a size and a quantity a line.
    Csp,
    /// OR-Library's files of several instances.
    OrLibrary,
    /// The `.2bp` files of the ten classes of rectangles.
    TwoBp,
}

/// What a column of a part list means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {}

/// Reads every job of the file at `path`. The format is detected from the content.
pub fn read_file(path: impl AsRef<Path>, options: &JobOptions) -> Result<Vec<Job>, ReadError> {
    let name = path.as_ref().to_string_lossy();
    let jobs = decode::load(path.as_ref()).and_then(|bytes| jobs(bytes, &name, options));
    jobs.map_err(|error| error.in_file(&name))
}

/// Reads every job of a stream. Errors speak of it as `name`, whose stem also names the job.
pub fn read(stream: impl Read, name: &str, options: &JobOptions) -> Result<Vec<Job>, ReadError> {
    let jobs = decode::load_stream(stream, 0).and_then(|bytes| jobs(bytes, name, options));
    jobs.map_err(|error| error.in_file(name))
}

fn jobs(bytes: Vec<u8>, name: &str, options: &JobOptions) -> Result<Vec<Job>, ReadError> {
    let stem = Path::new(name).file_stem().map_or(name.into(), |stem| stem.to_string_lossy());
    let (text, _) = decode::decode(bytes)?;
    let format = benchmark::detect(&text).ok_or(ReadError::new("the format is unknown"))?;
    let drafts = benchmark::read(&text, &stem, format)?;
    drop(text);
    build_jobs(drafts, options)
}
