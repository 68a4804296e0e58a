//! A whole problem or lesson in a link: a version, a point, and the zlib stream of its text in URL-safe base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::problem::InputError;
use crate::problem::limits::MAX_TEXT_BYTES;

const VERSION: u32 = 1;

pub(crate) fn pack(text: &str) -> String {
    let mut bytes = compress_to_vec_zlib(text.as_bytes(), 9);
    // Only a full last group can end in - or _, which mail programs take for punctuation. zlib ignores the extra byte.
    if bytes.len().is_multiple_of(3) {
        bytes.push(0);
    }
    format!("{VERSION}.{}", URL_SAFE_NO_PAD.encode(bytes))
}

pub(crate) fn unpack(text: &str, too_large: fn() -> InputError) -> Result<String, InputError> {
    // What wrapping, quoting and Markdown put into a long link.
    let text: String =
        text.chars().filter(|&c| !c.is_whitespace() && !matches!(c, '>' | '=' | '\\')).collect();
    let (version, data) = text.split_once('.').ok_or_else(damaged)?;
    match version.parse::<u32>() {
        Ok(VERSION) => {}
        Ok(newer) if newer > VERSION => {
            let message = format!(
                "The link is of version {newer}, from a newer lqsplit. Open it with a newer lqsplit."
            );
            return Err(InputError::new("", message));
        }
        _ => return Err(damaged()),
    }
    let bytes = URL_SAFE_NO_PAD.decode(data).map_err(|_| damaged())?;
    // The stream's checksum tells a changed character from a changed problem.
    let text = decompress_to_vec_zlib_with_limit(&bytes, MAX_TEXT_BYTES)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() })?;
    String::from_utf8(text).map_err(|_| damaged())
}

pub(super) fn damaged() -> InputError {
    InputError::new(
        "",
        "The link is damaged: part of it is missing or was changed. Ask for the whole link again.",
    )
}
