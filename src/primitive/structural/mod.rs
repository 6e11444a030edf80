//! The primitives that move, select and find elements.
