//! The limits on what is read. Each is checked before the memory or the time would be spent.

/// The most bytes of a compressed array, once unpacked. Uncompressed arrays may have any size.
pub const MAX_UNPACKED_BYTES: u64 = 1 << 30;
/// The most variables in one file.
pub const MAX_VARIABLES: usize = 1000;
/// The most axes of an array.
pub const MAX_AXES: usize = 64;
/// The most bytes of a .npy header, or of a variable's name in a .mat file. NumPy's headers have about a hundred.
pub const MAX_HEADER_BYTES: u64 = 4096;
/// The most bytes that are read from a .npz file in order to list its members.
pub const MAX_DIRECTORY_BYTES: u64 = 1 << 22;
