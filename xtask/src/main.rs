//! The project's commands. Each installs what it needs beyond Rust and Node.

mod bench;
mod setup;
mod shell;
mod site;
mod skip;
mod suite;
mod toolchain;
mod wasm;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use wasm::Build;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Build the site and serve it on loopback
    Serve {
        /// The first port to try
        #[arg(long, default_value_t = 8000)]
        port: u16,
        #[command(flatten)]
        build: Build,
    },
    /// Write the site, the single file and the JavaScript package to dist/
    Dist(Build),
    /// Compile the WebAssembly and its bindings to target/pkg/
    Wasm(Build),
    /// Run the linters, the native tests and the browser tests
    Test {
        /// Run only these parts
        parts: Vec<suite::Part>,
    },
    /// Time lqsplit against other solvers, and make the tables of docs/performance.md
    Bench(bench::Options),
}

fn main() -> ExitCode {
    match perform(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn perform(task: Task) -> Result<()> {
    match task {
        Task::Serve { port, build } => site::serve(port, build),
        Task::Dist(build) => site::dist(build),
        Task::Wasm(build) => wasm::build(build),
        Task::Test { parts } => suite::run(&parts),
        Task::Bench(options) => bench::run(&options),
    }
}

fn chosen_or_all<T: ValueEnum>(chosen: &[T]) -> &[T] {
    if chosen.is_empty() { T::value_variants() } else { chosen }
}
