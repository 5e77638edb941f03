//! A code's lightest words: counted exactly as far as the effort allows, and searched at random beyond.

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
use found::Found;
use missing::MissingWords;
pub use result::{Spectrum, Term, Word};
use sample::Sample;
pub use search::Search;
use tree::{Outcome, Tree};

/// Counts the lightest words of `code`, its checks included.
///
/// Refuses a code longer than [`MAX_SEARCH_LENGTH`](crate::MAX_SEARCH_LENGTH), and one that sends two words alike.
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
    let heaviest = linear.sent().map(|(_, copies)| copies).sum();
    let max_weight = |found: &Found| search.ceiling(found.lightest()).min(heaviest);
    let (mut found, exact_up_to) = count_exactly(&linear, search, search.effort / 2);
    let sample = (exact_up_to < max_weight(&found))
        .then(|| Sample::take(&linear, search, exact_up_to, search.effort / 2, &mut found));
    let coverage = |weight| match &sample {
        Some(sample) if weight > exact_up_to => sample.coverage(weight),
        _ => 1.0,
    };

    let max_weight = max_weight(&found);
    let by_weight = found.by_weight.range(..=max_weight);
    let terms = by_weight.clone().map(|(&weight, words)| Term {
        weight,
        count: words.count,
        exact: weight <= exact_up_to,
        // The posterior probability that no word was missed, if every total is as likely beforehand.
        probability_complete: libm::pow(coverage(weight), words.count as f64 + 1.0),
    });
    let words = by_weight
        .flat_map(|(&weight, words)| words.codewords.iter().map(move |word| (weight, word)))
        .map(|(weight, codeword)| word(code, weight, codeword));
    let terms: Vec<Term> = terms.collect();
    Ok(Spectrum {
        missing: MissingWords::estimate(
            &terms,
            max_weight,
            coverage,
            (heaviest, linear.dimension()),
        ),
        terms,
        words: words.take(search.max_words).collect(),
        max_weight,
        exact_up_to: exact_up_to.min(max_weight),
        least_coverage: coverage(max_weight),
    })
}

/// Searches the tree with rising limits. Returns the words found, and the weight up to which none is missing.
fn count_exactly(code: &LinearCode, search: &Search, effort: u64) -> (Found, usize) {
    let mut tree = Tree::new(code, effort);
    let (mut known, mut exact_up_to, mut limit) = (Found::default(), 0, 0);
    loop {
        let mut found = Found::keeping(search.max_words);
        let outcome = tree.count(limit, &mut found);
        known.keep_larger(found);
        let ceiling = search.ceiling(known.lightest());
        match outcome {
            Outcome::OutOfEffort => return (known, exact_up_to),
            Outcome::Complete { next_weight: None } => return (known, usize::MAX),
            Outcome::Complete { next_weight: Some(next) } if next > ceiling => {
                return (known, next - 1);
            }
            Outcome::Complete { next_weight: Some(next) } => {
                exact_up_to = next - 1;
                // Each search repeats the one before, so the limit grows by a share.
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
