//! Worked examples for each dialect's rules, and every fast path against a plain definition.

mod examples;
mod in_place;
mod notation;
mod plain;
