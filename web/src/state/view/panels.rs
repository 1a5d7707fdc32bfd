//! Which panels can be open. The folders `steps` and `results` give each its name and component.

use throng_formats::lesson::TABS;

/// A tab of the settings.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Step {
    #[default]
    Network,
    Communities,
    Attributes,
    Profiles,
    Activity,
}

/// A tab of the results.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum ResultTab {
    #[default]
    Charts,
    Measures,
    Time,
    Users,
    Report,
    Files,
}

impl ResultTab {
    /// The tab for each key in [`TABS`].
    const BY_KEY: [Self; TABS.len()] =
        [Self::Charts, Self::Measures, Self::Time, Self::Users, Self::Report, Self::Files];

    /// The name that links and lessons use for this tab.
    pub fn key(self) -> &'static str {
        TABS[self as usize]
    }

    /// The tab with this key, or else the first.
    pub fn named(key: &str) -> Self {
        Self::BY_KEY.into_iter().find(|tab| tab.key() == key).unwrap_or_default()
    }
}
