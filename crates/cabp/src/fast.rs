//! The fast schedule's graph of the outer checks.

use bp_kernel::Settings as KernelSettings;
use polar_code::CheckedCode;

/// The first iteration that uses the checks' graph. Most frames finish earlier, and in the other frames the messages at
/// the input bits have become reliable enough by then.
pub(crate) const GRAPH_FROM: u32 = 6;
/// The fraction of its last value that a check's message keeps.
const DAMPING: f32 = 0.6;
/// The most checks in the sparse graph. The search for sparse checks would take seconds on many more.
const MAX_SPARSE_CHECKS: usize = 64;

/// `code` with sparse checks, and the settings that go with them.
///
/// Two sets of checks alternate, since each gets stuck on different frames. Their only input is the leftward messages.
/// If the checks also exchanged messages, they would pull a failing frame towards a distant codeword that passes them.
pub(crate) fn sparse_graph(
    code: &CheckedCode,
    mut settings: KernelSettings,
) -> (CheckedCode, KernelSettings) {
    settings.check_damping = DAMPING;
    if code.checks().len() > MAX_SPARSE_CHECKS {
        return (code.clone(), settings);
    }
    let sparse = code.checks().sparsified();
    settings.checks_alternate = 2 * sparse.len() <= MAX_SPARSE_CHECKS;
    let checks = if settings.checks_alternate { sparse.with_redundancy() } else { sparse };
    let code = CheckedCode::new(code.polar().clone(), checks);
    (code.expect("the checks are as long as before, and within the limit"), settings)
}
