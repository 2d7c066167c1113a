//! Draws a tree as an SVG picture.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::layout;
use super::outline::{self, Row};

/// The width of a character in a 12-pixel monospace font.
const CHARACTER_WIDTH: f64 = 7.3;
const LINE_HEIGHT: f64 = 16.0;
const PADDING: f64 = 8.0;
const MARGIN: f64 = 16.0;
const BOX_GAP: f64 = 14.0;
const LEVEL_GAP: f64 = 30.0;

const STYLE: &str = "text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;text-anchor:middle;fill:#57606a;white-space:pre}\
.title{font-weight:bold;fill:#1f2328}.value{fill:#116329}line{stroke:#8c959f}\
.box{fill:#eef4fb;stroke:#5b7fa6}.unrun{fill:#fff;stroke:#8c959f;stroke-dasharray:4 3}";

pub fn write(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let parents = outline::parents(rows);
    let width_of = |lines: &Vec<String>| {
        lines.iter().map(|line| line.width()).max().unwrap_or(0) as f64 * CHARACTER_WIDTH + 2.0 * PADDING
    };
    let size_of = |lines| (width_of(&lines), lines.len() as f64 * LINE_HEIGHT + PADDING);
    let (widths, heights): (Vec<f64>, Vec<f64>) = rows.iter().map(Row::box_lines).map(size_of).unzip();
    let centres: Vec<f64> = layout::centres(&widths, &parents, BOX_GAP).iter().map(|centre| centre + MARGIN).collect();
    let tops = level_tops(rows, &heights);

    let width = centres.iter().zip(&widths).map(|(centre, width)| centre + width / 2.0).fold(0.0, f64::max) + MARGIN;
    let height = tops[tops.len() - 1] - LEVEL_GAP + MARGIN;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">"#
    )?;
    writeln!(out, "<style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>")?;
    for (index, row) in rows.iter().enumerate() {
        if let Some(parent) = parents[index] {
            let from = tops[row.depth - 1] + heights[parent];
            let to = tops[row.depth];
            writeln!(out, r#"<line x1="{:.1}" y1="{from}" x2="{:.1}" y2="{to}"/>"#, centres[parent], centres[index])?;
        }
    }
    for (index, row) in rows.iter().enumerate() {
        let centre = centres[index];
        let top = tops[row.depth];
        let width = widths[index];
        let class = if row.never_ran() { "unrun" } else { "box" };
        writeln!(
            out,
            r#"<rect class="{class}" x="{:.1}" y="{top}" width="{width:.1}" height="{}" rx="5"/>"#,
            centre - width / 2.0,
            heights[index]
        )?;
        for (number, line) in row.box_lines().iter().enumerate() {
            let class = match number {
                0 => "title",
                _ if line.starts_with("value: ") => "value",
                _ => "env",
            };
            let baseline = top + (number + 1) as f64 * LINE_HEIGHT;
            writeln!(out, r#"<text class="{class}" x="{centre:.1}" y="{baseline}">{}</text>"#, escape(line))?;
        }
    }
    writeln!(out, "</svg>")
}

/// The y coordinate of the top of each level, and of one level past the last.
fn level_tops(rows: &[Row], heights: &[f64]) -> Vec<f64> {
    let mut tallest = vec![0.0_f64; rows.iter().map(|row| row.depth + 1).max().unwrap_or(0)];
    for (row, &height) in rows.iter().zip(heights) {
        tallest[row.depth] = tallest[row.depth].max(height);
    }
    let mut tops = vec![MARGIN];
    for height in tallest {
        tops.push(tops[tops.len() - 1] + height + LEVEL_GAP);
    }
    tops
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
