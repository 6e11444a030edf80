//! Tests that drive the real binary. They share one test program, since each costs a link.

mod pipes;
mod sharing;
mod support;
mod transcripts;
