//! The strings of the language, whose characters are counted and found in constant time.

use crate::runtime::Gather;
use std::sync::{Arc, LazyLock, OnceLock};

#[derive(Clone, Debug, Default)]
pub struct Text {
    string: String,
    characters: usize,
    /// Made when the text is first indexed, unless it is ASCII.
    decoded: OnceLock<Vec<char>>,
}

impl From<String> for Text {
    fn from(string: String) -> Self {
        Self { characters: string.chars().count(), string, decoded: OnceLock::new() }
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.string
    }
}

impl Text {
    pub fn of_character(character: char) -> Arc<Self> {
        static ASCII: LazyLock<Vec<Arc<Text>>> =
            LazyLock::new(|| ('\0'..'\u{80}').map(|own| Arc::new(String::from(own).into())).gather());
        ASCII.get(character as usize).cloned().unwrap_or_else(|| Arc::new(String::from(character).into()))
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn character_count(&self) -> usize {
        self.characters
    }

    /// `index` counts from 0, and is within the text.
    pub fn character(&self, index: usize) -> char {
        if self.characters == self.string.len() {
            return self.string.as_bytes()[index].into();
        }
        self.decoded.get_or_init(|| self.chars().gather())[index]
    }

    pub fn append(&mut self, more: &Self) {
        self.string += more.as_str();
        self.characters += more.characters;
        self.decoded.get_mut().into_iter().for_each(|decoded| decoded.extend(more.chars()));
    }
}

#[test]
fn each_character_is_found_after_each_append() {
    let (mut text, mut plain) = (Text::default(), Vec::new());
    for piece in ["ab", "é", "😀x", "∞"].iter().cycle().take(150) {
        text.append(&piece.to_string().into());
        plain.extend(piece.chars());
        assert_eq!((0..text.character_count()).map(|index| text.character(index)).gather::<Vec<_>>(), plain);
    }
}
