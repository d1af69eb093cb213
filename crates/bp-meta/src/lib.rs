//! bp-meta
