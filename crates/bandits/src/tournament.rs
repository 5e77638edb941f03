//! Tracks the highest of k scores, in O(log k) time for each change.

/// An arm with its score.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub score: f64,
    pub arm: usize,
}

impl Entry {
    const ABSENT: Self = Self { score: f64::NEG_INFINITY, arm: usize::MAX };

    /// The better of this entry and one of a later arm. A tie goes to this one.
    #[inline]
    pub fn or_later(self, later: Self) -> Self {
        if later.score > self.score { later } else { self }
    }
}

/// A binary tree whose leaves are the arms, and in which node `i` holds the winner of `2i` and `2i + 1`.
#[derive(Clone, Debug)]
pub(crate) struct Tournament {
    nodes: Vec<Entry>,
    arms: usize,
}

impl Tournament {
    pub const ROOT: usize = 1;

    /// A tournament without scores. Call [`fill`](Self::fill) before using it.
    pub fn new(arms: usize) -> Self {
        Self { nodes: vec![Entry::ABSENT; 2 * arms.next_power_of_two()], arms }
    }

    pub fn fill(&mut self, score: impl Fn(usize) -> f64) {
        let first_leaf = self.nodes.len() / 2;
        for arm in 0..self.arms {
            self.nodes[first_leaf + arm] = Entry { score: score(arm), arm };
        }
        for node in (Self::ROOT..first_leaf).rev() {
            self.nodes[node] = self.nodes[2 * node].or_later(self.nodes[2 * node + 1]);
        }
    }

    pub fn set(&mut self, arm: usize, score: f64) {
        let mut node = self.nodes.len() / 2 + arm;
        self.nodes[node].score = score;
        while node > Self::ROOT {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].or_later(self.nodes[2 * node + 1]);
        }
    }

    /// The lowest arm with the highest score below `node`.
    pub fn winner(&self, node: usize) -> usize {
        self.nodes[node].arm
    }
}
