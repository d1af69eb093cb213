//! Constructive heuristics for one-dimensional bin packing.
