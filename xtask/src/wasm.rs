//! Compiles the library to WebAssembly and generates its bindings.

use std::fs;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::thread::{self, ScopedJoinHandle};

use anyhow::{Result, ensure};
use clap::Args;
use wasm_bindgen_cli_support::Bindgen;

use crate::setup;
use crate::shell::{Run, announce, is_newer, node_tool, root};
use crate::toolchain::{TARGET, Toolchain};

const BINDINGS: &str = "lqsplit.js";
const BINARY: &str = "lqsplit_bg.wasm";
const SMALL_BINARY: &str = "lqsplit_small.wasm";
const SAME_TYPES: &str = "export * from './lqsplit.js';\nexport { default } from './lqsplit.js';\n";

/// One way to build the binary.
#[derive(Debug)]
struct Flavour {
    /// Of Cargo.toml.
    profile: &'static str,
    rustc: &'static [&'static str],
    /// The exports to remove, by a part of their names.
    without: &'static [&'static str],
    wasm_opt: &'static [&'static str],
}

/// Has src/linalg/ use explicit SIMD and inline its small kernels, which the first download cannot afford.
pub const FOR_SPEED: [&str; 2] = ["--cfg", "fast_binary"];

const FAST: Flavour = Flavour {
    profile: "wasm",
    rustc: &FOR_SPEED,
    without: &[],
    // A browser optimises hot functions whole, so folding cold ones into them only delays it.
    wasm_opt: &["-O3", "--one-caller-inline-max-function-size=20"],
};
const SMALL: Flavour = Flavour {
    profile: "wasm-small",
    rustc: &[],
    // The jobs of the teaching views, which wait for the fast binary, and the solves that only it is asked for.
    without: &[
        "teachplayer_",
        "teachreference_",
        "teachConjecture",
        "teachShot",
        "solveWithin",
        "solveInRows",
    ],
    // Copies of one generic function compress better side by side.
    wasm_opt: &["-Os", "--one-caller-inline-max-function-size=1000", "--reorder-functions-by-name"],
};
const QUICK: Flavour = Flavour { profile: "wasm-quick", rustc: &[], without: &[], wasm_opt: &[] };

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

/// Writes the bindings and two binaries: the fast one, and the small one that gets the page to its first plot.
pub fn build(options: Build) -> Result<()> {
    let small = package().join(SMALL_BINARY);
    if options.no_wasm {
        ensure!(small.exists(), "target/pkg/ is not built. Run `cargo xtask wasm` first.");
        return Ok(());
    }
    let toolchain = &Toolchain::find()?;
    announce("Compiling to WebAssembly");
    let flavours: &[Flavour] = if options.quick { &[QUICK] } else { &[FAST, SMALL] };
    if !options.quick {
        // Both threads need wasm-opt, and must not install it at once.
        setup::npm_packages()?;
    }
    let folders = thread::scope(|scope| {
        let start = |flavour| scope.spawn(move || make(toolchain, flavour, options.names));
        let threads: Vec<_> = flavours.iter().map(start).collect();
        let finish = |thread: ScopedJoinHandle<_>| thread.join().unwrap_or_else(|panic| resume_unwind(panic));
        threads.into_iter().map(finish).collect::<Result<Vec<PathBuf>>>()
    })?;

    fs::create_dir_all(package())?;
    for name in [BINARY, BINDINGS, "lqsplit.d.ts"] {
        fs::copy(folders[0].join(name), package().join(name))?;
    }
    // Bindings serve one instance, and the page's main thread has one of each binary.
    fs::copy(folders[0].join(BINDINGS), package().join("lqsplit_again.js"))?;
    fs::write(package().join("lqsplit_again.d.ts"), SAME_TYPES)?;
    let mut small_folder = &folders[folders.len() - 1];
    if fs::read(small_folder.join(BINDINGS))? != fs::read(folders[0].join(BINDINGS))? {
        eprintln!(
            "warning: the two binaries need different bindings, so the page will start on the large one"
        );
        small_folder = &folders[0];
    }
    fs::copy(small_folder.join(BINARY), small)?;
    Ok(())
}

/// Gives the folder with one flavour's binary and bindings.
fn make(toolchain: &Toolchain, flavour: &Flavour, keep_names: bool) -> Result<PathBuf> {
    // Asking for the cdylib here, not in Cargo.toml, spares native builds a link and allows LTO.
    toolchain
        .cargo("rustc")?
        .args(["--profile", flavour.profile, "--crate-type", "cdylib", "--"])
        .args(flavour.rustc)
        .run()?;
    let products = toolchain.target_directory().join(TARGET).join(flavour.profile);
    let (compiled, folder) = (products.join("lqsplit.wasm"), products.join("pkg"));

    let (stamp, recipe) = (folder.join("recipe.txt"), format!("{flavour:?}, names: {keep_names}"));
    if is_newer(&stamp, &compiled) && fs::read_to_string(&stamp)? == recipe {
        return Ok(folder);
    }
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    bind(&compiled, &folder, flavour.without)?;
    if !flavour.wasm_opt.is_empty() {
        optimise(&folder.join(BINARY), flavour.wasm_opt, keep_names)?;
    }
    fs::write(stamp, recipe)?;
    Ok(folder)
}

fn bind(compiled: &Path, folder: &Path, without: &[&str]) -> Result<()> {
    let mut output = Bindgen::new()
        .input_path(compiled)
        .web(true)?
        .typescript(true)
        // The page, the single file and the package each find the binary in their own way.
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .generate_output()?;
    for part in without {
        let exports = &mut output.wasm_mut().exports;
        let found: Vec<_> =
            exports.iter().filter(|export| export.name.contains(part)).map(|export| export.id()).collect();
        ensure!(!found.is_empty(), "no export's name contains `{part}`");
        found.into_iter().for_each(|id| exports.delete(id));
    }
    for function in output.wasm_mut().funcs.iter_mut() {
        if function.name.as_deref().is_some_and(|name| PANICS.iter().any(|part| name.contains(part))) {
            let mut body = function.kind.unwrap_local_mut().builder_mut().func_body();
            body.instrs_mut().clear();
            body.unreachable();
        }
    }
    output.emit(folder)
}

fn optimise(binary: &Path, passes: &[&str], keep_names: bool) -> Result<()> {
    announce(&format!("Optimising with wasm-opt {}", passes.join(" ")));
    node_tool("wasm-opt")?
        .arg(binary)
        .args(passes)
        .args(FEATURES.map(|feature| format!("--enable-{feature}")))
        .arg(if keep_names { "--debuginfo" } else { "--strip-debug" })
        .arg("--output")
        .arg(binary)
        .run()
}
