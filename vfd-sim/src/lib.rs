//! Virtual adapters and displays.

mod glass;
mod pole;
mod render;

pub use glass::Glass;
pub use pole::{Pole, PoleKind};
