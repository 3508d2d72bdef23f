//! Groups the rows that share their last columns, so that one pass over the cells applies them all.
//!
//! In a batch the leads increase and the tails shorten. The columns of a member's tail lie after the
//! leads of all earlier members, so the earlier members can wait with that part of theirs until this
//! one's multiplier is known. Each cell is then read and written once for the whole batch.

use crate::algebra::linalg::Row;
use crate::algebra::linalg::kernel::BATCH;

/// Shorter rows go alone, which spares sorting them.
const SHORTEST: usize = 16;

pub struct Batches {
    /// The rows, batch after batch.
    members: Vec<u32>,
    /// For each row: where its batch starts in `members`, its place in it, and the batch's size.
    places: Vec<(u32, u8, u8)>,
}

impl Batches {
    /// Unless they are to be `joined`, each row goes alone.
    pub fn new<E>(rows: &[Row<'_, E>], joined: bool) -> Self {
        let key = |(index, row): (u32, &Row<'_, E>)| (row.columns.as_ptr_range().end.addr(), row.lead, index);
        let (mut keyed, mut members) = (Vec::new(), Vec::with_capacity(rows.len()));
        let mut places = vec![(0, 0, 1); rows.len()];
        for (index, row) in (0..).zip(rows) {
            if !joined || row.tail.len() < SHORTEST {
                places[index as usize].0 = members.len() as u32;
                members.push(index);
            } else {
                keyed.push(key((index, row)));
            }
        }
        Self::grouped(keyed, members, places, &|index| rows[index as usize].tail.len())
    }

    /// Apart from the rows, so that it is compiled once.
    fn grouped(
        mut keyed: Vec<(usize, u32, u32)>,
        mut members: Vec<u32>,
        mut places: Vec<(u32, u8, u8)>,
        length: &dyn Fn(u32) -> usize,
    ) -> Self {
        keyed.sort_unstable();

        for batch in
            keyed.chunk_by(|a, b| a.0 == b.0 && length(a.2) >= length(b.2)).flat_map(|run| run.chunks(BATCH))
        {
            let start = members.len() as u32;
            for (place, &(.., index)) in (0..).zip(batch) {
                places[index as usize] = (start, place, batch.len() as u8);
                members.push(index);
            }
        }
        Self { members, places }
    }

    /// The members of a row's batch up to that row, and the one after it.
    #[inline]
    pub fn around(&self, row: usize) -> (&[u32], Option<&u32>) {
        let (start, place, size) = self.places[row];
        let (joined, rest) = self.members[start as usize..][..size.into()].split_at(usize::from(place) + 1);
        (joined, rest.first())
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let firsts = self.places.iter().filter(|&&(_, place, _)| place == 0);
        firsts.map(|&(start, _, size)| &self.members[start as usize..][..size.into()])
    }
}

/// The columns that the first rows of a batch, `joined`, have and the next one lacks; and for each of those
/// rows, its entries from there on.
#[inline(always)]
pub fn stretch<'a, E>(
    rows: &[Row<'a, E>],
    joined: &[u32],
    next: Option<&u32>,
) -> (&'a [u32], impl Fn(u32) -> &'a [E]) {
    let last = rows[joined[joined.len() - 1] as usize];
    let length = last.tail.len() - next.map_or(0, |&next| rows[next as usize].tail.len());
    (&last.columns[..length], move |member: u32| {
        let tail = rows[member as usize].tail;
        &tail[tail.len() - last.tail.len()..]
    })
}
