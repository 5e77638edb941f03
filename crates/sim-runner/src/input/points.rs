//! Lists and ranges of channel points.

use polar_codec::keys::{Entry, Table, parse_number};
use result_tables::SnrAxes;

use crate::experiment::{is_same_point, leading_zeros, without_rounding_error};
use crate::limits::MAX_POINTS;
use crate::{Code, InputError, Scheme};

/// The keys that can give points. A table has at most one.
pub(super) const POINT_KEYS: [&str; 3] = ["ebn0_db", "esn0_db", "probability"];

/// The share of a step by which rounding may make a range miss its last point.
const SLACK: f64 = 1e-9;

/// The points that `table` gives, if any, without repeats. An Es/N0 becomes the Eb/N0 that it is for `code`.
pub(super) fn read_points(
    table: &Table,
    scheme: Scheme,
    code: &Code,
) -> Result<Option<Vec<f64>>, InputError> {
    let channel = scheme.channel();
    let default_key = channel.point_column();
    let axes = SnrAxes::new(scheme, code.chain().rate());
    let from_esn0 =
        axes.filter(|_| table.get("esn0_db").is_some() && table.get(default_key).is_none());
    let key = if from_esn0.is_some() { "esn0_db" } else { default_key };
    if channel.has_ebn0() && from_esn0.is_none() {
        table.forbid(&["esn0_db"], &format!("{} gives the points already", table.name(key)))?;
    }
    let others: Vec<&str> = POINT_KEYS.into_iter().filter(|&other| other != key).collect();
    table.forbid(&others, &format!("the {channel} channel takes {}", table.name(key)))?;
    table.read(key, |entry| {
        let (mut points, mut written) = (Vec::new(), 0);
        for item in entry.values.iter().flat_map(|value| value.split(',')) {
            for point in expand(item, entry).map_err(|message| entry.error(message))? {
                let point = from_esn0.map_or(point, |axes| axes.ebn0_db(point));
                let point = without_rounding_error(channel, point);
                channel.check_point(point).map_err(|cause| entry.error(cause))?;
                written += 1;
                if written > MAX_POINTS {
                    return Err(entry.error(too_many()));
                }
                if !points.iter().any(|&earlier| is_same_point(channel, earlier, point)) {
                    points.push(point);
                }
            }
        }
        if points.is_empty() {
            Err(entry.error("the list is empty: add a point"))
        } else {
            Ok(points)
        }
    })
}

/// A number, or the numbers of `FIRST:STEP:LAST`. It warns at `entry` of a range that seems to be in Python's order.
fn expand(item: &str, entry: &Entry) -> Result<Vec<f64>, String> {
    let numbers: Vec<f64> = item.split(':').map(parse_number).collect::<Result<_, _>>()?;
    let (first, step, last) = match numbers[..] {
        [_] => return Ok(numbers),
        [first, step, last] => (first, step, last),
        _ => return Err("a range is FIRST:STEP:LAST, as in 4.5:0.5:5.5".to_owned()),
    };
    let steps = (last - first) / step;
    let python_steps = (step - first) / last;
    let order_advice = match python_steps.is_finite() && python_steps >= 1.0 - SLACK {
        true => format!(
            "a range is FIRST:STEP:LAST, so for {first} to {step} in steps of {last}, write {first}:{last}:{step}"
        ),
        false => "a range is FIRST:STEP:LAST".to_owned(),
    };
    if step == 0.0 || steps < 0.0 {
        return Err(format!("steps of {step} do not lead from {first} to {last}: {order_advice}"));
    }
    if steps >= MAX_POINTS as f64 {
        return Err(too_many());
    }
    let full_steps = (steps + SLACK).floor();
    let ends_as_written = full_steps >= 1.0 && steps - full_steps < SLACK;
    if !ends_as_written && python_steps.is_finite() && python_steps + SLACK >= full_steps + 1.0 {
        let points = match full_steps as usize {
            0 => format!("the point {first} alone"),
            further => format!("only {} points, {step} apart", further + 1),
        };
        entry.warn(format!("{} gives {points}: {order_advice}", item.trim()));
    }
    // A point keys its frames, so 0.1 + 2 * 0.1 must come out as the 0.3 that one would type.
    let decimals = 12 + leading_zeros(first.abs().max(last.abs()));
    let point = |index| parse_number(&format!("{:.decimals$}", first + index as f64 * step));
    (0..=full_steps as usize).map(point).collect()
}

fn too_many() -> String {
    format!("there are more than {MAX_POINTS} points: take larger steps or a shorter range")
}
