use std::io::Read;

use flate2::read::ZlibDecoder;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Chart, PageStyle, Point, Role, Scale};

fn blank(y_scale: Scale) -> Chart {
    let (title, notes, curves) = Default::default();
    Chart { title, notes, x: (String::new(), Scale::Linear), y: (String::new(), y_scale), curves }
}

fn falling(top: f64) -> Vec<Point> {
    (0..20).map(|step| Point::exact(f64::from(step), top * 0.8_f64.powi(step))).collect()
}

/// The decompressed stream of a PDF that contains `marker`.
fn stream_with(pdf: &[u8], marker: &str) -> String {
    let starts = (0..pdf.len()).filter(|&at| pdf[..at].ends_with(b"\nstream\n"));
    let mut streams = starts.map(|start| {
        let mut bytes = Vec::new();
        ZlibDecoder::new(&pdf[start..]).read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    streams.find(|stream| stream.contains(marker)).unwrap()
}

fn scale() -> impl Strategy<Value = Scale> {
    select(&[Scale::Linear, Scale::Decades, Scale::Octaves])
}

fn curve() -> impl Strategy<Value = (String, Role, Vec<Point>)> {
    let number = || prop_oneof![0.0..1.0, Just(0.0), prop::num::f64::ANY];
    let point = [number(), number(), number(), number()];
    let point = point.prop_map(|[x, y, low, high]| Point {
        is_estimate: x < 0.3,
        is_lower_limit: x < 0.2,
        ..Point::within(x, y, (low, high))
    });
    let role =
        select(&[Role::Measured, Role::Trace, Role::Published, Role::Bound, Role::MeasuredBound]);
    ("(?s).{0,80}", role, prop::collection::vec(point, 0..5))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_labels_and_numbers_give_well_formed_files(
        title in "(?s).{0,200}",
        (x, y) in (scale(), scale()),
        curves in prop::collection::vec(curve(), 0..4),
    ) {
        let (x, y) = ((title.clone(), x), (title.clone(), y));
        let mut chart = Chart { notes: vec![title.clone()], title, x, y, curves: Vec::new() };
        for (label, role, points) in curves {
            chart.add(label, role, points);
        }
        for page_style in [PageStyle::Screen, PageStyle::Paper] {
            let svg = chart.to_svg(page_style).unwrap();
            prop_assert!(roxmltree::Document::parse(&svg).is_ok(), "{svg}");
        }
        let pdf = chart.to_pdf().unwrap();
        prop_assert!(pdf.starts_with(b"%PDF") && pdf.ends_with(b"%%EOF"));
        let operators = stream_with(&pdf, " cm\n");
        let count = |operator| operators.lines().filter(|line| *line == operator).count();
        prop_assert_eq!((count("q"), count("BT")), (count("Q"), count("ET")));
        let mut shapes = operators.lines().filter(|line| !line.ends_with("TJ"));
        prop_assert!(shapes.all(|line| !line.contains("NaN") && !line.contains("inf")), "{operators}");
        prop_assert_eq!(count("BT"), chart.to_svg(PageStyle::Paper).unwrap().matches("<text").count());
        let tex = chart.to_tex().replace("\\\\", "").replace("\\{", "").replace("\\}", "").replace("\\$", "");
        prop_assert_eq!(tex.matches('{').count(), tex.matches('}').count());
        prop_assert!(tex.matches('$').count().is_multiple_of(2) && !tex.contains("NaN"), "{tex}");
    }
}

#[test]
fn a_pdf_is_small_and_one_column_wide_and_maps_its_glyphs_to_characters() {
    let mut chart = blank(Scale::Decades);
    chart.add("εé极".into(), Role::Trace, falling(0.1));
    let pdf = chart.to_pdf().unwrap();
    assert!(pdf.len() < 20_000 && pdf == chart.to_pdf().unwrap());
    let objects = String::from_utf8_lossy(&pdf);
    for part in ["/MediaBox [0 0 252 ", "/FontFile2", "+DejaVuSans", "/ca 0.15"] {
        assert!(objects.contains(part), "{part}");
    }
    // The font lacks 极, whose box stands for the replacement character.
    let to_unicode = stream_with(&pdf, "beginbfchar");
    for character in ['ε', 'é', '⁻', char::REPLACEMENT_CHARACTER] {
        assert!(to_unicode.contains(&format!("> <{:04X}>", u32::from(character))), "{character}");
    }
}

#[test]
fn equal_values_in_a_plot_of_one_point_do_not_hide_each_other() {
    let mut chart = blank(Scale::Linear);
    // The first and the eighth curve are drawn as circles.
    for _ in 0..8 {
        chart.add(String::new(), Role::Measured, vec![Point::exact(4.0, 0.5)]);
    }
    let svg = chart.to_svg(PageStyle::Screen).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let centres = document.descendants().filter_map(|node| node.attribute("cx")?.parse().ok());
    let in_plot: Vec<u32> = centres.filter(|&x| x < 680).collect();
    assert!(matches!(in_plot[..], [first, eighth] if first + 100 < eighth), "{in_plot:?}");
}

#[test]
fn a_bound_lies_behind_a_curve_that_it_equals_and_is_wider() {
    let mut chart = blank(Scale::Decades);
    chart.add("curve".into(), Role::Measured, falling(0.1));
    chart.add("bound".into(), Role::MeasuredBound, falling(0.1));
    let svg = chart.to_svg(PageStyle::Screen).unwrap();
    let first = |width| svg.find(&format!("stroke-width=\"{width}\"")).unwrap();
    assert!(first(8) < first(2));
}

#[test]
fn a_bound_far_from_the_curves_is_brought_into_view_and_an_empty_one_has_no_entry() {
    let mut chart = blank(Scale::Decades);
    chart.add("curve".into(), Role::Measured, falling(0.1));
    chart.add("far".into(), Role::Bound, falling(1e-9));
    chart.add("zero".into(), Role::Bound, falling(0.0));
    chart.add("uncounted".into(), Role::MeasuredBound, Vec::new());
    assert_eq!(chart.hidden_curves(), ["zero", "uncounted"]);
    for file in [chart.to_svg(PageStyle::Paper).unwrap(), chart.to_tex()] {
        assert!(file.contains("far") && !file.contains("zero") && !file.contains("uncounted"));
    }
}
