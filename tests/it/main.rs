//! Tests of behaviour, through the command. They share one binary so that they link once.

#[path = "../common/cases.rs"]
mod cases;
mod common;

mod command_line;
mod docs;
mod editor;
mod editor_aids;
mod editor_client;
mod editor_protocol;
mod encodings;
mod examples;
mod files;
mod fixes;
mod formatter;
mod grammar;
mod languages;
mod layout;
mod layouts;
mod limits;
mod lints;
mod modules;
mod output;
mod overlays;
mod repl;
mod reports;
mod scripts;
mod stored;
mod test_runner;
mod tools;
mod views;
