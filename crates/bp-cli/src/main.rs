//! The `bp` command.

fn main() {}
