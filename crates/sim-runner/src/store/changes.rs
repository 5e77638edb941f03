//! How a new experiment relates to a saved one, and which changes keep the saved work.

use polar_codec::keys::key_difference;
use result_tables::{CodeRecord, CurveRecord, Record};

use crate::experiment::{Curve, is_same_point, limits};
use crate::{DecoderInfo, Experiment};

/// For each curve of `old`, the index of the curve of `new` that continues it.
pub(super) fn successors(old: &Record, new: &Experiment) -> Vec<Option<usize>> {
    let codes: Vec<_> = old.codes().iter().map(|code| code_successor(code, new)).collect();
    let successor = |old: &CurveRecord| {
        let code = (*codes.get(old.code)?)?;
        new.curves.iter().position(|new| new.code == code && new.spec.label() == old.decoder.label)
    };
    old.curves.iter().map(successor).collect()
}

/// A single code without a label may have gained one, when further codes were added.
fn code_successor(old: &CodeRecord, new: &Experiment) -> Option<usize> {
    new.codes().position(|(label, new)| {
        (old.label.is_empty() || label == old.label) && *new.keys() == old.keys
    })
}

/// Gives each point of `new` the exact value that it has in `old`, so that it continues on the same frames.
///
/// Earlier releases kept a point's rounding error, so one curve may even have both 3.3 and 3.3000000000000003.
pub(crate) fn align_points(old: &Record, new: &mut Experiment) {
    let mut saved = vec![&[][..]; new.curves.len()];
    for (curve, successor) in old.curves.iter().zip(successors(old, new)) {
        if let Some(successor) = successor {
            saved[successor] = &curve.points;
        }
    }
    let mut all = saved.concat();
    all.sort_by(f64::total_cmp);
    all.dedup();
    for (curve, saved) in new.curves.iter_mut().zip(saved) {
        let aligned = |&point: &f64| {
            let is_same = |value: &f64| is_same_point(old.channel, *value, point);
            let mut values: Vec<f64> = saved.iter().copied().filter(is_same).collect();
            if values.is_empty() {
                // A new curve meets the same frames as the others.
                values.push(all.iter().copied().find(is_same).unwrap_or(point));
            }
            values
        };
        curve.points = curve.points.iter().flat_map(aligned).collect();
    }
}

/// Gives each curve of `new` the further points that it has in `old`.
pub(crate) fn keep_points(old: &Record, new: &mut Experiment) {
    for (curve, successor) in old.curves.iter().zip(successors(old, new)) {
        let Some(successor) = successor.filter(|_| new.channel == old.channel) else { continue };
        let points = &mut new.curves[successor].points;
        for point in &curve.points {
            if !points.contains(point) {
                points.push(*point);
            }
        }
    }
}

/// Describes the first change that prevents a resume.
///
/// A raised limit, another `min_fer`, and an added point, decoder or code do not prevent one.
pub(super) fn obstacle(old: &Record, new: &Experiment) -> Option<String> {
    let lowered = || {
        let mut limits = limits(old.stop).into_iter().zip(limits(new.stop));
        let ((key, old), (_, new)) = limits.find(|((_, old), (_, new))| new < old)?;
        Some(format!("{key} was {old} and is now {new}, but limits can only be raised"))
    };
    let loosened = || {
        let old = old.relative_error.filter(|&old| old < new.relative_error)?;
        let change = change("relative_error", old, new.relative_error)?;
        Some(format!("{change}, but it can only be lowered"))
    };
    let codes = old.codes();
    let mut curves = old.curves.iter().zip(successors(old, new));
    // The default title is the name of the only code, and may change when codes are added.
    let keeps_title = old.title != codes[0].name || new.codes.len() == 1;
    change("the study", old.study, new.study)
        .or_else(|| change("the seed", old.seed, new.seed))
        .or_else(|| codes.iter().find_map(|code| code_change(code, new)))
        .or_else(|| change("the channel", old.channel, new.channel))
        .or_else(|| change("the modulation", old.modulation, new.modulation))
        .or_else(|| change("the demapper", old.demapper, new.demapper))
        .or_else(|| change("the method", old.method, new.method))
        .or_else(lowered)
        .or_else(loosened)
        .or_else(|| {
            curves.find_map(|(curve, successor)| match successor {
                Some(index) => curve_change(curve, &new.curves[index], old.channel.point_column()),
                None => Some(lost_curve(curve, old, new)),
            })
        })
        .or_else(|| {
            change("the title", format!("{:?}", old.title), format!("{:?}", new.title))
                .filter(|_| keeps_title)
        })
}

/// Describes what became of a code, if `new` lacks it.
fn code_change(old: &CodeRecord, new: &Experiment) -> Option<String> {
    let CodeRecord { label, keys, .. } = code_successor(old, new).is_none().then_some(old)?;
    let namesake = new.codes().find(|(new, _)| label.is_empty() || new == label);
    Some(match namesake.and_then(|(_, code)| key_difference(keys, code.keys())) {
        Some(difference) if label.is_empty() => format!("the code's {difference}"),
        Some(difference) => format!("for the code {label:?}, {difference}"),
        None => format!("the code {label:?} was removed"),
    })
}

/// A default label changes with the keys, so this looks for an added decoder that took the place of `curve`.
fn lost_curve(curve: &CurveRecord, old: &Record, new: &Experiment) -> String {
    let DecoderInfo { label, kind, .. } = &curve.decoder;
    let is_added =
        |new: &&Curve| old.curves.iter().all(|old| old.decoder.label != new.spec.label());
    match new.curves.iter().filter(is_added).find(|new| new.spec.info().kind == *kind) {
        Some(added) => {
            let cause = decoder_key_change(curve, added).unwrap_or("a new label".to_owned());
            format!("the decoder {label:?} has become {:?} ({cause})", added.spec.label())
        }
        None => format!("the decoder {label:?} was removed"),
    }
}

fn curve_change(old: &CurveRecord, new: &Curve, point_column: &str) -> Option<String> {
    let removed = || {
        let point = old.points.iter().find(|point| !new.points.contains(point))?;
        Some(format!("the point {point_column} = {point} was removed"))
    };
    let difference = change("kind", &old.decoder.kind, &new.spec.info().kind)
        .or_else(|| decoder_key_change(old, new))
        .or_else(removed)?;
    Some(format!("for the decoder {:?}, {difference}", old.decoder.label))
}

/// A key that `old` lacks came with a later release, and its default does what the earlier release did.
fn decoder_key_change(old: &CurveRecord, new: &Curve) -> Option<String> {
    let (mut old_keys, mut new_keys) = (old.decoder.keys.clone(), new.spec.info().keys.clone());
    new_keys.retain(|key, _| old_keys.contains_key(key) || !new.spec.is_at_default(key));
    // Where a learner is written changes no count.
    for keys in [&mut old_keys, &mut new_keys] {
        keys.remove("save");
    }
    key_difference(&old_keys, &new_keys)
}

fn change<T: PartialEq + std::fmt::Display>(what: &str, old: T, new: T) -> Option<String> {
    (old != new).then(|| format!("{what} was {old} and is now {new}"))
}
