//! Installs what the commands need, and says so.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, announce, command, node_tool, root};

/// Installs those of these Debian packages that are missing, or fails with the command that would.
pub fn debian_packages(packages: &[&str], purpose: &str) -> Result<()> {
    let missing: Vec<_> = packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    ensure!(
        is_root(),
        "Debian's {names} must be installed {purpose}. Run this, then try again:\n\n    \
         sudo sh -c 'apt-get update && apt-get install -y --no-install-recommends {names}'"
    );
    announce(&format!("Installing Debian's {names} {purpose}"));
    // One unreachable source fails the update and leaves the others usable.
    command("apt-get").args(["update", "-qq"]).run().unwrap_or_else(|error| eprintln!("warning: {error}"));
    command("apt-get")
        .args(["install", "-y", "-qq", "--no-install-recommends"])
        .args(missing)
        .env("DEBIAN_FRONTEND", "noninteractive")
        .run()
}

/// Whether this is Debian itself, whose package names its derivatives do not all share.
pub fn is_debian() -> bool {
    fs::read_to_string("/etc/os-release").is_ok_and(|text| text.lines().any(|line| line == "ID=debian"))
}

fn is_installed(package: &str) -> bool {
    let status = command("dpkg-query").args(["--show", "--showformat=${db:Status-Status}", package]).answer();
    status.as_deref() == Some("installed")
}

fn is_root() -> bool {
    command("id").arg("-u").answer().as_deref() == Some("0")
}

/// Installs the packages of package-lock.json, unless this very lock file was installed last.
pub fn npm_packages() -> Result<()> {
    let lock = fs::read(root().join("package-lock.json")).context("could not read package-lock.json")?;
    let installed = root().join("node_modules/.installed-lock.json");
    if fs::read(&installed).is_ok_and(|previous| previous == lock) {
        return Ok(());
    }
    ensure!(
        which::which("npm").is_ok(),
        "npm is not on PATH. Install Node.js 20.19 or later, then try again."
    );
    announce("Installing the npm packages into node_modules/");
    // None of them needs its install script.
    command("npm").args(["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]).run()?;
    Ok(fs::write(installed, lock)?)
}

/// Adds rustfmt and clippy to a rustup toolchain that lacks them.
pub fn rust_linters() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if command("cargo").args([subcommand, "--version"]).answer().is_none() {
            announce(&format!("Installing rustup's {component}"));
            command("rustup").args(["component", "add", component]).run()?;
        }
    }
    Ok(())
}

/// The path of Chromium; `None` leaves Playwright to use the copy that it downloaded. `build` is Debian's name for it.
pub fn chromium(build: &str) -> Result<Option<PathBuf>> {
    let names = [build, "chromium", "chromium-browser", "google-chrome"];
    let find = || find_program("CHROMIUM", if is_debian() { &names[..1] } else { &names });
    if find().is_none() {
        if is_debian() {
            debian_packages(&[build, "fonts-dejavu-core"], "to run the page")?;
        } else {
            announce("Installing Playwright's Chromium to run the page");
            node_tool("playwright")?.args(["install", "chromium"]).run()?;
        }
    }
    Ok(find())
}

/// The path of Firefox.
pub fn firefox() -> Result<PathBuf> {
    let on_macos = "/Applications/Firefox.app/Contents/MacOS/firefox";
    let on_windows = r"C:\Program Files\Mozilla Firefox\firefox.exe";
    let find = || find_program("FIREFOX", &["firefox-esr", "firefox", on_macos, on_windows]);
    if find().is_none() && is_debian() {
        debian_packages(&["firefox-esr"], "to compare results across browsers")?;
    }
    find().context("Firefox was not found. Install it, or set FIREFOX to its path.")
}

/// The path of WebKitGTK's driver. Its browser needs a display, which Xvfb gives.
pub fn webkit_driver() -> Result<PathBuf> {
    let find =
        || find_program("WEBKIT_DRIVER", &["WebKitWebDriver"]).filter(|_| which::which("Xvfb").is_ok());
    if find().is_none() && is_debian() {
        debian_packages(&["webkit2gtk-driver", "xvfb"], "to run the page in Safari's engine")?;
    }
    find().context("they need Linux, with WebKitGTK's WebKitWebDriver and Xvfb on PATH.")
}

/// The folder of programs of a Python environment under target/ that holds `bench/requirements/NAME.txt`.
pub fn python_environment(name: &str) -> Result<PathBuf> {
    let requirements = format!("bench/requirements/{name}.txt");
    let wanted = fs::read(root().join(&requirements))?;
    let folder = root().join("target/python").join(name);
    let programs = folder.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let installed = folder.join("installed.txt");
    if fs::read(&installed).is_ok_and(|previous| previous == wanted) {
        return Ok(programs);
    }
    let python = python()?;
    announce(&format!("Installing {requirements} into target/python/{name}/"));
    command(python).args(["-m", "venv", "--clear"]).arg(&folder).run()?;
    command(programs.join("pip")).args(["install", "--quiet", "--requirement", &requirements]).run()?;
    fs::write(installed, wanted)?;
    Ok(programs)
}

/// An older Python is often first on PATH, as on macOS, with a newer one beside it under its full name.
fn python() -> Result<&'static str> {
    let suits = |name: &&str| {
        let probe = "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))";
        command(name).args(["-c", probe]).answer().is_some()
    };
    let names = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];
    if let Some(name) = names.into_iter().find(suits) {
        return Ok(name);
    }
    if is_debian() {
        debian_packages(&["python3-venv"], "for the benchmark's Python code")?;
    }
    Some("/usr/bin/python3").filter(suits).context("Python 3.11 or later, with venv, was not found.")
}

fn find_program(variable: &str, names: &[&str]) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).or_else(|| names.iter().find_map(|name| which::which(name).ok()))
}
