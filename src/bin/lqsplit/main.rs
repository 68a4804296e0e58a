//! The command line.

mod arguments;
mod failure;
mod load;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;
use std::time::Instant;

use arguments::{Arguments, Command, Format};
use clap::Parser;
use failure::{Failure, warn};
use lqsplit::{Problem, Status};

fn main() -> ExitCode {
    run(Arguments::parse().command).unwrap_or_else(|failure| {
        warn(&format!("error: {failure}"));
        ExitCode::from(2)
    })
}

fn run(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Solve { input, format } => return solve(&load::problem(&input)?, format),
        Command::Link { input, base } => {
            let page = base.split('#').next().unwrap_or_default();
            let link = load::problem(&input)?.to_link();
            print(|out| writeln!(out, "{page}{link}"))?;
        }
        Command::Show { input, latex } => {
            let problem = load::problem(&input)?;
            print(|out| {
                out.write_all(if latex { problem.to_latex() } else { problem.to_json() }.as_bytes())
            })?;
        }
        Command::Presets => {
            for preset in lqsplit::presets() {
                let problem = Problem::preset(preset.id())?;
                let names: Vec<&str> =
                    problem.parameters().iter().map(|parameter| parameter.name.as_str()).collect();
                print(|out| writeln!(out, "{:<22}{} ({})", preset.id(), problem.title(), names.join(", ")))?;
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn solve(problem: &Problem, format: Format) -> Result<ExitCode, Failure> {
    let start = Instant::now();
    let mut solution = lqsplit::solve(problem);
    solution.seconds = start.elapsed().as_secs_f64();
    let solved = solution.status == Status::Solved;
    match format {
        Format::Summary => print(|out| out.write_all(problem.summary(&solution).as_bytes()))?,
        Format::Json => print(|out| {
            serde_json::to_writer(&mut *out, &solution)?;
            writeln!(out)
        })?,
        Format::Csv => {
            // The table has no place for these, and they must not be lost.
            if !solved {
                warn(&format!("not solved: {}", solution.message));
            }
            solution.warnings.iter().for_each(|warning| warn(&format!("warning: {warning}")));
            print(|out| out.write_all(problem.csv(&solution).as_bytes()))?;
        }
    }
    Ok(if solved { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// A reader that stops early, such as `head`, is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}
