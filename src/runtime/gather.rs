//! `collect` for code that is not hot. The standard one compiles some hundred lines of loops for each
//! closure; this compiles one loop for each type of item, and calls the iterator through a pointer.

pub trait Gather: Iterator + Sized {
    /// As `collect`, into a `Vec`, or into a `Result` or `Option` of one.
    fn gather<C: Gathered<Self::Item>>(self) -> C {
        C::from_items(self)
    }
}

impl<I: Iterator> Gather for I {}

pub trait Gathered<T> {
    fn from_items(items: impl Iterator<Item = T>) -> Self;
}

#[inline(never)]
fn all<T>(capacity: usize, next: &mut dyn FnMut() -> Option<T>) -> Vec<T> {
    let mut items = Vec::with_capacity(capacity);
    while let Some(item) = next() {
        items.push(item);
    }
    items
}

#[inline(never)]
fn until_error<T, E>(next: &mut dyn FnMut() -> Option<Result<T, E>>) -> Result<Vec<T>, E> {
    let mut items = Vec::new();
    while let Some(item) = next() {
        items.push(item?);
    }
    Ok(items)
}

impl<T> Gathered<T> for Vec<T> {
    fn from_items(mut items: impl Iterator<Item = T>) -> Self {
        // A loop over words is worth its vector code.
        if const { size_of::<T>() <= 4 } {
            items.collect()
        } else {
            all(items.size_hint().0, &mut || items.next())
        }
    }
}

impl<T, E> Gathered<Result<T, E>> for Result<Vec<T>, E> {
    fn from_items(mut items: impl Iterator<Item = Result<T, E>>) -> Self {
        until_error(&mut || items.next())
    }
}

impl<T> Gathered<Option<T>> for Option<Vec<T>> {
    fn from_items(mut items: impl Iterator<Item = Option<T>>) -> Self {
        until_error(&mut || Some(items.next()?.ok_or(()))).ok()
    }
}

#[test]
fn gathering_keeps_the_order_and_stops_at_the_first_failure() {
    assert_eq!((0..5u64).rev().gather::<Vec<_>>(), [4, 3, 2, 1, 0]);
    let mut numbers = 1..9;
    let below = |limit| move |n| if n < limit { Ok(n) } else { Err(n) };
    assert_eq!(numbers.by_ref().map(below(3)).gather::<Result<Vec<_>, _>>(), Err(3));
    assert_eq!(numbers.map(below(9)).map(Result::ok).gather::<Option<Vec<_>>>(), Some(vec![4, 5, 6, 7, 8]));
}
