//! Finds the keys that stand twice in a JSON object. A parser keeps only the last, without a word.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

/// The path of each repeated key in valid JSON, such as `network.users`.
pub(crate) fn repeated_keys(json: &str) -> Vec<String> {
    let mut found = Vec::new();
    let walk = Walk { path: String::new(), found: &mut found };
    // The caller has parsed the text already.
    let _ = walk.deserialize(&mut serde_json::Deserializer::from_str(json));
    found
}

/// Visits the value at `path`, and all within it.
struct Walk<'a> {
    path: String,
    found: &'a mut Vec<String>,
}

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! ignore {
    ($($method:ident($($type:ty)?)),+) => {
        $(fn $method<E>(self $(, _: $type)?) -> Result<(), E> {
            Ok(())
        })+
    };
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    ignore!(
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str)
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        for place in 0_u32.. {
            let walk = Walk { path: format!("{}[{place}]", self.path), found: self.found };
            if items.next_element_seed(walk)?.is_none() {
                break;
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let (mut keys, dot) = (BTreeSet::new(), if self.path.is_empty() { "" } else { "." });
        while let Some(key) = entries.next_key::<String>()? {
            let path = format!("{}{dot}{}", self.path, throng_core::words::shortened(&key, 60));
            if !keys.insert(key) && self.found.last() != Some(&path) {
                self.found.push(path.clone());
            }
            entries.next_value_seed(Walk { path, found: self.found })?;
        }
        Ok(())
    }
}
