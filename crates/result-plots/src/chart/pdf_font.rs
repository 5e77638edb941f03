//! The font of a PDF: the glyphs of DejaVu Sans that its text uses.
//!
//! The font is compiled into the program, so the file is the same on every machine. A character that the font lacks is shown as a box.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str};
use rustybuzz::ttf_parser::{self, GlyphId};
use rustybuzz::{Direction, Face, GlyphPosition, UnicodeBuffer};
use subsetter::GlyphRemapper;
use unicode_bidi::{Level, ParagraphBidiInfo};

/// Declares that the codes in the text are glyph numbers, and belong to no standard character set.
const GLYPH_NUMBERS: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// PDF measures glyphs in thousandths of an em.
const UNITS_PER_EM: f32 = 1000.0;

pub(super) struct EmbeddedFont {
    face: Face<'static>,
    /// Numbers the glyphs of the subset in the order of their first use.
    subset: GlyphRemapper,
    /// The text behind each glyph of the subset, so that a viewer can search and copy the text.
    characters: BTreeMap<u16, String>,
}

impl EmbeddedFont {
    pub fn new() -> Self {
        let face =
            Face::from_slice(dejavu::sans::regular(), 0).expect("the built-in font is valid");
        let characters = BTreeMap::from([(0, char::REPLACEMENT_CHARACTER.into())]);
        Self { face, subset: GlyphRemapper::new(), characters }
    }

    /// The width of `text` in ems.
    pub fn width(&self, text: &str) -> f32 {
        let advances = self.shape(text).into_iter().map(|(_, position, _)| position.x_advance);
        self.in_pdf_units(advances.sum::<i32>() as f32) / UNITS_PER_EM
    }

    /// Writes the operators that show `text`, and adds its glyphs to the subset.
    pub fn show(&mut self, text: &str, content: &mut Content) {
        for (glyph, position, characters) in self.shape(text) {
            let number = self.subset.remap(glyph.0);
            self.characters.entry(number).or_insert_with(|| characters.to_owned());
            let [advance, right, up] = [position.x_advance, position.x_offset, position.y_offset]
                .map(|length| self.in_pdf_units(length as f32));
            content.set_rise(up / UNITS_PER_EM);
            // A viewer moves on by the glyph's own width, and an adjustment moves it back to the left.
            let excess = right + self.advance(glyph) - advance;
            content
                .show_positioned()
                .items()
                .adjust(-right)
                .show(Str(&number.to_be_bytes()))
                .adjust(excess);
        }
    }

    /// The glyphs of `text` from left to right, each with its position and the characters that it stands for.
    fn shape<'a>(&self, text: &'a str) -> Vec<(GlyphId, GlyphPosition, &'a str)> {
        if text.is_empty() {
            return Vec::new();
        }
        let (levels, runs) =
            ParagraphBidiInfo::new(text, Some(Level::ltr())).visual_runs(0..text.len());
        let mut glyphs = Vec::new();
        for run in runs {
            let (mut buffer, is_rtl, run) =
                (UnicodeBuffer::new(), levels[run.start].is_rtl(), &text[run]);
            buffer.push_str(run);
            buffer.set_direction(if is_rtl {
                Direction::RightToLeft
            } else {
                Direction::LeftToRight
            });
            let shaped = rustybuzz::shape(&self.face, &[], buffer);
            let starts = shaped.glyph_infos().iter().map(|glyph| glyph.cluster as usize);
            for (glyph, position) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
                let start = glyph.cluster as usize;
                let end = starts.clone().filter(|&next| next > start).min().unwrap_or(run.len());
                glyphs.push((GlyphId(glyph.glyph_id as u16), *position, &run[start..end]));
            }
        }
        glyphs
    }

    fn advance(&self, glyph: GlyphId) -> f32 {
        self.in_pdf_units(self.face.glyph_hor_advance(glyph).unwrap_or(0))
    }

    fn in_pdf_units(&self, font_units: impl Into<f32>) -> f32 {
        font_units.into() * UNITS_PER_EM / self.face.units_per_em() as f32
    }

    /// Writes the subset and the objects that describe it, and returns the object that a page refers to.
    pub fn write(&self, pdf: &mut Pdf, next_id: &mut Ref) -> Ref {
        let [font, cid_font, descriptor, file, to_unicode] = [(); 5].map(|()| next_id.bump());
        let subset = subsetter::subset(dejavu::sans::regular(), 0, &self.subset)
            .expect("every glyph comes from the built-in font");
        pdf.stream(file, &deflated(&subset))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), subset.len() as i32);

        let name = format!("{}+DejaVuSans", subset_tag(&subset));
        let name = Name(name.as_bytes());
        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(cid_font)
            .to_unicode(to_unicode);
        pdf.cid_font(cid_font)
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(GLYPH_NUMBERS)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, self.subset.remapped_gids().map(|glyph| self.advance(GlyphId(glyph))));

        let ttf_parser::Rect { x_min, y_min, x_max, y_max } = self.face.global_bounding_box();
        let [left, bottom, right, top, ascent, descent] =
            [x_min, y_min, x_max, y_max, self.face.ascender(), self.face.descender()]
                .map(|length| self.in_pdf_units(length));
        // PDF requires the height of capitals and the width of stems, which DejaVu Sans does not state. These are its H's.
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(0.0)
            .ascent(ascent)
            .descent(descent)
            .cap_height(729.0)
            .stem_v(99.0)
            .font_file2(file);

        let mut characters = UnicodeCmap::new(Name(b"Custom"), GLYPH_NUMBERS);
        for (&number, text) in &self.characters {
            characters.pair_with_multiple(number, text.chars());
        }
        pdf.stream(to_unicode, &deflated(&characters.finish())).filter(Filter::FlateDecode);
        font
    }
}

/// The six capitals that begin the name of a subset. They depend on its contents, because a program that joins several
/// figures into one document may take fonts of the same name for the same font.
fn subset_tag(subset: &[u8]) -> String {
    let mut crc = Crc::new();
    crc.update(subset);
    (0..6).map(|digit| char::from(b'A' + (crc.sum() / 26_u32.pow(digit) % 26) as u8)).collect()
}

/// Compresses a stream for the filter `FlateDecode`.
pub(super) fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}
