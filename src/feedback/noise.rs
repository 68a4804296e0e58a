//! Seeded noise. A value depends on its place alone, so every controller meets the same.

/// A standard normal number, by Box and Muller's transform of two from SplitMix64.
pub(super) fn normal(seed: u64, sample: usize, state: usize) -> f64 {
    let stream = mixed(mixed(mixed(seed) ^ sample as u64) ^ state as u64);
    let [radial, angular] =
        [stream, mixed(stream)].map(|bits| ((bits >> 11) + 1) as f64 / (1_u64 << 53) as f64);
    (-2.0 * libm::log(radial)).sqrt() * libm::cos(std::f64::consts::TAU * angular)
}

pub(crate) fn mixed(bits: u64) -> u64 {
    let bits = bits.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
