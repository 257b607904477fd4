//! The pictures, read back.
