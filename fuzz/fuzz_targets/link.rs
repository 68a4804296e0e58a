//! Text as a link, and bytes as a file and as the contents of a link, which its checksum would otherwise shield.
#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use lqsplit::Problem;
use lqsplit_fuzz::examine;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    examine(Problem::from_link(&String::from_utf8_lossy(data)));
    if data.starts_with(b"{") {
        let packed = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(data, 0));
        examine(Problem::from_link(&format!("#problem=1.{packed}")));
    } else {
        examine(Problem::from_bytes(data));
    }
});
