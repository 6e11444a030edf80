//! Tests that drive the real binary. They share one test program, since each costs a link.

mod command_line;
mod embedding;
mod faults;
mod host;
mod host_calls;
mod host_limits;
mod host_screen;
mod layers;
mod legacy;
mod library;
mod limits;
mod namespaces;
mod pipes;
mod screen;
mod screen_seat;
mod screen_terminals;
mod sharing;
mod shortcuts;
mod starting;
mod support;
mod switching;
mod teach;
mod teach_screen;
mod terminals;
mod transcripts;
mod workspaces;
