//! The paper's experiments: `iterate`, `paper` and `plot`.

pub mod experiment;
pub mod paper;
pub mod plot;
