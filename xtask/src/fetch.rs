//! `cargo xtask fetch`: the public instances, from their sources into a folder that git ignores.
//!
//! A file is recognised by its checksum, so a source may rename its files and archives freely.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};

use crate::benchmarks::{self, ListedFile};

/// The flags of `cargo xtask fetch`.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// Where the instances go [default: benchmarks/ at the top of the repository]
    #[arg(long, value_name = "FOLDER")]
    into: Option<PathBuf>,
    /// The repository of the 1D instances
    #[arg(long, value_name = "URL", default_value = "https://github.com/mdelorme2/BPPLIB")]
    bpplib: String,
    /// The repository of the 2D instances
    #[arg(long, value_name = "URL", default_value = "https://github.com/fontanf/packingsolver")]
    packingsolver: String,
}

/// Some folders of a git repository, which hold instances or RAR archives of them.
#[derive(Debug, Clone, Copy)]
pub struct Source<'a> {
    /// What `git clone` is given.
    pub repository: &'a str,
    /// The folders to check out.
    pub folders: &'a [&'a str],
}

/// Runs the command.
pub fn run(args: &Args) -> Result<()> {
    let sources = [
        Source { repository: &args.bpplib, folders: &["Instances/Benchmarks"] },
        Source {
            repository: &args.packingsolver,
            folders: &["data/rectangle_raw/berkey1987", "data/rectangle_raw/martello1998"],
        },
    ];
    let files = benchmarks::listed_files()?;
    let target = args.into.clone().unwrap_or_else(benchmarks::default_folder);
    fetch(&sources, &files, &target)?;
    println!("All {} files in {} match their checksums.", files.len(), target.display());
    Ok(())
}

/// Brings the `files` that `target` lacks or holds damaged. Unless all are found, it writes none.
pub fn fetch(sources: &[Source], files: &[ListedFile], target: &Path) -> Result<()> {
    let is_intact =
        |file: &ListedFile| checksum(&target.join(&file.path)).is_ok_and(|sum| sum == file.sha256);
    let wanted: Vec<&ListedFile> = files.iter().filter(|file| !is_intact(file)).collect();
    if wanted.is_empty() {
        return Ok(());
    }
    let scratch = tempfile::tempdir()?;
    for (number, source) in sources.iter().enumerate() {
        source.download(&scratch.path().join(number.to_string()))?;
    }
    let by_checksum =
        files_under(scratch.path())?.into_iter().map(|path| Ok((checksum(&path)?, path)));
    let found: HashMap<String, PathBuf> = by_checksum.collect::<Result<_>>()?;
    let missing: Vec<_> = wanted.iter().filter(|file| !found.contains_key(&file.sha256)).collect();
    if let Some(first) = missing.first() {
        bail!(
            "no source has a file with the checksum of {} ({} missing in all)",
            first.path,
            missing.len()
        );
    }
    for file in wanted {
        let path = target.join(&file.path);
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        let copied = folder.and_then(|()| fs::write(&path, fs::read(&found[&file.sha256])?));
        copied.with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

impl Source<'_> {
    /// Checks the folders out into `clone`, and unpacks each archive beside itself.
    fn download(&self, clone: &Path) -> Result<()> {
        eprintln!("Fetching {}", self.repository);
        let flags = ["--quiet", "--depth=1", "--filter=blob:none", "--sparse"];
        // Converted line ends would change the checksums.
        let unconverted = ["--config", "core.autocrlf=false", "--"];
        execute(
            Command::new("git")
                .arg("clone")
                .args(flags)
                .args(unconverted)
                .arg(self.repository)
                .arg(clone),
        )?;
        execute(
            Command::new("git")
                .current_dir(clone)
                .args(["sparse-checkout", "set"])
                .args(self.folders),
        )?;
        for archive in files_under(clone)? {
            if archive.extension().is_some_and(|extension| extension == "rar") {
                let folder = archive.with_extension("unpacked");
                execute(
                    Command::new("unar")
                        .args(["-quiet", "-output-directory"])
                        .args([folder, archive]),
                )?;
            }
        }
        Ok(())
    }
}

fn execute(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status =
        command.status().with_context(|| format!("cannot run `{program}`; is it installed?"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// The regular files in `folder` and below, without git's own.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            files.push(entry.path());
        } else if entry.file_type()?.is_dir() && entry.file_name() != ".git" {
            files.extend(files_under(&entry.path())?);
        }
    }
    Ok(files)
}

fn checksum(path: &Path) -> Result<String> {
    Ok(format!("{:x}", Sha256::digest(fs::read(path)?)))
}
