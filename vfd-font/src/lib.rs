//! What a display can show: character ROM tables, code pages, a dot font and segment fonts.
//!
//! The tables are text files under `data/`, compiled in and indexed on first use.

mod code_page;
mod data;
mod dots;
mod kana;
mod look_alike;
mod rom;
mod segment;

pub use code_page::CodePage;
pub use dots::{Dots, Face, glyph, identify};
pub use kana::half_width;
pub use look_alike::look_alikes;
pub use rom::Rom;
pub use segment::{Segment, SegmentMap};
