//! Leaves out the checks that a machine cannot be set up for, and says so.

use std::env;

use anyhow::Result;

use crate::shell::announce;

pub struct Skips {
    /// Under CI, a pass must mean that everything ran.
    forbidden: bool,
    parts: Vec<&'static str>,
}

impl Skips {
    pub fn new() -> Self {
        Self { forbidden: env::var_os("CI").is_some_and(|value| !value.is_empty()), parts: Vec::new() }
    }

    /// What a part needs, or `None` if the part has to be skipped.
    pub fn need<T>(&mut self, part: &'static str, set_up: Result<T>) -> Result<Option<T>> {
        match set_up {
            Ok(needed) => Ok(Some(needed)),
            Err(error) if self.forbidden => Err(error.context(format!("CI may not skip {part}"))),
            Err(error) => {
                announce(&format!("Skipping {part}: {error:#}"));
                self.parts.push(part);
                Ok(None)
            }
        }
    }

    /// The last line of a run that has passed.
    pub fn summary(&self) -> String {
        if self.parts.is_empty() {
            return "Passed".to_owned();
        }
        format!("Passed, but skipped {}", self.parts.join(" and "))
    }
}

#[cfg(test)]
mod tests {
    use anyhow::anyhow;

    use super::*;

    #[test]
    fn a_part_that_cannot_be_set_up_is_skipped_and_named() {
        let mut skips = Skips { forbidden: false, parts: Vec::new() };
        assert_eq!(skips.need("one", Ok(1)).unwrap(), Some(1));
        assert_eq!(skips.summary(), "Passed");
        assert_eq!(skips.need::<u8>("two", Err(anyhow!("missing"))).unwrap(), None);
        assert_eq!(skips.summary(), "Passed, but skipped two");
    }

    #[test]
    fn under_ci_it_fails() {
        let mut skips = Skips { forbidden: true, parts: Vec::new() };
        let error = skips.need::<u8>("two", Err(anyhow!("missing"))).unwrap_err();
        assert_eq!(format!("{error:#}"), "CI may not skip two: missing");
    }
}
