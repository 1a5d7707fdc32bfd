//! A request is met, or else a warning says that it was not.

mod every_setting;
mod missed;
