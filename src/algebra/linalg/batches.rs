//! Groups the rows that share their last columns, so that one pass over the cells applies them all.
//!
//! In a batch the leads increase and the tails shorten. The columns of a member's tail lie after the
//! leads of all earlier members, so the earlier members can wait with that part of theirs until this
//! one's multiplier is known. Each cell is then read and written once for the whole batch.

use super::Row;
use super::kernel::BATCH;

pub struct Batches {
    /// The rows, batch after batch.
    members: Vec<u32>,
    /// For each row: where its batch starts in `members`, its place in it, and the batch's size.
    places: Vec<(u32, u8, u8)>,
}

impl Batches {
    pub fn new(rows: &[Row<'_>]) -> Self {
        let key = |(index, row): (u32, &Row<'_>)| (row.columns.as_ptr_range().end.addr(), row.lead, index);
        let mut keyed: Vec<_> = (0..).zip(rows).map(key).collect();
        keyed.sort_unstable();
        let length = |index: u32| rows[index as usize].tail.len();
        let mut places = vec![(0, 0, 0); rows.len()];
        let mut start = 0;
        for run in keyed.chunk_by(|a, b| a.0 == b.0 && length(a.2) >= length(b.2)) {
            for batch in run.chunks(BATCH) {
                (0..).zip(batch).for_each(|(place, &(.., index))| places[index as usize] = (start, place, batch.len() as u8));
                start += batch.len() as u32;
            }
        }
        Self { members: keyed.into_iter().map(|(.., index)| index).collect(), places }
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
