//! The font of a PDF: the glyphs of DejaVu Sans that its text uses.
//!
//! The font is compiled into the program, so the file is the same on every machine. Text is set from left to right,
//! with one glyph for each character and with pair kerning. A character that the font lacks is shown as a box.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;
use ttf_parser::{Face, GlyphId};

/// Declares that the codes in the text are glyph numbers, and belong to no standard character set.
const GLYPH_NUMBERS: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// PDF measures glyphs in thousandths of an em.
const UNITS_PER_EM: f32 = 1000.0;

pub(super) struct EmbeddedFont {
    face: Face<'static>,
    /// Numbers the glyphs of the subset in the order of their first use.
    subset: GlyphRemapper,
    /// The character behind each glyph of the subset, so that a viewer can search and copy the text.
    characters: BTreeMap<u16, char>,
}

impl EmbeddedFont {
    pub fn new() -> Self {
        let face = Face::parse(dejavu::sans::regular(), 0).expect("the built-in font is valid");
        let characters = BTreeMap::from([(0, char::REPLACEMENT_CHARACTER)]);
        Self { face, subset: GlyphRemapper::new(), characters }
    }

    /// The width of `text` in ems.
    pub fn width(&self, text: &str) -> f32 {
        let glyphs = self.glyphs(text).into_iter();
        glyphs.map(|(glyph, kerning)| kerning + self.advance(glyph)).sum::<f32>() / UNITS_PER_EM
    }

    /// Writes the operator that shows `text`, and adds its glyphs to the subset.
    pub fn show(&mut self, text: &str, content: &mut Content) {
        let mut operation = content.show_positioned();
        let mut items = operation.items();
        for (character, (glyph, kerning)) in text.chars().zip(self.glyphs(text)) {
            let number = self.subset.remap(glyph.0);
            self.characters.entry(number).or_insert(character);
            if kerning != 0.0 {
                items.adjust(-kerning);
            }
            items.show(Str(&number.to_be_bytes()));
        }
    }

    /// The glyph of each character, with the kerning between the previous glyph and this one.
    fn glyphs(&self, text: &str) -> Vec<(GlyphId, f32)> {
        let pairs = self.face.tables().kern.and_then(|table| table.subtables.into_iter().next());
        let mut previous = None;
        let kerned = |character| {
            let glyph = self.face.glyph_index(character).unwrap_or_default();
            let kerning = previous
                .replace(glyph)
                .and_then(|left| pairs.as_ref()?.glyphs_kerning(left, glyph));
            (glyph, self.in_pdf_units(kerning.unwrap_or(0)))
        };
        text.chars().map(kerned).collect()
    }

    fn advance(&self, glyph: GlyphId) -> f32 {
        self.in_pdf_units(self.face.glyph_hor_advance(glyph).unwrap_or(0))
    }

    fn in_pdf_units(&self, font_units: impl Into<f32>) -> f32 {
        font_units.into() * UNITS_PER_EM / f32::from(self.face.units_per_em())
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
        for (&number, &character) in &self.characters {
            characters.pair(number, character);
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
