//! The command line.

mod terminal_options;
