//! The tools in `examples/`, on whole and damaged files.

use crate::common::{Folder, Run, project};

fn tool(folder: &Folder, name: &str, arguments: &[&str]) -> Run {
    folder.ntlang(&[&[project("examples").join(name).to_str().unwrap()], arguments].concat())
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(project("examples/data").join(name)).unwrap()
}

#[track_caller]
fn refuses(run: Run, reason: &str) {
    assert!(run.status == 1 && run.err.lines().count() == 1 && run.err.contains(reason), "{run:?}");
}

#[test]
fn a_missing_or_empty_file_gets_one_line_and_leaves_the_output_alone() {
    let folder = Folder::new().with("empty", "").with("out", "old");
    for (file, reason) in [("missing", "cannot read `missing`"), ("empty", "empty: the file is empty")] {
        for name in ["elf.ntl", "png_chunks.ntl"] {
            refuses(tool(&folder, name, &[file]), reason);
        }
        for direction in ["to-bin", "to-hex"] {
            refuses(tool(&folder, "ihex.ntl", &[direction, file, "out"]), reason);
        }
    }
    assert_eq!(folder.shell("cat out").ok(), "old");
    refuses(tool(&folder, "hexdump.ntl", &["missing"]), "cannot read `missing`");
    assert_eq!(tool(&folder, "hexdump.ntl", &["empty"]).ok(), "");
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    for (name, whole) in [("elf.ntl", sample("blink.elf")), ("png_chunks.ntl", sample("pixel.png"))] {
        for length in (1..whole.len()).step_by(7) {
            refuses(tool(&Folder::new().with("cut", &whole[..length]), name, &["cut"]), "cut off");
        }
    }
}

#[test]
fn a_flipped_bit_fails_its_checksum() {
    let mut png = sample("pixel.png");
    png[20] ^= 1;
    let folder =
        Folder::new().with("png", png).with("hex", ":0100000041BF\n:00000001FF\n").with("cut", ":0100000041BE\n");
    refuses(tool(&folder, "png_chunks.ntl", &["png"]), "wrong CRC: 1");
    refuses(tool(&folder, "ihex.ntl", &["to-bin", "hex", "out"]), "line 1: the checksum is wrong");
    refuses(tool(&folder, "ihex.ntl", &["to-bin", "cut", "out"]), "no end record");
}

#[test]
fn intel_hex_round_trips_across_pages() {
    let folder =
        Folder::new().with("in", (0..70_000_u32).map(|index| (index * 7 + index / 256) as u8).collect::<Vec<_>>());
    for address in ["0", "0xFFFF3", "0x0800FFF8"] {
        tool(&folder, "ihex.ntl", &["to-hex", "in", "hex", address]).ok();
        tool(&folder, "ihex.ntl", &["to-bin", "hex", "back"]).ok();
        folder.shell("cmp in back").ok();
    }
}

#[test]
fn a_hex_dump_folds_repeated_rows() {
    let dump = tool(&Folder::new().with("zeros", [0; 49]), "hexdump.ntl", &["zeros"]).ok();
    let starts: Vec<_> = dump.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(starts, ["00000000", "*", "00000030", "00000031"]);
}

#[test]
fn an_elf_file_is_listed_from_a_pipe_and_with_any_bytes_in_its_names() {
    let mut elf = sample("blink.elf");
    let name = elf.windows(5).position(|window| window == b".text").unwrap();
    elf[name + 2] = 0xE9;
    let listing =
        Folder::new().with("a", elf).shell(&format!("cat a | ntlang '{}' -", project("examples/elf.ntl").display()));
    assert!(listing.ok().contains(" .téxt "));
}

#[test]
fn intel_hex_adds_the_segment_base_to_the_linear_base() {
    let records = ":020000040001F9\n:0100000041BE\n:020000020001FB\n:0100000042BD\n:00000001FF\n";
    let image = tool(&Folder::new().with("hex", records), "ihex.ntl", &["to-bin", "hex", "-"]).ok();
    assert_eq!(image, format!("A{}B", "\0".repeat(15)));
}
