//! The macro, through rustc. They share one binary, since each binary costs a build and a link.

mod assumptions;
mod bits;
mod cargo;
mod constants;
mod contexts;
mod corpus;
mod docs;
mod false_proofs;
mod faults;
mod generated_code;
mod hit_all;
mod language;
mod like_a_match;
mod machines;
mod parts;
mod patterns;
mod published_tables;
mod random_forms;
mod random_tables;
mod sealed;
mod stack;
mod thresholds;
mod timer;
mod tracing;
mod ui;
