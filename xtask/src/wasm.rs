//! Compiles the library to WebAssembly and generates its bindings.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use lzma_rust2::{CheckType, XzOptions, XzWriter};
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{Run, announce, is_newer, node_tool, root};
use crate::toolchain::{TARGET, Toolchain};

const BINARY: &str = "lqsplit_bg.wasm";

/// Only what is small and marked for it is inlined, only loops of known length are unrolled, and none is copied for each branch in it.
/// That takes an eighth off the size, and about a twentieth off the speed.
const CODE_FLAGS: [&str; 6] = [
    "-Cllvm-args=-inline-threshold=25",
    "-Cllvm-args=-locally-hot-callsite-threshold=25",
    "-Cllvm-args=-unroll-runtime=false",
    "-Cllvm-args=-unroll-allow-partial=false",
    "-Cllvm-args=-unswitch-threshold=0",
    "-Cllvm-args=-inlinehint-threshold=130",
];

/// A browser optimises hot functions whole, so folding cold ones into them only delays it. Functions that are alike
/// compress better side by side.
const PASSES: [&str; 3] = ["-O3", "--one-caller-inline-max-function-size=20", "--reorder-functions-by-name"];

/// What rustc's target enables, and SIMD. wasm-opt may use these and no others.
const FEATURES: [&str; 7] = [
    "simd",
    "bulk-memory",
    "multivalue",
    "mutable-globals",
    "nontrapping-float-to-int",
    "reference-types",
    "sign-ext",
];

/// The functions that word a panic. Nothing prints their words in WebAssembly, where a panic is a trap. Trapping at
/// once lets wasm-opt drop them and their arguments at thousands of calls.
const PANICS: [&str; 7] = [
    "::panicking::",
    "::slice_index_fail",
    "::slice_error_fail",
    "::len_mismatch_fail",
    "::unwrap_failed",
    "::expect_failed",
    "::cell::panic_already_",
];

#[derive(Args, Clone, Copy, Default)]
pub struct Build {
    /// Compile incrementally and barely optimise: quick to build, several times slower to run
    #[arg(long)]
    quick: bool,
    /// Keep the WebAssembly that is in target/pkg/
    #[arg(long, conflicts_with = "quick")]
    no_wasm: bool,
    /// Keep the names of functions, for profilers
    #[arg(long, conflicts_with_all = ["quick", "no_wasm"])]
    names: bool,
}

/// Where the page's `#wasm` import points.
fn package() -> PathBuf {
    root().join("target/pkg")
}

/// Writes the binary and its bindings.
pub fn build(options: Build) -> Result<()> {
    let binary = package().join(BINARY);
    if options.no_wasm {
        ensure!(binary.exists(), "target/pkg/ is not built. Run `cargo xtask wasm` first.");
        return Ok(());
    }
    let toolchain = Toolchain::find()?;
    announce("Compiling to WebAssembly");
    let profile = if options.quick { "wasm-quick" } else { "wasm" };
    // Asking for the cdylib here, not in Cargo.toml, spares native builds a link and allows LTO.
    toolchain
        .cargo("rustc")?
        .args(["--profile", profile, "--crate-type", "cdylib", "--"])
        .args(CODE_FLAGS)
        .run()?;
    let compiled = toolchain.target_directory().join(TARGET).join(profile).join("lqsplit.wasm");

    let stamp = package().join("recipe.txt");
    let recipe = format!("{}, {PASSES:?}, names: {}", compiled.display(), options.names);
    if is_newer(&stamp, &compiled) && fs::read_to_string(&stamp)? == recipe {
        return Ok(());
    }
    // A build that is interrupted must not look finished.
    if stamp.exists() {
        fs::remove_file(&stamp)?;
    }
    bind(&compiled)?;
    if !options.quick {
        optimise(&binary, options.names)?;
    }
    compress(&binary, if options.quick { 0 } else { 6 })?;
    Ok(fs::write(stamp, recipe)?)
}

/// The page downloads the binary as xz. That is a quarter smaller than gzip, and needs nothing of the host.
fn compress(binary: &Path, effort: u32) -> Result<()> {
    let mut options = XzOptions::with_preset(effort);
    options.set_check_sum_type(CheckType::Crc32);
    let mut writer = XzWriter::new(Vec::new(), options)?;
    writer.write_all(&fs::read(binary)?)?;
    Ok(fs::write(binary.with_extension("wasm.xz"), writer.finish()?)?)
}

fn bind(compiled: &Path) -> Result<()> {
    let mut output = Bindgen::new()
        .input_path(compiled)
        .web(true)?
        .typescript(true)
        // The page, the single file and the package each find the binary in their own way.
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .generate_output()?;
    for function in output.wasm_mut().funcs.iter_mut() {
        if function.name.as_deref().is_some_and(|name| PANICS.iter().any(|part| name.contains(part))) {
            let mut body = function.kind.unwrap_local_mut().builder_mut().func_body();
            body.instrs_mut().clear();
            body.unreachable();
        }
    }
    output.emit(package())
}

fn optimise(binary: &Path, keep_names: bool) -> Result<()> {
    announce("Optimising with wasm-opt");
    node_tool("wasm-opt")?
        .arg(binary)
        .args(PASSES)
        .args(FEATURES.map(|feature| format!("--enable-{feature}")))
        .arg(if keep_names { "--debuginfo" } else { "--strip-debug" })
        .arg("--output")
        .arg(binary)
        .run()
}
