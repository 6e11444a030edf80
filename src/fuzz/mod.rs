//! Seeded generators of bad input, a file for each target. `manuals/testing.md` gives the method.
//!
//! `cargo test` makes a few trials of each target. These variables make a long run:
//! `TYPEBALL_FUZZ_SECONDS`, `TYPEBALL_FUZZ_SEED` (of the first trial), and
//! `TYPEBALL_FUZZ_CORPUS` (a folder of more cases and files to start from).

mod campaign;
mod corpus;
mod phrases;
mod random;
mod typist;

mod editors;
mod evaluator;
mod host;
mod readers;
mod terminals;
mod tokenizers;
