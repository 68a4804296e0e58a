//! Compiles the library to WebAssembly and generates its bindings.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{Run, announce, is_newer, node_tool, root};
use crate::toolchain::{TARGET, Toolchain};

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

pub fn build(options: Build) -> Result<()> {
    let binary = package().join("lqsplit_bg.wasm");
    if options.no_wasm {
        ensure!(binary.exists(), "target/pkg/ is empty. Run `cargo xtask wasm` first.");
        return Ok(());
    }
    let compiled = compile(if options.quick { "wasm-quick" } else { "wasm" })?;

    let stamp = package().join("built-from.txt");
    let recipe = format!("{}, names: {}\n", compiled.display(), options.names);
    if is_newer(&stamp, &compiled) && fs::read_to_string(&stamp)? == recipe {
        return Ok(());
    }
    if package().exists() {
        fs::remove_dir_all(package())?;
    }
    bind(&compiled, options.quick || options.names)?;
    if !options.quick {
        optimise(&binary, options.names)?;
    }
    Ok(fs::write(stamp, recipe)?)
}

fn compile(profile: &str) -> Result<PathBuf> {
    let toolchain = Toolchain::find()?;
    announce("Compiling to WebAssembly");
    // Asking for the cdylib here, not in Cargo.toml, spares native builds a link and allows LTO.
    toolchain.cargo("rustc")?.args(["--profile", profile, "--crate-type", "cdylib"]).run()?;
    Ok(toolchain.target_directory().join(TARGET).join(profile).join("lqsplit.wasm"))
}

fn bind(compiled: &Path, keep_names: bool) -> Result<()> {
    Bindgen::new()
        .input_path(compiled)
        .web(true)?
        .typescript(true)
        // The page, the single file and the package each find the binary in their own way.
        .omit_default_module_path(true)
        .remove_name_section(!keep_names)
        .remove_producers_section(true)
        .generate(package())
}

fn optimise(binary: &Path, keep_names: bool) -> Result<()> {
    let mut wasm_opt = node_tool("wasm-opt")?;
    announce("Optimising with wasm-opt");
    wasm_opt
        .arg(binary)
        .arg("-O3")
        .args(FEATURES.map(|feature| format!("--enable-{feature}")))
        .args(keep_names.then_some("--debuginfo"))
        .arg("--output")
        .arg(binary)
        .run()
}
