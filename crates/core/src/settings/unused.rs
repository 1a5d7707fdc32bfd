//! Settings that other settings leave without effect.

/// A setting's key, and why it has no effect, as words that follow "because".
pub type Unused = (&'static str, &'static str);

/// These settings with their common cause, if the cause `holds`.
pub(crate) fn unused_if(holds: bool, keys: &[&'static str], cause: &'static str) -> Vec<Unused> {
    keys.iter().filter(|_| holds).map(|&key| (key, cause)).collect()
}
