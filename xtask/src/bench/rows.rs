//! The rows of the speed table.

use sim_runner::Backend;

use super::probe::{DecoderCase, Probe, Timing};

const PAPER_3: &str = "--length 128 --payload 64 --crc crc16 --ebn0 3";
const PAPER_4: &str = "--length 128 --payload 64 --crc crc16 --ebn0 4";
const PAPER_4_5: &str = "--length 128 --payload 64 --crc crc16 --ebn0 4.5";
/// No frame passes here, so each runs every iteration.
const PAPER_NOISE: &str = "--length 128 --payload 64 --crc crc16 --ebn0=-5";
const LONG_2: &str = "--length 1024 --payload 512 --crc crc11 --ebn0 2";
const LONG_3: &str = "--length 1024 --payload 512 --crc crc11 --ebn0 3";
const LONGEST: &str = "--length 32768 --payload 16384 --crc crc11 --construction ga:2 --ebn0 3";
const DCI: &str = "--nr dci --payload 40 --coded 432 --ebn0 3";
const REED_MULLER: &str = "--length 128 --payload 64 --construction rm --ebn0 2.5";
const PAC: &str = "--length 128 --payload 64 --construction rm --pac 133 --ebn0 2.5";
const REED_MULLER_3: &str = "--length 128 --payload 64 --construction rm --ebn0 3";
const PAC_3: &str = "--length 128 --payload 64 --construction rm --pac 133 --ebn0 3";

/// This decoder is not timed on other builds, because early releases take many seconds for one block of frames.
const LONGEST_LIST: &str = "ca-scl:list=4096";

