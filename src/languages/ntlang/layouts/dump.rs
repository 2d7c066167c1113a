//! The built-in `dump`.

use unicode_width::UnicodeWidthStr;

use super::pack::{self, BYTES_SHOWN, Row};
use super::record::{Extra, Layout, RecordClass};
use crate::diagnostics::{hex_row, words};
use crate::languages::ntlang::builtins::bytes::bytes_arg;
use crate::runtime::{Args, Caller, Machine, Outcome, Value};

const BYTES_PER_LINE: usize = 8;
/// Paths are padded to the longest, up to this width.
const WIDEST_PATH: usize = 40;
/// The ANSI colours that the fields take in turn.
const COLOURS: [u8; 4] = [36, 33, 35, 32];

pub fn dump(caller: &mut dyn Caller, args: Args) -> Outcome {
    let (site, m) = (caller.site(), caller.machine());
    let value = m.arg(args, 0);
    let layout = m
        .downcast::<RecordClass>(value)
        .and_then(|(class, id)| Layout::of(m, m.userdata(id).values[class.slot(Extra::Layout)]));
    match (value, layout) {
        (_, Some(layout)) => {
            let name = layout.class.0.name.clone();
            let rows = pack::rows(caller, layout, value).map_err(|failure| failure.in_packing(&name, site))?;
            write_rows(caller.machine(), &rows)?;
        }
        _ if let Some(drawing) = m.drawing(value) => m.write(&drawing)?,
        (Value::List(_), _) => {
            m.need_space(m.length(value).unwrap_or(0))?;
            for (index, row) in bytes_arg(m, args, 0)?.into_owned().chunks(16).enumerate() {
                m.poll()?;
                m.write(&format!("{:08x}  {}\n", 16 * index, hex_row(row, |_, text| text)))?;
            }
        }
        _ => return Err(m.unsuitable(args, 0, "a value of a layout or of a `bits` type, or a list of bytes").into()),
    }
    Ok(Value::None)
}

fn write_rows(m: &mut Machine, rows: &[Row]) -> Outcome<()> {
    let path_width = rows.iter().map(|row| row.path.width()).max().unwrap_or(0).min(WIDEST_PATH);
    let has_colours = m.host.system.shows_colours();
    for (row, colour) in rows.iter().zip(COLOURS.iter().cycle()) {
        m.poll()?;
        let paint = |text: String| if has_colours { format!("\x1b[{colour}m{text}\x1b[0m") } else { text };
        let digits = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))).join(" ");
        let mut lines = row.bytes.chunks(BYTES_PER_LINE).map(digits);
        let first =
            format!("{:1$}  {2:path_width$}", lines.next().unwrap_or_default(), 3 * BYTES_PER_LINE - 1, row.path);
        let mut text = format!("{:08x}  {}  {}\n", row.offset, paint(first), words::printable(&row.value));
        for (offset, line) in (row.offset..).step_by(BYTES_PER_LINE).skip(1).zip(lines) {
            text += &format!("{offset:08x}  {}\n", paint(line));
        }
        if row.size > BYTES_SHOWN {
            text += &format!("{:10}{}\n", "", paint(format!("… {} more", row.size - BYTES_SHOWN)));
        }
        m.write(&text)?;
    }
    Ok(())
}
