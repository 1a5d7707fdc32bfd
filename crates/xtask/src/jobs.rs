//! Runs lists of commands side by side, and keeps their output apart.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::shell::{line, run_unannounced};

pub struct Jobs {
    logs: PathBuf,
    started: Vec<&'static str>,
    sender: Sender<Outcome>,
    receiver: Receiver<Outcome>,
}

struct Outcome {
    name: &'static str,
    result: Result<()>,
    time: Duration,
}

impl Jobs {
    /// Each job writes its output to a file in the folder `logs`.
    pub fn new(logs: PathBuf) -> Self {
        let (sender, receiver) = channel();
        Self { logs, started: Vec::new(), sender, receiver }
    }

    /// Runs the commands in the background, one after another, until one fails.
    pub fn start(&mut self, name: &'static str, commands: Vec<Command>) {
        let (log, sender) = (log_of(&self.logs, name), self.sender.clone());
        eprintln!("Started {name}, with its output in {}", log.display());
        self.started.push(name);
        thread::spawn(move || {
            let start = Instant::now();
            let result = run_into(&log, commands);
            sender.send(Outcome { name, result, time: start.elapsed() })
        });
    }

    /// Shows each job's output when it ends, and fails unless every job has passed.
    pub fn finish(self, output: &mut impl Write) -> Result<()> {
        let Self { logs, started: mut unproven, sender, receiver } = self;
        drop(sender);
        let mut summary = String::new();
        for Outcome { name, result, time } in receiver {
            writeln!(output, "\n===== {name} =====")?;
            // A log that could not be made is the job's error.
            if let Ok(mut log) = File::open(log_of(&logs, name)) {
                io::copy(&mut log, output)?;
            }
            let time = format!("{}:{:02}", time.as_secs() / 60, time.as_secs() % 60);
            summary += &match result {
                Ok(()) => {
                    unproven.retain(|&other| other != name);
                    format!("{name} passed in {time}\n")
                }
                Err(error) => format!("{name} FAILED after {time}: {error:#}\n"),
            };
        }
        write!(output, "\n{summary}")?;
        ensure!(unproven.is_empty(), "failed: {}", unproven.join(", "));
        Ok(())
    }
}

fn log_of(logs: &Path, name: &str) -> PathBuf {
    logs.join(format!("{name}.log"))
}

fn run_into(log: &Path, commands: Vec<Command>) -> Result<()> {
    let create =
        || log.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create(log));
    let mut file = create().with_context(|| format!("could not write {}", log.display()))?;
    for mut command in commands {
        writeln!(file, "$ {}", line(&command))?;
        command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file.try_clone()?);
        run_unannounced(&mut command)?;
    }
    Ok(())
}

#[test]
fn one_failure_fails_the_whole_and_every_job_is_still_shown() {
    let cargo = |word: &str| {
        let mut cargo = crate::shell::command("cargo");
        cargo.arg(word);
        cargo
    };
    let logs = std::env::temp_dir().join(format!("throng-jobs-{}", std::process::id()));
    let run = |second: Command| {
        let (mut jobs, mut output) = (Jobs::new(logs.clone()), Vec::new());
        jobs.start("one", vec![cargo("--version"), second, cargo("-V")]);
        jobs.start("two", vec![cargo("--version")]);
        let error = jobs.finish(&mut output).err().map(|error| error.to_string());
        (error, String::from_utf8(output).unwrap())
    };
    let (error, output) = run(cargo("--version"));
    assert!(error.is_none() && output.contains(" -V\ncargo 1."), "{output}");
    for (second, cause) in
        [(cargo("--wrong"), "unexpected argument"), (Command::new("./missing"), "could not start")]
    {
        let (error, output) = run(second);
        assert_eq!(error.as_deref(), Some("failed: one"));
        assert!(output.contains(cause) && output.contains("two passed"), "{output}");
        assert!(!output.contains(" -V\n"), "{output}");
    }
    fs::remove_dir_all(logs).unwrap();
}