/// One row: the text that follows the decoder in the row's name, the flags of the code and the point, and the decoder.
type RowSpec = (&'static str, &'static str, &'static str);

const ITERATIONS: &[RowSpec] = &[
    ("", PAPER_4_5, "bp"),
    ("", PAPER_4_5, "bp:precision=i16"),
    ("", PAPER_4_5, "bp:precision=i8"),
    ("", PAPER_4_5, "bp:check_nodes=exact"),
    (", N = 1024", LONG_3, "bp"),
    (", N = 1024", LONG_3, "bp:precision=i16"),
    (", N = 1024", LONG_3, "bp:precision=i8"),
    (", N = 32768", LONGEST, "bp"),
    (", on noise", PAPER_NOISE, "bp:min_iterations=1"),
    (", on noise", PAPER_NOISE, "cabp:min_iterations=1"),
    (", on noise", PAPER_NOISE, "cabp:min_iterations=1,precision=i16"),
];

const LISTS: &[RowSpec] = &[
    ("", PAPER_4, "sc"),
    ("", PAPER_4, "ca-scl:list=2"),
    ("", PAPER_4, "ca-scl:list=4"),
    ("", PAPER_4, "ca-scl:list=8"),
    ("", PAPER_4, "ca-scl:list=32"),
    ("", PAPER_4, "ca-scl:list=128"),
    ("", PAPER_4, "ca-scl:list=1024"),
    ("", PAPER_4, LONGEST_LIST),
    ("", PAPER_4, "ca-scl:list=32,adaptive=true"),
    (", N = 1024", LONG_2, "sc"),
    (", N = 1024", LONG_2, "ca-scl:list=8"),
    (", DCI", DCI, "ca-scl:list=8"),
];

const OTHER_LISTS: &[RowSpec] = &[
    ("", PAPER_4, "sc:check_nodes=exact"),
    ("", PAPER_4, "ca-scl:list=8,check_nodes=exact"),
    ("", PAPER_4, "ca-scl:list=32,check_nodes=exact"),
    (", Reed-Muller", REED_MULLER, "ca-scl:list=32"),
    (", PAC", PAC, "ca-scl:list=32"),
    (", Reed-Muller", REED_MULLER, "ae-sc:automorphisms=16"),
    ("", PAPER_4, "sc-flip"),
    ("", PAPER_4, "scan"),
    ("", PAPER_4, "near-ml"),
    (", 3 dB", PAPER_3, "near-ml"),
    (", Reed-Muller, 3 dB", REED_MULLER_3, "near-ml"),
    (", PAC, 3 dB", PAC_3, "near-ml"),
];

const BP_FRAMES: &[RowSpec] = &[
    ("", PAPER_4_5, "cabp"),
    ("", PAPER_4_5, "rl-cabp"),
    ("", PAPER_4_5, "cabp:schedule=fast,precision=i16"),
    ("", PAPER_4_5, "rp-cabp:schedule=fast"),
    ("", PAPER_4_5, "bp-osd:preset=fast"),
];

pub(super) struct SpeedRow {
    /// The name of the row.
    pub work: String,
    /// One probe for each column. All rows of a section have the same columns.
    pub probes: Vec<Probe>,
    /// Whether another build is timed too.
    pub is_compared: bool,
}

pub(super) struct Section {
    pub title: String,
    pub rows: Vec<SpeedRow>,
}

impl SpeedRow {
    fn new(work: impl Into<String>, probe: Probe) -> Self {
        Self { work: work.into(), probes: vec![probe], is_compared: true }
    }
}

pub(super) fn sections() -> Vec<Section> {
    let best = Backend::best();
    let mut backends: Vec<_> =
        Backend::available().filter(|&other| other != Backend::Scalar && other != best).collect();
    backends.insert(0, best);
    let mut sections = Vec::new();
    let mut add = |title: &str, rows| sections.push(Section { title: title.to_owned(), rows });
    for &backend in &backends {
        let lists = [LISTS, if backend == best { OTHER_LISTS } else { &[] }].concat();
        let rows = decoder_rows(&lists, backend, &[Timing::FrameInBatch, Timing::MedianLatency]);
        add(&format!("A frame of SC and list decoding on {backend}"), rows);
    }
    for &backend in &backends {
        let rows = decoder_rows(ITERATIONS, backend, &[Timing::Iteration]);
        add(&format!("A BP iteration on {backend}"), rows);
    }
    let timings = [Timing::FrameInBatch, Timing::MedianLatency, Timing::TailLatency];
    add("A frame of BP decoding", decoder_rows(BP_FRAMES, best, &timings));
    add("Choosing graphs and learning", selections());
    add("The simulator", simulator());
    sections
}

fn decoder_rows(specs: &[RowSpec], backend: Backend, timings: &[Timing]) -> Vec<SpeedRow> {
    let row = |&(note, code, decoder): &RowSpec| SpeedRow {
        work: format!("{decoder}{note}"),
        probes: timings
            .iter()
            .map(|&timing| Probe::Bench(DecoderCase { code, decoder, backend }, timing))
            .collect(),
        is_compared: decoder != LONGEST_LIST,
    };
    specs.iter().map(row).collect()
}

fn selections() -> Vec<SpeedRow> {
    let mut rows = Vec::new();
    for policy in ["epsilon-greedy", "ucb", "thompson"] {
        for k in [500, 50_000] {
            let probe = Probe::Selection { policy, actions: Some(k) };
            rows.push(SpeedRow::new(format!("{policy}, k = {k}"), probe));
        }
    }
    rows.push(SpeedRow::new("ranked", Probe::Selection { policy: "ranked", actions: None }));
    rows
}

fn simulator() -> Vec<SpeedRow> {
    let case = |decoder| DecoderCase { code: PAPER_4_5, decoder, backend: Backend::best() };
    let frame = |decoder, threads| Probe::SimulatedFrame { case: case(decoder), threads };
    vec![
        SpeedRow::new("Making a frame", Probe::Bench(case("cabp"), Timing::MakingAFrame)),
        SpeedRow::new("A frame of cabp", frame("cabp", 1)),
        SpeedRow::new("A frame of rl-cabp", frame("rl-cabp", 1)),
        SpeedRow::new("A frame of rl-cabp, two threads", frame("rl-cabp", 2)),
        SpeedRow::new("A step of a reward study at 3 dB", Probe::RewardStep { threads: 1 }),
        SpeedRow::new("A step of a reward study, two threads", Probe::RewardStep { threads: 2 }),
    ]
}
