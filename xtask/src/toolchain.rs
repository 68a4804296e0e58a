//! Finds a Rust toolchain that can compile to WebAssembly.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::setup;
use crate::shell::{Run, announce, command, root};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// Relaxed SIMD stays off: its results differ between processors.
const FLAGS: &str = "-Ctarget-feature=+simd128";

const DEBIAN_PACKAGES: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];

pub enum Toolchain {
    /// The Rust on PATH, which has the standard library for WebAssembly.
    Default,
    /// Debian's Rust, which compiles that library from source.
    Debian,
}

impl Toolchain {
    /// Prefers rustup's target, and adds it if it can. `LQSPLIT_TOOLCHAIN=debian` asks for the fallback.
    pub fn find() -> Result<Self> {
        let wants_debian = env::var_os("LQSPLIT_TOOLCHAIN").is_some_and(|name| name == "debian");
        // Once the fallback has built here, asking rustup on every build would only repeat its refusal.
        let was_refused = Self::Debian.target_directory().exists();
        if !wants_debian && (has_target() || (!was_refused && add_target())) {
            return Ok(Self::Default);
        }
        ensure!(
            setup::is_debian(),
            "Rust's {TARGET} target is missing. Run this, then try again:\n\n    rustup target add {TARGET}"
        );
        setup::debian_packages(&DEBIAN_PACKAGES, "to compile to WebAssembly without rustup's target")?;
        Ok(Self::Debian)
    }

    pub fn target_directory(&self) -> PathBuf {
        root().join(match self {
            Self::Default => "target/wasm",
            Self::Debian => "target/wasm-debian",
        })
    }

    /// `cargo SUBCOMMAND` on the library and its bindings, for WebAssembly.
    pub fn cargo(&self, subcommand: &str) -> Result<Command> {
        let mut cargo = match self {
            Self::Default => {
                let mut cargo = command("cargo");
                cargo.arg(subcommand);
                cargo
            }
            Self::Debian => debian_cargo(subcommand)?,
        };
        cargo.args(["--lib", "--features", "web", "--target", TARGET]);
        cargo.arg("--target-dir").arg(self.target_directory());
        // This form overrides RUSTFLAGS, which may hold flags meant for the host.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", FLAGS);
        Ok(cargo)
    }
}

fn has_target() -> bool {
    let folder = command("rustc").args(["--print", "target-libdir", "--target", TARGET]).answer();
    folder.is_some_and(|folder| Path::new(&folder).exists())
}

fn add_target() -> bool {
    announce(&format!("Installing rustup's {TARGET} target"));
    let added = command("rustup").args(["target", "add", TARGET]).answer().is_some() && has_target();
    if !added {
        announce("rustup could not add the target");
    }
    added
}

fn debian_cargo(subcommand: &str) -> Result<Command> {
    let mut cargo = if subcommand == "clippy" {
        setup::debian_packages(&["rust-web-clippy"], "to lint the WebAssembly build")?;
        // `cargo clippy` would look in ~/.cargo/bin first, and find rustup's.
        command("/usr/bin/cargo-clippy")
    } else {
        command("/usr/bin/cargo")
    };
    // The outer `cargo xtask` points these at its own toolchain.
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("RUSTUP_") || name == "LD_LIBRARY_PATH") {
            cargo.env_remove(name);
        }
    }
    cargo
        .args([subcommand, "-Zbuild-std=std,panic_abort"])
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO", "/usr/bin/cargo")
        .env("RUSTC", "/usr/bin/rustc")
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker()?);
    Ok(cargo)
}

/// Debian's Rust has no linker for WebAssembly; every rustup toolchain has one.
fn linker() -> Result<PathBuf> {
    let libraries = command("rustc").args(["--print", "target-libdir"]).answer();
    let linker = libraries.map(|folder| Path::new(&folder).with_file_name("bin").join("rust-lld"));
    linker.filter(|path| path.exists()).context("the Rust on PATH has no rust-lld. Install Rust with rustup.")
}
