//! Sets up the benchmark, which bench/main.ts then runs.

use anyhow::Result;
use clap::{Args, ValueEnum};

use crate::shell::{Run, announce, command, node_tool, root};
use crate::wasm::Build;
use crate::{setup, site};

#[derive(Args)]
pub struct Options {
    /// Run only these parts
    parts: Vec<Part>,
    /// Compare only these solvers
    #[arg(long, value_delimiter = ',')]
    solvers: Vec<Solver>,
    /// Use these cases of bench/answers.json (for `presets` and `latency`, these presets)
    #[arg(long, value_delimiter = ',')]
    cases: Vec<String>,
    /// Use these grids
    #[arg(long, value_delimiter = ',')]
    intervals: Vec<u32>,
    /// Give up on a solve after this many seconds
    #[arg(long, default_value_t = 10.0)]
    cap: f64,
    /// Put the tables of the parts run into docs/performance.md
    #[arg(long, conflicts_with_all = ["solvers", "cases", "intervals", "quick", "names"])]
    write: bool,
    #[command(flatten)]
    build: Build,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Ours against the peers, to a cost within 1e-6
    Accuracy,
    /// Ours against the peers, on equal grids
    Speed,
    /// Our time and memory as the grid grows
    Scaling,
    /// A million intervals in the page
    Million,
    /// A solve over the ranges of a preset's sliders
    Presets,
    /// MPC in closed loop
    Feedback,
    /// From a slider to the painted plots
    Latency,
    /// The time to draw as the grid grows
    Drawing,
    /// The download before the first plot
    Size,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Solver {
    Wasm,
    Native,
    Hpipm,
    Piqp,
    Clarabel,
    Osqp,
    Ipopt,
    Scs,
}

pub fn run(options: &Options) -> Result<()> {
    let (parts, solvers) = (crate::chosen_or_all(&options.parts), crate::chosen_or_all(&options.solvers));
    let compares = parts.iter().any(|part| matches!(part, Part::Accuracy | Part::Speed));

    let mut bench = node_tool("tsx")?;
    bench.arg("bench/main.ts").envs(setup::chromium("chromium")?.map(|path| ("CHROMIUM", path)));
    if compares {
        bench.env("BENCH_PYTHON", setup::python_environment("peers")?.join("python"));
    }
    if compares && solvers.contains(&Solver::Native) {
        announce("Compiling the native contender");
        let build = ["build", "--release", "--example", "bench-native", "--target-dir"];
        command("cargo").args(build).arg(root().join("target")).run()?;
    }
    site::dist(options.build)?;

    announce("Measuring");
    bench
        .args(parts.iter().map(|part| format!("--part={}", name(part))))
        .args(solvers.iter().map(|solver| format!("--solver={}", name(solver))))
        .args(options.cases.iter().map(|case| format!("--case={case}")))
        .args(options.intervals.iter().map(|intervals| format!("--intervals={intervals}")))
        .arg(format!("--cap={}", options.cap))
        .args(options.write.then_some("--write"))
        .run()
}

fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
