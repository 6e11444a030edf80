//! The primitives that compute with numbers.
