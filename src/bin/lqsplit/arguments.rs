//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Linear-quadratic optimal control with bounds, constraints, and costs on fuel and time.
#[derive(Parser)]
#[command(name = "lqsplit", version, after_help = "Exit status: 0 solved, 1 any other outcome, 2 bad input.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve a problem
    Solve {
        #[command(flatten)]
        input: Input,
        /// What to print
        #[arg(long, value_enum, default_value_t = Format::Summary)]
        format: Format,
    },
    /// Print a link that opens a problem in the page
    Link {
        #[command(flatten)]
        input: Input,
        /// The page's address, to put in front of the link
        #[arg(long, value_name = "URL", default_value = "", hide_default_value = true)]
        base: String,
    },
    /// Print a problem as it was understood
    Show {
        #[command(flatten)]
        input: Input,
        /// Print a LaTeX document, not a problem file
        #[arg(long)]
        latex: bool,
    },
    /// List the presets, with their parameters
    Presets,
}

/// Where the problem comes from, and what to change in it.
#[derive(Args)]
pub struct Input {
    /// A problem file, - for standard input, or a link in quotes
    #[arg(value_name = "FILE|-|LINK", required_unless_present = "preset", conflicts_with = "preset")]
    pub source: Option<PathBuf>,
    /// Take a preset in place of a file
    #[arg(long, value_name = "ID")]
    pub preset: Option<String>,
    /// The algorithm
    #[arg(long, value_name = "auto|paper")]
    pub method: Option<String>,
    /// The number of grid intervals
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub intervals: Option<String>,
    /// Set a parameter, or gamma, relaxation, tolerance or max_iterations
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// The whole result
    Json,
    /// The curves, a row for each time
    Csv,
    /// The outcome, the cost, the active bounds and the switches
    Summary,
}
