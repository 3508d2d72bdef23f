//! Text in and out, with no files: the encodings that users save, other systems' formats, worked steps and
//! pictures.

mod export;
mod picture;
mod read;
mod text;

pub use export::{
    Cell, ExportValue, Format, Formula, Markup, Sheet, Steps, caveat, check_is_for_text, export, file_text,
};
#[cfg(feature = "cli")]
pub use picture::Colour;
pub use picture::{Picture, plot, staircase};
pub use read::{Request, check_unambiguous};
pub use text::decode;
