//! Digits: the conversion from binary, and the reading and writing of digit files.

pub mod radix;
