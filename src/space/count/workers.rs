//! Explores all keys on several threads. Each owns the keys of one range of hashes, and posts the others to their
//! owners in batches, so no set is shared and the counts cannot depend on timing.

use super::keys::Keys;
use super::tables::Tables;
use crate::budget::{Budget, Halt};
use crate::net::TransitionId;
use crate::space::store::hash;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, OnceLock};

/// Successors that are gathered before they are looked up.
const BATCH: usize = 4096;
const RECENT: usize = 1 << 15;
/// Keys in one block of a queue; small blocks let it shrink as well as grow.
const BLOCK: usize = 4096;

#[derive(Clone)]
pub enum Stop {
    Overflow(TransitionId),
    Halted(Halt),
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub markings: usize,
    pub edges: u64,
    pub bytes: usize,
}

struct Crew<'a, const W: usize> {
    tables: &'a Tables<W>,
    inboxes: Vec<Mutex<Vec<Vec<[u64; W]>>>>,
    /// The batches in inboxes, and the workers with something to do.
    active: AtomicUsize,
    stop: OnceLock<Stop>,
}

pub fn explore<const W: usize>(tables: &Tables<W>, threads: usize, budget: &Budget) -> (Tally, Option<Stop>) {
    let crew = &Crew {
        tables,
        inboxes: (0..threads).map(|_| Mutex::default()).collect(),
        active: AtomicUsize::new(threads),
        stop: OnceLock::new(),
    };
    crew.post(crew.owner(&tables.start), vec![tables.start]);
    let work = |number| {
        let (mut keys, mut edges) = (Keys::new(), 0);
        crew.work(number, &mut keys, &mut edges, &budget.clone())
            .unwrap_or_else(|stop| _ = crew.stop.set(stop));
        Tally { markings: keys.len, edges, bytes: keys.bytes() }
    };
    let tally = std::thread::scope(|scope| {
        let start = |number| std::thread::Builder::new().spawn_scoped(scope, move || work(number));
        let failed = |error| {
            _ = crew
                .stop
                .set(Stop::Halted(Halt::undecided(format!("a thread could not be started: {error}"))))
        };
        let others: Vec<_> = (1..threads).filter_map(|number| start(number).map_err(failed).ok()).collect();
        let own = work(0);
        let tallies = others
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        tallies.fold(own, |a, b| Tally {
            markings: a.markings + b.markings,
            edges: a.edges + b.edges,
            bytes: a.bytes + b.bytes,
        })
    });
    (tally, crew.stop.get().cloned())
}

/// Most successors were also successors a moment ago. A small table in the cache sees that, with no branch to mispredict.
#[inline]
fn drop_recent<const W: usize>(keys: &mut Vec<[u64; W]>, recent: &mut [[u64; W]]) {
    let (mut kept, recent) = (0, &mut recent[..RECENT]);
    for at in 0..keys.len() {
        let key = keys[at];
        let mixed = key
            .iter()
            .fold(0u64, |all, word| (all.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let last = std::mem::replace(&mut recent[(mixed >> (64 - RECENT.ilog2())) as usize], key);
        keys[kept] = key;
        kept += usize::from(last.iter().zip(key).fold(0, |differs, (a, b)| differs | a ^ b) != 0);
    }
    keys.truncate(kept);
}

impl<const W: usize> Crew<'_, W> {
    /// By the low half of the hash, since a set orders its keys by the high half.
    #[inline(always)]
    fn owner(&self, key: &[u64; W]) -> usize {
        ((u64::from(hash(key) as u32) * self.inboxes.len() as u64) >> 32) as usize
    }

    fn post(&self, owner: usize, batch: Vec<[u64; W]>) {
        self.active.fetch_add(1, SeqCst);
        self.inboxes[owner].lock().expect("no panic while posting").push(batch);
    }

    fn work(&self, number: usize, keys: &mut Keys<W>, edges: &mut u64, budget: &Budget) -> Result<(), Stop> {
        let (threads, mut scratch) = (self.inboxes.len(), self.tables.scratch());
        let (mut queue, mut done) = (VecDeque::<Vec<[u64; W]>>::new(), 0);
        let (mut successors, mut outboxes, mut spare) = (Vec::new(), vec![Vec::new(); threads], Vec::new());
        let (mut is_active, mut recent) = (true, vec![[0; W]; RECENT]);
        while self.stop.get().is_none() {
            while let Some(block) = queue.front().filter(|_| successors.len() < BATCH * threads) {
                let Some(key) = block.get(done) else {
                    (_, done) = (queue.pop_front(), 0);
                    continue;
                };
                self.tables
                    .expand(key, &mut scratch, |next| successors.push(next))
                    .map_err(Stop::Overflow)?;
                done += 1;
            }
            *edges += successors.len() as u64;
            drop_recent(&mut successors, &mut recent);
            budget.spend(64 + successors.len()).map_err(Stop::Halted)?;
            if threads > 1 {
                successors.drain(..).for_each(|key| outboxes[self.owner(&key)].push(key));
                std::mem::swap(&mut successors, &mut outboxes[number]);
                for (owner, batch) in outboxes.iter_mut().enumerate().filter(|(_, batch)| !batch.is_empty()) {
                    self.post(owner, std::mem::replace(batch, spare.pop().unwrap_or_default()));
                }
            }
            let received = std::mem::take(&mut *self.inboxes[number].lock().expect("no panic while posting"));
            // An idle worker takes over the count of one batch.
            let settled = received.len()
                - usize::from(!received.is_empty() && !std::mem::replace(&mut is_active, true));
            for batch in received.iter().chain([&successors]) {
                let enqueue = |key: &[u64; W]| match queue.back_mut().filter(|block| block.len() < BLOCK) {
                    Some(block) => block.push(*key),
                    None => queue.push_back(vec![*key]),
                };
                keys.insert_all(batch, enqueue, budget).map_err(Stop::Halted)?;
            }
            successors.clear();
            spare.extend(received.into_iter().take(threads.saturating_sub(spare.len())).map(|mut batch| {
                batch.clear();
                batch
            }));
            let rests = usize::from(queue.is_empty() && std::mem::take(&mut is_active));
            if self.active.fetch_sub(settled + rests, SeqCst) == settled + rests {
                break;
            }
            if !is_active {
                std::thread::yield_now();
            }
            if number == 0 {
                budget.report_markings(keys.len * threads);
            }
        }
        Ok(())
    }
}
