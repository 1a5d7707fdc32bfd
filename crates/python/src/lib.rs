//! `throng_social._native`, which the Python package in `packages/python` is written on. Keywords
//! and results cross as JSON, and tables as Arrow's buffers.

mod arrow;
mod background;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::json;
use throng::calls::{self, CallFiles};
use throng::{Error, ErrorCode, Recipe};

use background::in_background;

pyo3::create_exception!(_native, Failure, PyException, "Its one argument is an error as JSON.");

fn failure(error: Error) -> PyErr {
    Failure::new_err(calls::error_value(&error).to_string())
}

/// Each file's role, name and content.
type GivenFiles = Vec<(String, String, PyBackedBytes)>;

fn call_files(given: GivenFiles) -> PyResult<CallFiles> {
    let mut files = CallFiles::default();
    for (role, name, content) in given {
        files.add(&role, name, content.to_vec()).map_err(failure)?;
    }
    Ok(files)
}

/// Everything that a recipe made.
#[pyclass(frozen)]
struct Dataset(throng::Dataset);

#[pymethods]
impl Dataset {
    /// The table of this name as a `pyarrow.Table`, and its columns that hold users' ids.
    fn table<'py>(
        &self,
        name: String,
        show: &Bound<'py, PyAny>,
    ) -> PyResult<(Bound<'py, PyAny>, Vec<String>)> {
        let data = self.0.clone();
        let (columns, arrays) = in_background(show, move |progress| {
            progress(&format!("Making the table {name}"), 0.0);
            let table = calls::table(&data, &name)?;
            Ok((table.columns().to_vec(), table.to_arrays()))
        })?;
        let names = columns.iter().map(|column| column.name.as_str()).collect();
        let table = arrow::table(show.py(), names, arrays)?;
        Ok((table, columns.into_iter().filter(|it| it.holds_users).map(|it| it.name).collect()))
    }

    fn report(&self, show: &Bound<PyAny>) -> PyResult<String> {
        let data = self.0.clone();
        in_background(show, move |progress| {
            progress("Measuring the network", 0.0);
            calls::report(&data)
        })
    }

    fn sketch(&self, show: &Bound<PyAny>) -> PyResult<String> {
        let data = self.0.clone();
        in_background(show, move |_| Ok(calls::sketch(&data).to_string()))
    }

    /// `inputs` are the roles and paths of the files that must not be overwritten.
    fn write(
        &self,
        folder: PathBuf,
        keywords: String,
        inputs: Vec<(String, PathBuf)>,
        show: &Bound<PyAny>,
    ) -> PyResult<String> {
        let data = self.0.clone();
        in_background(show, move |progress| {
            let export = calls::export(&data, &keywords)?;
            let inputs =
                inputs.into_iter().map(|(role, path)| Ok((calls::parse_role(&role)?, path)));
            let inputs = inputs.collect::<throng::Result<Vec<_>>>()?;
            let relay = |step: throng::Progress| progress(&step.to_string(), step.done());
            let (names, warnings) =
                throng_cli::write_folder(&data, export, &folder, &inputs, &relay)
                    .map_err(|cause| Error::new(ErrorCode::CannotWrite, format!("{cause:#}")))?;
            Ok(json!({ "value": names, "notes": [], "warnings": warnings }).to_string())
        })
    }
}

#[pyfunction]
fn call(
    name: String,
    keywords: String,
    files: GivenFiles,
    truth: Option<PyRef<Dataset>>,
    show: &Bound<PyAny>,
) -> PyResult<String> {
    let (files, truth) = (call_files(files)?, truth.map(|truth| truth.0.clone()));
    in_background(show, move |progress| {
        let relay = &mut |step: throng::Progress| progress(&step.to_string(), step.done());
        Ok(calls::call(&name, &keywords, &files, truth.as_ref(), relay)?.to_string())
    })
}

#[pyfunction]
fn generate(recipe: String, files: GivenFiles, show: &Bound<PyAny>) -> PyResult<(Dataset, String)> {
    let files = call_files(files)?;
    in_background(show, move |progress| {
        let relay = &mut |step: throng::Progress| progress(&step.to_string(), step.done());
        let (data, answer) = calls::generate(&Recipe::from_json(&recipe)?, &files, relay)?;
        Ok((Dataset(data), answer.to_string()))
    })
}

/// Runs the `throng` command, and returns its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| throng_cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_BYTES", throng::MAX_BYTES)?;
    module.add("Failure", module.py().get_type::<Failure>())?;
    module.add_class::<Dataset>()?;
    module.add_function(wrap_pyfunction!(call, module)?)?;
    module.add_function(wrap_pyfunction!(generate, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
