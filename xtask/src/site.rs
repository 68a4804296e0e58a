//! Builds and serves the site.

use std::fs;

use anyhow::Result;

use crate::shell::{Run, announce, node_tool, root};
use crate::wasm::{self, Build};

pub fn dist(options: Build) -> Result<()> {
    wasm::build(options)?;
    announce("Writing dist/");
    // The site comes first, because it empties the folder.
    for mode in ["site", "single-file", "package"] {
        node_tool("vite")?.args(["build", "--mode", mode, "--logLevel", "warn"]).run()?;
    }
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        for folder in ["dist", "dist/pkg"] {
            fs::copy(root().join(licence), root().join(folder).join(licence))?;
        }
    }
    Ok(())
}

pub fn serve(port: u16, options: Build) -> Result<()> {
    dist(options)?;
    announce("Serving dist/; Ctrl+C stops");
    node_tool("vite")?.args(["preview", "--host", "127.0.0.1", "--port", &port.to_string()]).run()
}
