//! The files that a command line names.

use std::fs;
use std::path::{Path, PathBuf};

use crate::outcome::Failure;

/// Replaces each folder by the files in and below it, sorted, without the hidden ones.
pub(crate) fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        if path.is_dir() && !is_stdin(path) {
            collect(path, &mut files)
                .map_err(|error| Failure::new(format!("{}: {error}", path.display())))?;
        } else {
            files.push(path.clone());
        }
        if files.len() == before {
            return Err(Failure::new(format!("{}: the folder holds no files", path.display())));
        }
    }
    Ok(files)
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        // A link to a folder is not followed, since it may lead in a circle.
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), files)?;
        } else if entry.path().is_file() {
            files.push(entry.path());
        }
    }
    Ok(())
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}
