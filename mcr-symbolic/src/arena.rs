//! Hash-consed storage for directed acyclic graphs.

use std::collections::BinaryHeap;
use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::ops::Index;

use hashbrown::{DefaultHashBuilder, HashTable};

/// An item of an [`Arena`]. An item's operands all have smaller ids than it has.
pub struct Id<T>(u32, PhantomData<fn() -> T>);

/// What an [`Arena`] holds.
pub trait Item: Clone + Eq + Hash {
    /// The items that this one is made from.
    fn operands(&self) -> &[Id<Self>];
}

/// Holds each distinct item once, so equal ids mean equal items.
#[derive(Clone)]
pub struct Arena<T> {
    items: Vec<T>,
    ids: HashTable<Id<T>>,
    hasher: DefaultHashBuilder,
}

impl<T: Item> Arena<T> {
    /// The id of `item`, which is added if it is new.
    pub fn intern(&mut self, item: T) -> Id<T> {
        let hash: u64 = self.hasher.hash_one(&item);
        if let Some(&id) = self.ids.find(hash, |id| self.items[id.index()] == item) {
            return id;
        }
        let id: Id<T> = Id(self.items.len() as u32, PhantomData);
        self.items.push(item);
        self.ids.insert_unique(hash, id, |id| self.hasher.hash_one(&self.items[id.index()]));
        id
    }

    /// The number of items.
    pub fn count(&self) -> usize {
        self.items.len()
    }

    /// The ids of the items after the first `count`.
    pub fn since(&self, count: usize) -> impl Iterator<Item = Id<T>> + use<T> {
        (count as u32..self.items.len() as u32).map(|index| Id(index, PhantomData))
    }

    /// `roots` and all that they are made from, operands first.
    pub fn reachable(&self, roots: &[Id<T>]) -> Vec<Id<T>> {
        self.reachable_through(roots, |_| true)
    }

    /// Like [`reachable`](Self::reachable), but it looks only inside the items that `enter` accepts.
    pub fn reachable_through(&self, roots: &[Id<T>], enter: impl Fn(Id<T>) -> bool) -> Vec<Id<T>> {
        // Operands have smaller ids, so the heap gives all copies of an id in a row.
        let (mut found, mut pending): (Vec<Id<T>>, BinaryHeap<Id<T>>) =
            (Vec::new(), roots.iter().copied().collect());
        while let Some(id) = pending.pop() {
            if found.last() != Some(&id) {
                found.push(id);
                pending.extend(if enter(id) { self[id].operands() } else { &[] });
            }
        }
        found.reverse();
        found
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ids: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.items[id.index()]
    }
}

impl<T> Id<T> {
    /// The item's place in the order of creation.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

// Derived impls would ask the same traits of `T`.
impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}
