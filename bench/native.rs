//! lqsplit as a native contender in `cargo xtask bench`.
//!
//! The argument is a problem's JSON. For each line of input it reads and solves that afresh, and prints the outcome.

use std::error::Error;
use std::time::Instant;
use std::{env, io};

use lqsplit::{Problem, Status};
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let text = env::args().nth(1).ok_or("give the problem's JSON as the argument")?;
    println!("ready");
    for line in io::stdin().lines() {
        line?;
        let start = Instant::now();
        let solution = lqsplit::solve(&Problem::from_json(&text)?);
        let seconds = start.elapsed().as_secs_f64();
        let cost = solution.cost.filter(|_| solution.status == Status::Solved);
        println!("{}", json!({ "seconds": seconds, "cost": cost, "iterations": solution.iterations }));
    }
    Ok(())
}
