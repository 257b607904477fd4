//! The `vfd` command.

fn main() {}
