//! Arrays that are read at random. Large ones ask the system for huge pages, since with small pages
//! nearly every access would miss the cache of address translations.

use bytemuck::Pod;
use memmap2::MmapMut;
use std::ops::{Deref, DerefMut, Range};

/// That of x86-64, and of ARM with small pages of 4 KiB.
const HUGE_PAGE: usize = 2 << 20;

pub enum Pages<T> {
    Heap(Vec<T>),
    /// The bytes in use start on a huge page.
    Mapped(MmapMut, Range<usize>),
}

impl<T: Pod> Pages<T> {
    pub fn zeroed(length: usize) -> Self {
        let bytes = length * size_of::<T>();
        if bytes >= HUGE_PAGE / 2
            && let Ok(map) = MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE) + HUGE_PAGE)
        {
            // Only advice: without it the array is merely slower.
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
            let start = map.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
            return Self::Mapped(map, start..start + bytes);
        }
        Self::Heap(vec![T::zeroed(); length])
    }

    /// Grows to at least this length, keeping the first `kept` items.
    pub fn grow(&mut self, length: usize, kept: usize) {
        if length > self.len() {
            let mut larger = Self::zeroed(length);
            larger[..kept].copy_from_slice(&self[..kept]);
            *self = larger;
        }
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(map, used) => bytemuck::cast_slice(&map[used.clone()]),
        }
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(map, used) => bytemuck::cast_slice_mut(&mut map[used.clone()]),
        }
    }
}
