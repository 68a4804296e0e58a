//! Everything that CI runs.

use anyhow::Result;
use clap::ValueEnum;

use crate::shell::{Run, announce, command, node_tool, root};
use crate::skip::Skips;
use crate::toolchain::Toolchain;
use crate::wasm::{self, Build};
use crate::{setup, site};

#[derive(Clone, Copy, ValueEnum)]
pub enum Part {
    /// Formatters, linters and type checkers, for Rust, TypeScript, CSS and Python
    Lint,
    /// The Rust tests
    Native,
    /// The Playwright tests, on a fresh dist/
    Browser,
}

/// Runs these parts, or all when none is named.
pub fn run(parts: &[Part]) -> Result<()> {
    let mut skips = Skips::new();
    for part in crate::chosen_or_all(parts) {
        match part {
            Part::Lint => {
                lint_rust()?;
                lint_page()?;
                lint_python(&mut skips)?;
            }
            Part::Native => native()?,
            Part::Browser => browser(&mut skips)?,
        }
    }
    announce(&skips.summary());
    Ok(())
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

fn lint_page() -> Result<()> {
    // The types of the bindings are generated with them.
    wasm::build(Build::default())?;
    announce("Linting TypeScript and CSS");
    node_tool("prettier")?.args(["--check", "--log-level", "warn", "**/*.{ts,tsx,js,css,html}"]).run()?;
    for project in ["www", "."] {
        node_tool("tsc")?.args(["--project", project]).run()?;
    }
    node_tool("eslint")?.args(["--max-warnings", "0"]).run()?;
    node_tool("depcruise")?.args(["www", "--config", "dependency-cruiser.config.js"]).run()?;
    node_tool("stylelint")?.arg("www/**/*.css").run()
}

fn lint_python(skips: &mut Skips) -> Result<()> {
    let Some(programs) = skips.need("the Python linters", setup::python_environment("lint"))? else {
        return Ok(());
    };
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
    command("cargo").args(["test", "--locked"]).run()?;
    // Apart, because `--workspace` would merge the features of both packages and compile everything again.
    command("cargo").args(["test", "--locked", "--package", "xtask"]).run()
}

fn browser(skips: &mut Skips) -> Result<()> {
    // Without its window's own pages to load, Chromium opens a test's page in half the time.
    let Some(chromium) = skips.need("the browser tests", setup::chromium("chromium-headless-shell"))? else {
        return Ok(());
    };
    let firefox = skips.need("the Firefox tests", setup::firefox())?;
    let webkit = skips.need("the WebKit tests", setup::webkit_driver())?;
    site::dist(Build::default())?;
    announce("Running the browser tests");
    let mut playwright = node_tool("playwright")?;
    playwright.args(["test", "--project=chromium"]).envs(chromium.map(|path| ("CHROMIUM", path)));
    if let Some(path) = firefox {
        playwright.arg("--project=firefox").env("FIREFOX", path);
    }
    if let Some(path) = webkit {
        playwright.arg("--project=webkit").env("WEBKIT_DRIVER", path);
    }
    playwright.run()
}
