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
    /// Print the optimal feedback without bounds, its poles, and what the controls can move
    Gains {
        #[command(flatten)]
        input: Input,
        /// What to print
        #[arg(long, value_enum, default_value_t = Format::Summary)]
        format: Format,
    },
    /// Run a controller in closed loop
    Simulate {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        scenario: Box<Scenario>,
        /// What to print
        #[arg(long, value_enum, default_value_t = Format::Summary)]
        format: Format,
    },
    /// Print a link that opens a problem, or a lesson's TOML file, in the page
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
        #[arg(long, group = "form")]
        latex: bool,
        /// Print it as equations
        #[arg(long, group = "form")]
        equations: bool,
        /// Print a Python script that solves it with CasADi
        #[arg(long, group = "form")]
        python: bool,
        /// Print its matrices for MATLAB
        #[arg(long, group = "form")]
        matlab: bool,
    },
    /// List the presets, with their parameters
    Presets,
}

/// Where the problem comes from, and what to change in it.
#[derive(Args)]
pub struct Input {
    /// A file of JSON, equations, MATLAB or Python; - for standard input; or a link in quotes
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

/// How to run a closed loop. These override what a link holds.
#[derive(Args)]
pub struct Scenario {
    /// What steers [default: mpc]
    #[arg(long, value_name = "open-loop|lqr|mpc")]
    pub controller: Option<String>,
    /// The time for which MPC holds a control, and the noise a value
    #[arg(long, value_name = "H", allow_negative_numbers = true)]
    pub sample: Option<String>,
    /// The time by which MPC looks ahead
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    pub horizon: Option<String>,
    /// What MPC does at the end of its look-ahead
    #[arg(long, value_name = "none|qf|riccati|fixed")]
    pub end: Option<String>,
    /// The length of the run
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    pub duration: Option<String>,
    /// Jumps of the state, such as "2: 0 0.5; 4: 1 0"
    #[arg(long, value_name = "KICKS", allow_hyphen_values = true)]
    pub kicks: Option<String>,
    /// A steady push on each state's rate, such as "0 0.5"
    #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
    pub disturbance: Option<String>,
    /// The strength of white noise on each state's rate
    #[arg(long, value_name = "VECTOR")]
    pub noise: Option<String>,
    /// Which noise
    #[arg(long, value_name = "N")]
    pub seed: Option<String>,
    /// The real plant's parameters, such as "m: 0.3; l: 0.4"
    #[arg(long, value_name = "VALUES")]
    pub plant: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// The whole result
    Json,
    /// The curves, a row for each time
    Csv,
    /// A few lines for people
    Summary,
}
