//! Everything that CI runs.

use anyhow::Result;
use clap::ValueEnum;

use crate::shell::{Run, announce, command, node_tool, root};
use crate::toolchain::Toolchain;
use crate::wasm::{self, Build};
use crate::{setup, site};

#[derive(Clone, Copy, ValueEnum)]
pub enum Part {
    /// Formatters, linters and type checkers, for Rust, TypeScript and Python
    Lint,
    /// The Rust tests
    Native,
    /// The Playwright tests, on a fresh dist/
    Browser,
}

/// Runs these parts, or all when none is named.
pub fn run(parts: &[Part]) -> Result<()> {
    crate::chosen_or_all(parts).iter().try_for_each(|part| match part {
        Part::Lint => lint_rust().and_then(|()| lint_typescript()).and_then(|()| lint_python()),
        Part::Native => native(),
        Part::Browser => browser(),
    })
}

fn lint_rust() -> Result<()> {
    setup::rust_linters()?;
    announce("Linting Rust");
    let deny_warnings = ["--", "-D", "warnings"];
    command("cargo").args(["fmt", "--all", "--check"]).run()?;
    let everything = ["--locked", "--workspace", "--all-targets", "--all-features"];
    command("cargo").arg("clippy").args(everything).args(deny_warnings).run()?;
    Toolchain::find()?.cargo("clippy")?.args(["--profile", "wasm"]).args(deny_warnings).run()?;
    command("cargo").args(["doc", "--lib", "--no-deps"]).env("RUSTDOCFLAGS", "-D warnings").run()?;

    // The fuzz targets are a workspace of their own.
    let fuzz = ["--manifest-path", "fuzz/Cargo.toml"];
    command("cargo").args(["fmt", "--check"]).args(fuzz).run()?;
    command("cargo")
        .args(["clippy", "--all-targets", "--target-dir", "target"])
        .args(fuzz)
        .args(deny_warnings)
        // Linting links nothing, so naming any library spares the build of libFuzzer and its C++ compiler.
        .env("CUSTOM_LIBFUZZER_PATH", root().join("target/libunused.a"))
        .run()
}

fn lint_typescript() -> Result<()> {
    // The types of the bindings are generated with them.
    wasm::build(Build::default())?;
    announce("Linting TypeScript");
    node_tool("prettier")?.args(["--check", "--log-level", "warn", "**/*.{ts,tsx,js,css,html}"]).run()?;
    for project in ["www", "."] {
        node_tool("tsc")?.args(["--project", project]).run()?;
    }
    node_tool("eslint")?.args(["--max-warnings", "0"]).run()
}

fn lint_python() -> Result<()> {
    let programs = setup::python_environment("lint")?;
    announce("Linting Python");
    let run = |name: &str, arguments: &[&str]| {
        command(programs.join(name)).args(arguments).current_dir(root().join("bench")).run()
    };
    run("ruff", &["format", "--check"])?;
    run("ruff", &["check"])?;
    run("mypy", &[])
}

fn native() -> Result<()> {
    announce("Running the native tests");
    command("cargo").args(["test", "--locked"]).run()
}

fn browser() -> Result<()> {
    let (chromium, firefox) = (setup::chromium()?, setup::firefox()?);
    site::dist(Build::default())?;
    announce("Running the browser tests");
    node_tool("playwright")?
        .arg("test")
        .envs(chromium.map(|path| ("CHROMIUM", path)))
        .env("FIREFOX", firefox)
        .run()
}
