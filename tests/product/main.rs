//! Tests that drive the real binary. They share one test program, since each costs a link.

mod pipes;
mod support;
mod transcripts;
