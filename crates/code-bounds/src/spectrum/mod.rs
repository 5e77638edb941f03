//! A code's low-weight codewords: counted exactly as far as the effort allows, and searched at random beyond.

mod code;
mod found;
mod missing;
mod result;
mod sample;
mod search;
mod stern;
mod tree;

use bit_algebra::BitVec;
use polar_code::CheckedCode;

use crate::Error;
use code::{LinearCode, transformed};
use found::FoundCodewords;
use missing::MissingCodewords;
pub use result::{Spectrum, Term, Word};
use sample::RandomSearch;
pub use search::Search;
use tree::{TreeOutcome, TreeSearch};

/// Counts the low-weight codewords of `code`, its checks included.
///
/// Refuses a code longer than [`MAX_SEARCH_LENGTH`](crate::MAX_SEARCH_LENGTH), and one in which two codewords are sent
/// as the same bits.
///
/// ```
/// use code_bounds::{Search, spectrum};
///
/// let code = polar_code::PolarCode::from_non_frozen(8, [5, 6, 7])?.into();
/// let lightest = spectrum(&code, &Search::quick(2))?;
/// assert_eq!(lightest.minimum_distance(), Some(4));
/// assert!(lightest.words().iter().map(|word| word.codeword.weight()).eq([4, 4]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn spectrum(code: &CheckedCode, search: &Search) -> Result<Spectrum, Error> {
    let linear = LinearCode::new(code, search.copies.as_deref())?;
    let sent_bits = linear.sent().map(|(_, copies)| copies).sum();
    let max_weight = |found: &FoundCodewords| search.ceiling(found.lightest()).min(sent_bits);
    let (mut found, exact_up_to) = count_exactly(&linear, search, search.effort / 2);
    let random = (exact_up_to < max_weight(&found))
        .then(|| RandomSearch::run(&linear, search, exact_up_to, search.effort / 2, &mut found));
    let coverage = |weight| match &random {
        Some(random) if weight > exact_up_to => random.coverage(weight),
        _ => 1.0,
    };

    let max_weight = max_weight(&found);
    let by_weight = found.by_weight.range(..=max_weight);
    let terms = by_weight.clone().map(|(&weight, words)| Term {
        weight,
        count: words.count,
        exact: weight <= exact_up_to,
        // The posterior probability that no codeword was missed, under a uniform prior on their number.
        probability_complete: libm::pow(coverage(weight), words.count as f64 + 1.0),
    });
    let words = by_weight
        .flat_map(|(&weight, words)| words.codewords.iter().map(move |word| (weight, word)))
        .map(|(weight, codeword)| word(code, weight, codeword));
    let terms: Vec<Term> = terms.collect();
    let missing =
        MissingCodewords::estimate(&terms, max_weight, coverage, sent_bits, linear.dimension());
    Ok(Spectrum {
        missing,
        terms,
        words: words.take(search.max_words).collect(),
        max_weight,
        exact_up_to: exact_up_to.min(max_weight),
        least_coverage: coverage(max_weight),
    })
}

/// Searches the tree with rising limits. Returns the codewords found, and the weight up to which none is missing.
fn count_exactly(code: &LinearCode, search: &Search, effort: u64) -> (FoundCodewords, usize) {
    let mut tree = TreeSearch::new(code, effort);
    let (mut known, mut exact_up_to, mut limit) = (FoundCodewords::default(), 0, 0);
    loop {
        let mut found = FoundCodewords::keeping(search.max_words);
        let outcome = tree.count(limit, &mut found);
        known.keep_larger(found);
        let ceiling = search.ceiling(known.lightest());
        match outcome {
            TreeOutcome::OutOfEffort => return (known, exact_up_to),
            TreeOutcome::Complete { next_weight: None } => return (known, usize::MAX),
            TreeOutcome::Complete { next_weight: Some(next) } if next > ceiling => {
                return (known, next - 1);
            }
            TreeOutcome::Complete { next_weight: Some(next) } => {
                exact_up_to = next - 1;
                // Each search repeats the work of the one before, so the limit grows geometrically.
                limit = next.max(limit + limit / 16).min(ceiling);
            }
        }
    }
}

fn word(code: &CheckedCode, weight: usize, codeword: &BitVec) -> Word {
    let mut bits = BitVec::default();
    let input = transformed(codeword.clone());
    code.polar().extract_into(&input, &mut bits).expect("the word has the code's length");
    Word { weight, bits, codeword: codeword.clone() }
}
