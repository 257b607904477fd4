//! Virtual adapters and displays.
