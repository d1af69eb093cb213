//! Joins the WebAssembly, the scripts and the styles into one HTML file.
//!
//! `cargo xtask web` runs it in `crates/bp-web`, as `bp-web-bundler MODULE.wasm PAGE.html`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use libdeflater::{CompressionLvl, Compressor};
use sha2::{Digest, Sha256};
use wasm_bindgen_cli_support::Bindgen;

/// Where the page's TypeScript imports the bindings from.
const BINDINGS: &str = "generated";

fn main() -> Result<()> {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [module, page] = &paths[..] else { bail!("give the WebAssembly module and the page") };
    let engine = packed_engine(module)?;
    let script = esbuild("page/main.ts")?;
    let parts = [
        ("{{script-hash}}", BASE64_STANDARD.encode(Sha256::digest(&script))),
        ("/*{{style}}*/", esbuild("page/style/main.css")?),
        ("{{worker}}", esbuild("page/engine/worker.ts")?),
        ("{{script}}", script),
        ("{{engine}}", engine),
    ];
    let mut html = fs::read_to_string("page/index.html")?;
    for (mark, part) in parts {
        ensure!(html.matches(mark).count() == 1, "index.html must hold {mark} once");
        html = html.replace(mark, &part);
    }
    fs::write(page, html).with_context(|| format!("cannot write {}", page.display()))
}

/// Writes the bindings, and returns the module that goes with them, compressed and as text.
fn packed_engine(module: &Path) -> Result<String> {
    let (packed, stamp) = (format!("{BINDINGS}/engine.txt"), format!("{BINDINGS}/source.txt"));
    let metadata = fs::metadata(module)?;
    let source = format!("{} {:?}", module.display(), metadata.modified()?);
    if fs::read_to_string(&stamp).is_ok_and(|known| known == source) {
        return Ok(fs::read_to_string(packed)?);
    }
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true).omit_default_module_path(true);
    bindgen.remove_name_section(true).remove_producers_section(true).generate(BINDINGS)?;
    let engine = base91(&gzip(&fs::read(format!("{BINDINGS}/bp_web_bg.wasm"))?)?);
    fs::write(packed, &engine)?;
    fs::write(stamp, source)?;
    Ok(engine)
}

/// libdeflate's best level is some per cent smaller than zlib's.
fn gzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut compressor = Compressor::new(CompressionLvl::best());
    let mut packed = vec![0; compressor.gzip_compress_bound(bytes.len())];
    let length = compressor.gzip_compress(bytes, &mut packed)?;
    packed.truncate(length);
    Ok(packed)
}

/// Thirteen bits in two digits, lowest first, which is 8% shorter than Base64. The digits run from
/// `!` and skip `<`, which could end the element. `page/engine/client.ts` reads them.
fn base91(bytes: &[u8]) -> String {
    let digit = |value: u32| char::from(b'!' + value as u8 + u8::from(value >= 27));
    let (mut text, mut bits, mut held) = (String::new(), 0, 0);
    for &byte in bytes {
        (bits, held) = (bits | u32::from(byte) << held, held + 8);
        if held >= 13 {
            text.extend([(bits & 8191) % 91, (bits & 8191) / 91].map(digit));
            (bits, held) = (bits >> 13, held - 13);
        }
    }
    // A last single digit stands for at most six bits, so that the padding makes no byte.
    text.extend(
        [bits % 91, bits / 91].map(digit).into_iter().take(usize::div_ceil(held, 6).min(2)),
    );
    text
}

/// One entry point with all that it imports. esbuild escapes what would end an inline element.
fn esbuild(entry: &str) -> Result<String> {
    let output = Command::new(if cfg!(windows) { "npx.cmd" } else { "npx" })
        .args(["--no", "--", "esbuild", entry, "--bundle", "--minify", "--log-level=warning"])
        .args(["--loader:.csv=text", "--target=chrome111,firefox115,safari16.4"])
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run npx; install Node.js")?;
    ensure!(output.status.success(), "esbuild failed on {entry}");
    Ok(String::from_utf8(output.stdout)?)
}
