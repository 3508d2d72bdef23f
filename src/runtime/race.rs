//! Methods that take turns by the clock, where their work has no common measure.
//!
//! Each has a thread for its stack, but only one runs at a time: the others wait where they last checked for
//! cancellation. So nothing is done twice, and the first answer costs its own time over its share.

use super::Context;
use super::turn::{State, Turn};
use crate::error::{Error, Result};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A method gets as many turns in a row as its share. Each is at first this, and later a part of the time so far, up to the longest. Short
/// turns would spend their time refilling the caches, and long ones be slow to see Ctrl-C.
const SHORTEST_TURN: Duration = Duration::from_micros(300);
const LONGEST_TURN: Duration = Duration::from_millis(8);
/// The clock of a time limit only needs a look now and then.
const ATTEMPT_SHARE: u32 = 8;
/// That of the main thread on most systems.
const STACK_BYTES: usize = 8 << 20;

/// A method, and its share of the time.
pub type Contender<'a, T> = (u32, &'a (dyn Fn(&Context) -> Result<T> + Sync));

impl Context {
    /// The answer of the first method to give one. If all fail, the error of the first in the list.
    pub(crate) fn race<T: Send>(&self, contenders: &[Contender<'_, T>]) -> Result<T> {
        let answer = Mutex::new(None);
        let keep = |index: usize, context: &Context| {
            let found = contenders[index].1(context)?;
            answer.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert((found, context.has_drawn()));
            Ok(())
        };
        self.run_in_turns(&contenders.iter().map(|(share, _)| *share).collect::<Vec<_>>(), &keep)?;
        let (found, has_drawn) =
            answer.into_inner().unwrap_or_else(PoisonError::into_inner).ok_or(Error::Interrupted)?;
        // Only the random choices of the winner bear on whether the answer is proved.
        if has_drawn {
            self.random();
        }
        Ok(found)
    }

    /// `None` if the attempt takes longer.
    pub(crate) fn with_time_limit<T: Send>(
        &self,
        limit: Duration,
        attempt: &(dyn Fn(&Self) -> Result<T> + Sync),
    ) -> Result<Option<T>> {
        let begun = Instant::now();
        let clock = |context: &Self| {
            while begun.elapsed() < limit {
                context.check()?;
                std::thread::sleep(SHORTEST_TURN);
            }
            Ok(None)
        };
        self.race(&[(ATTEMPT_SHARE, &|context| attempt(context).map(Some)), (1, &clock)])
    }

    /// In a race, leaves this method a share of 1 from now on.
    pub(crate) fn take_least_share(&self) {
        self.turn.iter().for_each(|turn| turn.is_modest.store(true, Relaxed));
    }

    fn run_in_turns(&self, shares: &[u32], run: &(dyn Fn(usize, &Self) -> Result<()> + Sync)) -> Result<()> {
        // A method that waits may hold all the threads of its pool, so each has its own.
        let own = |index: usize| {
            let mut own = self.with_own_cancellation().with_own_streams(index).with_threads(self.threads());
            own.turn = Some(Arc::<Turn>::default());
            own
        };
        let contexts: Vec<Self> = (0..shares.len()).map(own).collect();
        let set = |index: usize, state: State| {
            contexts[index].turn.iter().for_each(|turn| turn.set(state));
            contexts[index].cancelled.store(state != State::Running, Relaxed);
        };
        let ((sender, receiver), begun) = (mpsc::channel(), Instant::now());
        std::thread::scope(|scope| {
            let (mut threads, mut errors): (Vec<_>, Vec<Option<Error>>) =
                (Vec::new(), vec![None; shares.len()]);
            let (mut index, mut turns) = (0, 0);
            let outcome = loop {
                if errors.iter().all(Option::is_some) {
                    break Err(errors.swap_remove(0).unwrap_or(Error::Interrupted));
                }
                if let Err(error) = self.check() {
                    break Err(error);
                }
                if errors[index].is_none() {
                    set(index, State::Running);
                    if index == threads.len() {
                        let (sender, context) = (sender.clone(), &contexts[index]);
                        let work = move || drop(sender.send((index, run(index, context))));
                        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
                            Ok(thread) => threads.push(thread),
                            Err(_) => break run(0, self),
                        }
                    }
                    match receiver.recv_timeout((begun.elapsed() / 32).clamp(SHORTEST_TURN, LONGEST_TURN)) {
                        Ok((_, Ok(()))) => break Ok(()),
                        Ok((loser, Err(error))) => errors[loser] = Some(error),
                        // It has panicked if it left no word, and the scope passes that on.
                        Err(RecvTimeoutError::Timeout) if threads[index].is_finished() => {
                            match receiver.try_recv() {
                                Ok((_, Ok(()))) => break Ok(()),
                                Ok((loser, Err(error))) => errors[loser] = Some(error),
                                Err(_) => break Err(Error::Interrupted),
                            }
                        }
                        Err(_) => {}
                    }
                    turns += 1;
                    let is_modest =
                        contexts[index].turn.as_ref().is_some_and(|turn| turn.is_modest.load(Relaxed));
                    if turns < shares[index] && !is_modest {
                        continue;
                    }
                    set(index, State::Waiting);
                }
                (index, turns) = ((index + 1) % shares.len(), 0);
            };
            (0..shares.len()).for_each(|index| set(index, State::Ended));
            outcome
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endless(context: &Context) -> Result<u32> {
        loop {
            context.check()?;
        }
    }

    #[test]
    fn the_first_answer_ends_the_others() {
        let (context, fails) = (Context::default(), |_: &Context| Err(Error::DivisionByZero));
        let slow = |context: &Context| (0..2_000_000).try_for_each(|_| context.check()).map(|()| 7);
        assert_eq!(context.race(&[(1, &endless), (1, &fails), (2, &slow)]), Ok(7));
        assert_eq!(
            context.race::<u32>(&[(1, &fails), (1, &|_| Err(Error::InexactDivision))]),
            Err(Error::DivisionByZero)
        );
    }

    #[test]
    fn a_time_limit_ends_only_what_takes_longer() {
        let context = Context::default();
        assert_eq!(context.with_time_limit(Duration::from_millis(1), &endless), Ok(None));
        assert_eq!(context.with_time_limit(Duration::MAX, &|_| Ok(7)), Ok(Some(7)));
    }

    #[test]
    fn cancellation_ends_them_all() {
        let outer = Context::default();
        let cancelling = |context: &Context| {
            outer.cancellation().store(true, Relaxed);
            endless(context)
        };
        assert_eq!(outer.race(&[(1, &endless), (1, &cancelling)]), Err(Error::Interrupted));
    }
}
