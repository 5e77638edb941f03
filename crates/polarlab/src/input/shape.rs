//! Where the frames lie in an array of a given shape.

use array_files::Order;

use super::reader::ReadError;

/// How an array's frames are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FrameOrder {
    /// One frame after another.
    Contiguous,
    /// The first value of every frame, then the second value of every frame, and so on.
    Strided,
}

/// Returns the order and the number of an array's frames. A frame of `width` values lies along the last axis, or with
/// `in_columns` along the first. Axes of size 1 are ignored.
pub(super) fn locate_frames(
    shape: &[u64],
    order: Order,
    width: usize,
    in_columns: bool,
) -> Result<(FrameOrder, u64), ReadError> {
    let width = width as u64;
    let axes: Vec<u64> = shape.iter().copied().filter(|&size| size != 1).collect();
    let (bit_axis, other_end) =
        if in_columns { (axes.first(), axes.last()) } else { (axes.last(), axes.first()) };
    let frames = axes.iter().product::<u64>() / width;
    let is_contiguous =
        in_columns == (order == Order::ColumnMajor) || axes.len() == 1 || frames == 0;
    let fix = if (width == 1 && axes.len() <= 1) || (bit_axis == Some(&width) && is_contiguous) {
        return Ok((FrameOrder::Contiguous, frames));
    } else if bit_axis == Some(&width) && axes.len() == 2 {
        return Ok((FrameOrder::Strided, frames));
    } else if bit_axis == Some(&width) {
        let (numpy, matlab) = match in_columns {
            true => (format!("{width}, -1"), format!("{width}, []")),
            false => (format!("-1, {width}"), format!("[], {width}")),
        };
        format!("save array.reshape({numpy}), or in MATLAB reshape(array, {matlab})")
    } else if other_end == Some(&width) && in_columns {
        "leave out --frames-in-columns".to_owned()
    } else if other_end == Some(&width) {
        "if each column is a frame, add --frames-in-columns".to_owned()
    } else if let Some(axis) = shape.iter().position(|&size| size == width) {
        let (numpy, matlab) = (if in_columns { 0 } else { -1 }, axis + 1);
        format!(
            "move that axis, with numpy.moveaxis(array, {axis}, {numpy}), \
             or permute dimension {matlab} in MATLAB"
        )
    } else if axes.len() == 1 && axes[0].is_multiple_of(width) {
        format!(
            "check the code's flags, or if frames follow each other save array.reshape(-1, {width}), \
             or in MATLAB reshape(array, {width}, []).'"
        )
    } else {
        "check the code's flags".to_owned()
    };
    let line = if in_columns { "column" } else { "row" };
    Err(ReadError::new(format_args!(
        "the array's shape is {shape:?}, and a frame is a {line} of {width} values: {fix}"
    )))
}
