//! Random numbers, and the functions of time that problems are made of.

use std::f64::consts::TAU;

use serde_json::{Value, json};

/// SplitMix64, so that a seed means the same problem for ever.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        low + (high - low) * ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.between(0.0, count as f64) as usize
    }

    pub fn decades(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.between(low, high))
    }
}

/// A constant plus waves (amplitude, frequency, phase).
#[derive(Clone, Default, PartialEq)]
pub struct Signal {
    pub mean: f64,
    pub waves: Vec<[f64; 3]>,
}

impl Signal {
    pub fn constant(mean: f64) -> Self {
        Self { mean, waves: Vec::new() }
    }

    pub fn wavy(random: &mut Random, mean: f64, amplitude: f64, horizon: f64) -> Self {
        let wave = [
            amplitude * random.between(0.3, 1.0),
            random.between(1.0, 12.0) / horizon,
            random.between(0.0, TAU),
        ];
        Self { mean, waves: vec![wave] }
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::default()
    }

    pub fn at(&self, t: f64) -> f64 {
        self.mean + self.waves.iter().map(|[a, w, phase]| a * (w * t + phase).sin()).sum::<f64>()
    }

    pub fn add(&mut self, factor: f64, other: &Signal) {
        self.mean += factor * other.mean;
        for &[a, w, phase] in other.waves.iter().filter(|_| factor != 0.0) {
            let Some(wave) = self.waves.iter_mut().find(|wave| wave[1] == w) else {
                self.waves.push([factor * a, w, phase]);
                continue;
            };
            let [x, y] = [f64::cos, f64::sin].map(|part| wave[0] * part(wave[2]) + factor * a * part(phase));
            *wave = [x.hypot(y), w, y.atan2(x)];
        }
    }

    pub fn plus(&self, constant: f64) -> Self {
        Self { mean: self.mean + constant, waves: self.waves.clone() }
    }

    pub fn times(&self, factor: f64) -> Self {
        let mut product = Self::default();
        product.add(factor, self);
        product
    }

    pub fn derivative(&self) -> Self {
        Self {
            mean: 0.0,
            waves: self.waves.iter().map(|&[a, w, phase]| [a * w, w, phase + TAU / 4.0]).collect(),
        }
    }

    pub fn entry(&self, factor: f64, time_unit: f64) -> Value {
        if self.waves.is_empty() {
            return json!(self.mean * factor);
        }
        let waves = self
            .waves
            .iter()
            .map(|[a, w, phase]| format!("+({:e})*sin({:e}*t+{phase})", a * factor, w / time_unit));
        json!(format!("{:e}{}", self.mean * factor, waves.collect::<String>()))
    }
}
