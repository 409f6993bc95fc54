//! A graph as a list, operands first, in which equal parts are one entry.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

use super::Real;
use super::node::{Builtin, Kind, Node, Variadic};

/// The place of an entry.
pub(super) type Id = usize;

pub(super) struct Flat<'a> {
    pub(super) reals: Vec<&'a Real>,
    /// Where the operands of each entry end in `links`.
    ends: Vec<u32>,
    links: Vec<u32>,
}

/// For keys that are hashes or addresses already.
#[derive(Default)]
struct Spread(u64);

impl Hasher for Spread {
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes
            .iter()
            .fold(self.0, |word, &byte| word << 8 | u64::from(byte))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

type Table<Key> = HashMap<Key, u32, BuildHasherDefault<Spread>>;

impl<'a> Flat<'a> {
    /// A node whose exact value is known counts as a leaf. The root is the last entry.
    pub(super) fn of(root: &'a Real) -> Self {
        let mut flat: Self = Self { reals: Vec::new(), ends: Vec::new(), links: Vec::new() };
        let (mut shared, mut by_hash): (Table<*const Node>, Table<u32>) = Default::default();
        // The ids of the operands that are done, of every node that is under way.
        let (mut pending, mut done): (Vec<(&'a Real, u32)>, Vec<u32>) = (vec![(root, 0)], Vec::new());
        while let Some((real, visited)) = pending.pop() {
            let (address, is_shared): (*const Node, bool) =
                (Arc::as_ptr(&real.0), Arc::strong_count(&real.0) > 1);
            if let Some(&id) = (is_shared && visited == 0).then(|| shared.get(&address)).flatten() {
                done.push(id);
                continue;
            }
            let is_cut: bool =
                visited == 0 && real.0.cached(|cache| cache.exact.as_ref().map(drop)).is_some();
            if let Some(operand) = real.0.kind.operands().get(visited as usize).filter(|_| !is_cut) {
                pending.extend([(real, visited + 1), (operand, 0)]);
                continue;
            }
            let first: usize = done.len() - visited as usize;
            let id: u32 = flat.entry(real, &mut done[first..], is_cut, &mut by_hash);
            done.truncate(first);
            done.push(id);
            if is_shared {
                shared.insert(address, id);
            }
        }
        flat
    }

    fn entry(&mut self, real: &'a Real, operands: &mut [u32], is_cut: bool, by_hash: &mut Table<u32>) -> u32 {
        if matches!(real.0.kind.op(), Some(Builtin::Sum | Builtin::Product)) {
            operands.sort_unstable();
        }
        // Two entries with one hash take neighbouring keys. After a few, an entry is just not merged.
        for key in (0..4).map(|step| real.0.hash.wrapping_add(step)).filter(|_| !is_cut) {
            let id: u32 = *by_hash.entry(key).or_insert(self.reals.len() as u32);
            match self.reals.get(id as usize) {
                None => break,
                Some(other)
                    if self.links(id as usize) == operands && is_same(&other.0.kind, &real.0.kind) =>
                {
                    return id;
                }
                Some(_) => {}
            }
        }
        self.reals.push(real);
        self.links.extend(&*operands);
        self.ends.push(self.links.len() as u32);
        self.reals.len() as u32 - 1
    }

    fn links(&self, id: Id) -> &[u32] {
        &self.links
            [id.checked_sub(1).map_or(0, |earlier| self.ends[earlier]) as usize..self.ends[id] as usize]
    }

    pub(super) fn operands(&self, id: Id) -> impl ExactSizeIterator<Item = Id> {
        self.links(id).iter().map(|&operand| operand as Id)
    }

    pub(super) fn operand(&self, id: Id, place: usize) -> Id {
        self.links(id)[place] as Id
    }

    pub(super) fn kind(&self, id: Id) -> &'a Kind {
        &self.reals[id].0.kind
    }

    pub(super) fn root(&self) -> Id {
        self.reals.len() - 1
    }

    /// Whether the entry stands for a node with operands, whose exact value was known.
    pub(super) fn is_cut(&self, id: Id) -> bool {
        self.links(id).len() != self.kind(id).operands().len()
    }

    /// For each entry up to `root`, how many entries under `root` read it. Those that `is_leaf` accepts read nothing.
    pub(super) fn readers(&self, root: Id, mut is_leaf: impl FnMut(Id) -> bool) -> Vec<u32> {
        let mut readers: Vec<u32> = vec![0; root + 1];
        readers[root] = 1;
        for id in (0..=root).rev() {
            if readers[id] > 0 && !is_leaf(id) {
                self.operands(id).for_each(|operand| readers[operand] += 1);
            }
        }
        readers
    }

    /// The value of `root`, from `leaf` where that has one, and else from `combine` on the operands' values. Each value
    /// is dropped after its last use, and the work is that of the part under `root`.
    pub(super) fn fold<T: Clone>(
        &self,
        root: Id,
        leaf: impl Fn(Id) -> Option<T>,
        mut combine: impl FnMut(Id, Vec<T>) -> Option<T>,
    ) -> Option<T> {
        let (mut readers, mut values): (HashMap<Id, u32>, HashMap<Id, T>) =
            (HashMap::from([(root, 1)]), HashMap::new());
        let (mut pending, mut inner): (Vec<Id>, Vec<Id>) = (vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            if let Some(value) = leaf(id) {
                values.insert(id, value);
                continue;
            }
            inner.push(id);
            for operand in self.operands(id) {
                let count: &mut u32 = readers.entry(operand).or_insert(0);
                pending.extend((*count == 0).then_some(operand));
                *count += 1;
            }
        }
        inner.sort_unstable();
        for id in inner {
            let take = |operand: Id| match readers.get_mut(&operand)? {
                1 => values.remove(&operand),
                count => {
                    *count -= 1;
                    values.get(&operand).cloned()
                }
            };
            let operands: Vec<T> = self.operands(id).map(take).collect::<Option<_>>()?;
            values.insert(id, combine(id, operands)?);
        }
        values.remove(&root)
    }
}

/// Whether two nodes with equal operands are equal.
fn is_same(a: &Kind, b: &Kind) -> bool {
    match (a, b) {
        (Kind::Double(a), Kind::Double(b)) => a == b,
        (&Kind::Ratio(a, b), &Kind::Ratio(c, d)) => {
            i128::from(a) * i128::from(d) == i128::from(b) * i128::from(c)
        }
        (Kind::Big(a), Kind::Big(b)) => a == b,
        _ if a.op().is_some() => a.op() == b.op(),
        (Kind::Many(a), Kind::Many(b)) => match (&a.0, &b.0) {
            (Variadic::PolynomialRoot(a), Variadic::PolynomialRoot(b)) => a.interval == b.interval,
            (Variadic::Custom(a), Variadic::Custom(b)) => Arc::ptr_eq(a, b),
            _ => false,
        },
        _ => false,
    }
}
