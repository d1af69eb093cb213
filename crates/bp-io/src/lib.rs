//! bp-io
