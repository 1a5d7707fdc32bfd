//! Gathers many short pieces of text. A `Vec` would check and store its length for each part of
//! one, and in a browser a copy of any length but a fixed one is a slow call.

/// The most bytes that [`Buffer::put`] takes at once.
pub(super) const WORD: usize = 16;

#[derive(Default)]
pub(super) struct Buffer {
    /// Only the bytes before `end` count.
    room: Vec<u8>,
    end: usize,
}

impl Buffer {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.end
    }

    /// The room for the next `N` bytes.
    #[inline(always)]
    fn next<const N: usize>(&mut self) -> &mut [u8; N] {
        if self.room.len() < self.end + N {
            self.grow(N);
        }
        self.room[self.end..].first_chunk_mut().expect("there is room")
    }

    #[cold]
    fn grow(&mut self, more: usize) {
        self.room.resize(2 * (self.end + more), 0);
    }

    /// Adds the first `length` bytes of a word.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, word: [u8; N], length: usize) {
        *self.next() = word;
        self.end += length;
    }

    /// Adds the first `length` bytes of a word, and then one more byte.
    #[inline(always)]
    pub fn put_with(&mut self, word: [u8; 8], length: usize, last: u8) {
        let room = self.next::<WORD>();
        *room.first_chunk_mut().expect("half of the room") = word;
        room[length % WORD] = last;
        self.end += length + 1;
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.put([byte], 1);
    }

    pub fn extend(&mut self, bytes: &[u8]) {
        if self.room.len() < self.end + bytes.len() {
            self.grow(bytes.len());
        }
        self.room[self.end..][..bytes.len()].copy_from_slice(bytes);
        self.end += bytes.len();
    }

    /// Removes the bytes from `start` on, and returns them.
    #[inline(always)]
    pub fn take_from(&mut self, start: usize) -> &[u8] {
        &self.room[start..std::mem::replace(&mut self.end, start)]
    }
}
