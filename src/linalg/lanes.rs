//! Vector arithmetic in WebAssembly's pairs of lanes, because the compiler leaves most of the small kernels scalar.
//! Each lane is rounded as a single number is, so the results are those of the plain loops.

use std::arch::wasm32::{f64x2, f64x2_add, f64x2_extract_lane, f64x2_mul, f64x2_sub};

macro_rules! entrywise {
    ($name:ident, $instruction:ident) => {
        #[inline(always)]
        pub(super) fn $name<const N: usize>(mut a: [f64; N], b: [f64; N]) -> [f64; N] {
            for pair in 0..N.div_ceil(2) {
                // An odd one out pairs with itself.
                let (i, j) = (2 * pair, (2 * pair + 1).min(N - 1));
                let result = $instruction(f64x2(a[i], a[j]), f64x2(b[i], b[j]));
                (a[i], a[j]) = (f64x2_extract_lane::<0>(result), f64x2_extract_lane::<1>(result));
            }
            a
        }
    };
}

entrywise!(add, f64x2_add);
entrywise!(sub, f64x2_sub);
entrywise!(mul, f64x2_mul);
