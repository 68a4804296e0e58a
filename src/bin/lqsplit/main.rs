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
        Command::Gains { input, format } => {
            let gains = lqsplit::gains(&load::problem(&input)?)?;
            let lack = gains.t.is_empty().then(|| gains.reason.as_deref().unwrap_or("There are no gains."));
            return report(&gains, format, &|| gains.summary(), &|| gains.csv(), lack, &gains.warnings);
        }
        Command::Simulate { input, scenario, format } => {
            let problem = load::problem(&input)?;
            let run = lqsplit::simulate(&problem, &load::scenario(&input, &scenario)?)?;
            let lack = (run.status != Status::Solved).then_some(run.message.as_str());
            return report(
                &run,
                format,
                &|| run.summary(&problem),
                &|| run.csv(&problem),
                lack,
                &run.warnings,
            );
        }
        Command::Link { input, base } => {
            let page = base.split('#').next().unwrap_or_default();
            let link = load::link(&input)?;
            print(|out| writeln!(out, "{page}{link}"))?;
        }
        Command::Show { input, latex, equations, python, matlab } => {
            let problem = load::problem(&input)?;
            let text = match (latex, equations, python, matlab) {
                (true, ..) => problem.to_latex(),
                (_, true, ..) => problem.to_equations(),
                (.., true, _) => problem.to_python(),
                (.., true) => problem.to_matlab(),
                _ => problem.to_json(),
            };
            print(|out| out.write_all(text.as_bytes()))?;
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
    let lack = (solution.status != Status::Solved).then_some(solution.message.as_str());
    report(
        &solution,
        format,
        &|| problem.summary(&solution),
        &|| problem.csv(&solution),
        lack,
        &solution.warnings,
    )
}

/// Prints a result. `lack` says why it is not the one that was asked for.
fn report(
    result: &impl serde::Serialize,
    format: Format,
    summary: &dyn Fn() -> String,
    table: &dyn Fn() -> String,
    lack: Option<&str>,
    warnings: &[String],
) -> Result<ExitCode, Failure> {
    match format {
        Format::Summary => print(|out| out.write_all(summary().as_bytes()))?,
        Format::Json => print(|out| {
            serde_json::to_writer(&mut *out, result)?;
            writeln!(out)
        })?,
        Format::Csv => {
            // The table has no place for these, and they must not be lost.
            lack.iter().for_each(|message| warn(&format!("not solved: {message}")));
            warnings.iter().for_each(|warning| warn(&format!("warning: {warning}")));
            print(|out| out.write_all(table().as_bytes()))?;
        }
    }
    Ok(if lack.is_none() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// A reader that stops early, such as `head`, is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}
