//! How a number is stored.

/// A type of number. A boolean is a [`U8`](Self::U8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are Rust's own")]
pub enum Number {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F16,
    F32,
    F64,
}

/// The order of a number's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// The least significant first.
    Little,
    /// The most significant first.
    Big,
}

/// How each of an array's numbers is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    /// Its type.
    pub number: Number,
    /// The order of its bytes.
    pub byte_order: ByteOrder,
}

impl Element {
    /// A little-endian `number`.
    pub const fn little(number: Number) -> Self {
        Self { number, byte_order: ByteOrder::Little }
    }

    /// The size of one number, in bytes.
    pub fn size(self) -> usize {
        match self.number {
            Number::I8 | Number::U8 => 1,
            Number::I16 | Number::U16 | Number::F16 => 2,
            Number::I32 | Number::U32 | Number::F32 => 4,
            Number::I64 | Number::U64 | Number::F64 => 8,
        }
    }

    /// Decodes each complete number in `bytes`, passes it through `map`, and appends the result to `values`.
    ///
    /// ```
    /// # use array_files::{Element, Number};
    /// let mut values = Vec::new();
    /// Element::little(Number::I16).convert(&[0xFE, 0xFF, 3, 0], &mut values, |value| value as f32);
    /// assert_eq!(values, [-2.0, 3.0]);
    /// ```
    pub fn convert<T>(self, bytes: &[u8], values: &mut Vec<T>, map: impl Fn(f64) -> T) {
        macro_rules! append {
            ($stored:ty, $widen:expr) => {{
                let (chunks, map) = (bytes.as_chunks().0.iter().copied(), |x| map($widen(x)));
                match self.byte_order {
                    ByteOrder::Little => {
                        values.extend(chunks.map(<$stored>::from_le_bytes).map(map))
                    }
                    ByteOrder::Big => values.extend(chunks.map(<$stored>::from_be_bytes).map(map)),
                }
            }};
        }
        match self.number {
            Number::I8 => append!(i8, f64::from),
            Number::I16 => append!(i16, f64::from),
            Number::I32 => append!(i32, f64::from),
            Number::I64 => append!(i64, |value| value as f64),
            Number::U8 => append!(u8, f64::from),
            Number::U16 => append!(u16, f64::from),
            Number::U32 => append!(u32, f64::from),
            Number::U64 => append!(u64, |value| value as f64),
            Number::F16 => append!(half::f16, f64::from),
            Number::F32 => append!(f32, f64::from),
            Number::F64 => append!(f64, f64::from),
        }
    }
}
