//! `fetch` against a local repository that each test makes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use sha2::{Digest, Sha256};
use tempfile::TempDir;
use xtask::benchmarks::ListedFile;
use xtask::fetch::{Source, fetch};

const INSTANCE: &str = "2\r\n10\r\n6\r\n4\r\n";

/// A repository with one file in its folder `data`, and a folder to fetch into.
struct Mirror(TempDir);

impl Mirror {
    fn new(name: &str, contents: &[u8]) -> Self {
        let mirror = Self(tempfile::tempdir().unwrap());
        fs::create_dir_all(mirror.repository().join("data")).unwrap();
        fs::write(mirror.repository().join("data").join(name), contents).unwrap();
        let settings =
            ["user.name=test", "user.email=", "core.autocrlf=false", "commit.gpgsign=false"];
        let allow_filter = ["config", "uploadpack.allowFilter", "true"];
        for command in [&["init"][..], &allow_filter, &["add", "."], &["commit", "-m", "Add data"]]
        {
            let mut git = Command::new("git");
            git.current_dir(mirror.repository())
                .args(settings.iter().flat_map(|each| ["-c", each]));
            assert!(git.args(command).output().unwrap().status.success(), "{git:?}");
        }
        mirror
    }

    fn repository(&self) -> PathBuf {
        self.0.path().join("repository")
    }

    fn target(&self) -> PathBuf {
        self.0.path().join("benchmarks")
    }

    /// Fetches files, each given as its path and the contents that it should have.
    fn fetch(&self, files: &[(&str, &str)]) -> anyhow::Result<()> {
        let listed = files.iter().map(|&(path, contents)| {
            let sha256 = format!("{:x}", Sha256::digest(contents));
            ListedFile { path: path.into(), sha256, lower: None, upper: None }
        });
        let repository = format!("file://{}", self.repository().display());
        let source = Source { repository: &repository, folders: &["data"] };
        fetch(&[source], &listed.collect::<Vec<_>>(), &self.target())
    }
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn a_file_arrives_unchanged_is_repaired_and_is_not_fetched_twice() {
    let mirror = Mirror::new("any name.txt", INSTANCE.as_bytes());
    let (files, path) = ([("1d/set/a.txt", INSTANCE)], mirror.target().join("1d/set/a.txt"));
    mirror.fetch(&files).unwrap();
    assert_eq!(read(&path), INSTANCE);

    fs::write(&path, "damaged").unwrap();
    mirror.fetch(&files).unwrap();
    assert_eq!(read(&path), INSTANCE);

    fs::rename(mirror.repository(), mirror.0.path().join("gone")).unwrap();
    mirror.fetch(&files).unwrap();
}

#[test]
fn one_wrong_checksum_is_named_and_nothing_is_written() {
    let mirror = Mirror::new("a.txt", INSTANCE.as_bytes());
    let error = mirror.fetch(&[("1d/set/a.txt", INSTANCE), ("1d/set/b.txt", "other")]).unwrap_err();
    assert!(error.to_string().contains("checksum of 1d/set/b.txt"), "{error}");
    assert!(!mirror.target().exists());
}

#[test]
fn archives_are_unpacked() {
    if Command::new("unar").arg("-version").output().is_err() {
        return crate::skip("unpacking an archive", "`unar` is not installed");
    }
    let mirror = Mirror::new("3_Wäscher set.rar", &rar("Set\\a.txt", INSTANCE.as_bytes()));
    mirror.fetch(&[("1d/set/a.txt", INSTANCE)]).unwrap();
    assert_eq!(read(&mirror.target().join("1d/set/a.txt")), INSTANCE);
}

/// A RAR 4 archive that stores one file without compression.
fn rar(name: &str, contents: &[u8]) -> Vec<u8> {
    let block = |kind: u8, flags: u16, fields: &[u8]| {
        let length = 7 + fields.len() as u16;
        let block = [&[kind][..], &flags.to_le_bytes(), &length.to_le_bytes(), fields].concat();
        [&crc32(&block).to_le_bytes()[..2], &block].concat()
    };
    let size = (contents.len() as u32).to_le_bytes();
    let (system, time, version_and_method, attributes) =
        ([0], [0, 0, 0x21, 0], [20, 0x30], [0x20, 0, 0, 0]);
    let file: [&[u8]; 9] = [
        &size,
        &size,
        &system,
        &crc32(contents).to_le_bytes(),
        &time,
        &version_and_method,
        &(name.len() as u16).to_le_bytes(),
        &attributes,
        name.as_bytes(),
    ];
    [
        &b"Rar!\x1a\x07\0"[..],
        &block(0x73, 0, &[0; 6]),
        &block(0x74, 0x8000, &file.concat()),
        contents,
    ]
    .concat()
}

fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xedb8_8320);
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}
