//! Many short lists in one block of memory.
//!
//! A `Vec` for each object or node would scatter millions of small blocks. Making, reading and
//! freeing those takes longer for each once they no longer fit into the processor's cache.

use std::ops::Index;

/// An index in half the room. The limits on a station keep each far below 2^32.
pub fn narrow(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(u32::MAX)
}

pub struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts in `items`, and where the last one ends.
    bounds: Vec<u32>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0] }
    }

    /// `count` lists, from each item with the number of its list. Their order stays.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Each start lies one place further on, and moves to its list's end as the list fills.
        let mut bounds = vec![0_u32; count + 2];
        pairs.clone().for_each(|(list, _)| bounds[list + 2] += 1);
        for list in 1..bounds.len() {
            bounds[list] += bounds[list - 1];
        }
        let mut items = vec![T::default(); bounds.pop().unwrap_or(0) as usize];
        for (list, item) in pairs {
            items[bounds[list + 1] as usize] = item;
            bounds[list + 1] += 1;
        }
        Self { items, bounds }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(narrow(self.items.len()));
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.bounds[list] as usize..self.bounds[list + 1] as usize]
    }
}
