//! bp-2d
