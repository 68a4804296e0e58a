//! The paper's method, the teaching views' mathematics and the lessons' claims.

mod drawing;
mod lessons;
mod paper_method;
mod plane;
mod player;
mod rerun;
mod support;
