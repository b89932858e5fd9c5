use std::slice::ChunksExactMut;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Hands out equal pages of one block of memory, used ones first, so that no more becomes resident
/// than was ever needed at once.
pub(super) struct Arena<'m, W> {
    stock: Mutex<Stock<'m, W>>,
    page_words: usize,
}

struct Stock<'m, W> {
    used: Vec<&'m mut [W]>,
    fresh: ChunksExactMut<'m, W>,
}

impl<'m, W> Arena<'m, W> {
    pub fn new(memory: &'m mut [W], page_words: usize) -> Self {
        let stock = Stock { used: Vec::new(), fresh: memory.chunks_exact_mut(page_words) };
        Self { stock: Mutex::new(stock), page_words }
    }

    pub fn page_words(&self) -> usize {
        self.page_words
    }

    pub fn free_pages(&self) -> usize {
        let stock = self.stock();
        stock.used.len() + stock.fresh.len()
    }

    #[cold]
    pub fn take(&self) -> &'m mut [W] {
        let mut stock = self.stock();
        stock.used.pop().or_else(|| stock.fresh.next()).expect("a round is sized to the free pages")
    }

    pub fn give_back(&self, page: &'m mut [W]) {
        self.stock().used.push(page);
    }

    fn stock(&self) -> MutexGuard<'_, Stock<'m, W>> {
        self.stock.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
