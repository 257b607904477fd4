//! Virtual adapters and displays.

mod glass;

pub use glass::Glass;
