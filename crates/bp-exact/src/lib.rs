//! bp-exact
