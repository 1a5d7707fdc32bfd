//! Throng's workbench.

mod browser;
mod charts;
mod engine;
mod experiment;
mod forms;
mod graph;
mod palette;
mod results;
mod shell;
mod state;
mod steps;
mod wording;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(shell::Workbench);
}
