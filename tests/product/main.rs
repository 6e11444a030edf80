//! Tests that drive the real binary. They share one test program, since each costs a link.

mod legacy;
mod library;
mod pipes;
mod screen;
mod screen_seat;
mod screen_terminals;
mod sharing;
mod support;
mod terminals;
mod transcripts;
