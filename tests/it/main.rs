//! Tests of behaviour, through the command and the library. They share one binary so that they link once.

mod common;

mod command_line;
mod docs;
mod encodings;
mod examples;
mod fuzz;
mod grammar;
mod limits;
mod minijava;
mod model;
mod repl;
mod reports;
mod rules;
mod views;
