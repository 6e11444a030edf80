//! A printout as PDF. The glyphs in use are embedded as fonts, so the text can be searched.

use pdf_writer::types::{CidFontType, FontFlags, LineCapStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::font::{Face, Glyph, Typeface};
use super::{Colour, INK, PAGE_HEIGHT, PAGE_WIDTH, SHADOW, Shape, Strike};

const NAMES: [&[u8]; 3] = [b"TYPEBA+Upright", b"TYPEBB+Oblique", b"TYPEBC+Chosen"];
const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

pub fn write(
    pages: &[Vec<Strike>],
    form: &[Shape],
    typeface: &Typeface,
) -> Result<Vec<u8>, String> {
    let mut pdf = Pdf::new();
    let mut next = Ref::new(1);
    let (catalog, tree) = (next.bump(), next.bump());
    let mut fonts = Vec::new();
    let mut subsets = Vec::new();
    for (index, face) in typeface.faces.iter().enumerate() {
        let glyphs: Vec<Glyph> = typeface
            .used
            .iter()
            .copied()
            .filter(|glyph| glyph.face == index)
            .collect();
        let ids: Vec<u16> = glyphs.iter().map(|glyph| glyph.id).collect();
        let subset = GlyphRemapper::new_from_glyphs_sorted(&ids);
        if !glyphs.is_empty() {
            let name = Name(NAMES[index]);
            fonts.push((
                name,
                embed(&mut pdf, &mut next, name, face, &glyphs, &subset)?,
            ));
        }
        subsets.push(subset);
    }
    let mut leaves = Vec::new();
    for strikes in pages {
        let (leaf, contents) = (next.bump(), next.bump());
        let mut content = Content::new();
        draw_form(&mut content, form);
        draw_strikes(&mut content, strikes, typeface, &subsets);
        pdf.stream(contents, &deflate(&content.finish()))
            .filter(Filter::FlateDecode);
        let mut page = pdf.page(leaf);
        page.parent(tree).contents(contents);
        page.media_box(Rect::new(0.0, 0.0, PAGE_WIDTH, PAGE_HEIGHT));
        page.resources().fonts().pairs(fonts.iter().copied());
        leaves.push(leaf);
    }
    pdf.pages(tree).count(leaves.len() as i32).kids(leaves);
    pdf.catalog(catalog).pages(tree);
    Ok(pdf.finish())
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

fn fractions(colour: Colour) -> [f32; 3] {
    colour.map(|part| f32::from(part) / 255.0)
}

fn draw_form(content: &mut Content, form: &[Shape]) {
    let [red, green, blue] = fractions(SHADOW);
    content
        .set_stroke_rgb(red, green, blue)
        .set_line_cap(LineCapStyle::RoundCap);
    for shape in form {
        match *shape {
            Shape::Bar {
                x,
                y,
                width,
                height,
                colour,
            } => {
                let [red, green, blue] = fractions(colour);
                content.set_fill_rgb(red, green, blue);
                content
                    .rect(x, PAGE_HEIGHT - y - height, width, height)
                    .fill_nonzero();
            }
            // PDF has no circle, but a line of no length with round ends is one.
            Shape::Hole { x, y, radius } => {
                let y = PAGE_HEIGHT - y;
                content
                    .set_line_width(2.0 * radius)
                    .move_to(x, y)
                    .line_to(x, y)
                    .stroke();
            }
        }
    }
}

fn draw_strikes(
    content: &mut Content,
    strikes: &[Strike],
    typeface: &Typeface,
    subsets: &[GlyphRemapper],
) {
    let [red, green, blue] = fractions(INK);
    content.set_fill_rgb(red, green, blue).begin_text();
    let mut selected = None;
    for Strike { glyph, x, y } in strikes {
        if selected.replace(glyph.face) != Some(glyph.face) {
            let face = &typeface.faces[glyph.face];
            let size = face.scale * f32::from(face.tables.units_per_em());
            content.set_font(Name(NAMES[glyph.face]), size);
        }
        let code = subsets[glyph.face].get(glyph.id).unwrap_or(0);
        content.set_text_matrix([1.0, 0.0, 0.0, 1.0, *x, PAGE_HEIGHT - y]);
        content.show(Str(&code.to_be_bytes()));
    }
    content.end_text();
}

/// Writes the glyphs of one face as a font whose codes are their numbers in the subset.
fn embed(
    pdf: &mut Pdf,
    next: &mut Ref,
    name: Name,
    face: &Face,
    glyphs: &[Glyph],
    subset: &GlyphRemapper,
) -> Result<Ref, String> {
    let [font, descendant, descriptor, unicode, file] = [(); 5].map(|()| next.bump());
    let data = subsetter::subset(face.data, 0, subset)
        .map_err(|error| format!("it cannot be embedded ({error})"))?;
    let is_truetype = face.tables.tables().glyf.is_some();
    let thousandths = |units: f32| units * 1000.0 / f32::from(face.tables.units_per_em());

    (pdf.type0_font(font).base_font(name))
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(unicode);

    let mut cid = pdf.cid_font(descendant);
    cid.base_font(name)
        .system_info(IDENTITY)
        .font_descriptor(descriptor);
    if is_truetype {
        cid.subtype(CidFontType::Type2)
            .cid_to_gid_map_predefined(Name(b"Identity"));
    } else {
        cid.subtype(CidFontType::Type0);
    }
    let widths = subset
        .remapped_gids()
        .map(|id| thousandths(face.advance(id)));
    cid.widths().consecutive(0, widths);
    cid.finish();

    let bounds = face.tables.global_bounding_box();
    let [left, bottom, right, top] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max]
        .map(|units| thousandths(units.into()));
    let mut metrics = pdf.font_descriptor(descriptor);
    metrics
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(left, bottom, right, top));
    metrics
        .italic_angle(face.tables.italic_angle())
        .stem_v(80.0);
    let ascent = thousandths(face.tables.ascender().into());
    metrics
        .ascent(ascent)
        .cap_height(ascent)
        .descent(thousandths(face.tables.descender().into()));
    if is_truetype {
        metrics.font_file2(file);
    } else {
        metrics.font_file3(file);
    }
    metrics.finish();

    let mut characters = UnicodeCmap::new(Name(b"Typeball"), IDENTITY);
    for glyph in glyphs.iter().filter(|glyph| glyph.id != 0) {
        characters.pair(subset.get(glyph.id).unwrap_or(0), glyph.character);
    }
    pdf.cmap(unicode, &characters.finish());

    let deflated = deflate(&data);
    let mut stream = pdf.stream(file, &deflated);
    stream.filter(Filter::FlateDecode);
    if is_truetype {
        stream.pair(Name(b"Length1"), data.len() as i32);
    } else {
        stream.pair(Name(b"Subtype"), Name(b"OpenType"));
    }
    Ok(font)
}
