//! Layouts on random data, and the tools that are built on them against the system's own.

use crate::common::{Folder, ntlang, piped, project, tool};

#[test]
fn data_is_packed_as_it_was_read_or_else_refused() {
    assert_eq!(ntlang(&["tests/it/layouts.ntl", "1", "2000"]).ok(), "true\n");
}

#[test]
fn check_finds_unknown_fields() {
    let declarations = "bits R: 8 { mode: [0] }; layout L(n) { size: u8 }; layout M { size: u8 }";
    for (mistake, code) in [("r = R(1); r.mdoe", "E0203"), ("M.read([1]).szie", "E0203"), ("M(szie: 1)", "E0320")] {
        ntlang(&["check", "-e", &format!("{declarations}; {mistake}")]).failed(1, code);
    }
    ntlang(&["check", "-e", &format!("{declarations}; L(1).read([1]).size + M.size")]).ok();
}

#[test]
fn the_prompt_draws_a_register_under_a_ruler() {
    let drawn = piped(&["-i"], "bits C: 4 { on: [0] }\nC(1)\n").ok();
    assert_eq!(drawn, "C = 0x1\n3  0\n0001\n···1  on  [0]  1\n");
}

#[test]
fn an_image_survives_uf2() {
    let folder = Folder::new().with("in", Vec::from_iter((0..700_u32).map(|index| (index * 7) as u8)));
    let script = format!("{0} in a.uf2 -f 0xE48BFF56 && {0} a.uf2 out && cmp in out && wc -c < a.uf2", tool("uf2"));
    assert_eq!(folder.shell(&script).ok().trim(), "1536");
}

#[test]
fn a_register_is_found_by_name_or_address() {
    let decode = |register| ntlang(&["examples/tools/register.ntl", "examples/data/blinky.svd", register, "5"]).ok();
    assert!(decode("UART1.CR").contains("PARITY  [2:1]  2 (odd)"));
    assert_eq!(decode("UART1.CR"), decode("0x40002000"));
}

/// The blob is what `dtc` 1.7 makes of the source.
#[test]
fn a_device_tree_is_printed_as_its_source() {
    let source = crate::common::read(project("examples/data/board.dts"));
    assert_eq!(ntlang(&["examples/tools/device_tree.ntl", "examples/data/board.dtb"]).ok(), source);
}

/// The images were partitioned by `sfdisk`, and the numbers are those that it lists.
#[test]
fn partitions_are_listed() {
    let list = |name: &str| {
        let image = project(&format!("examples/data/{name}.img.gz"));
        Folder::new().shell(&format!("gunzip < '{}' > disk && {} disk", image.display(), tool("partitions"))).ok()
    };
    assert_eq!(list("mbr"), "1 64 100 c\n2 200 300 83\n");
    assert_eq!(
        list("gpt"),
        "1 64 100 C12A7328-F81F-11D2-BA4B-00A0C93EC93B boot\n2 200 300 0FC63DAF-8483-4772-8E79-3D69D8477DE4 root\n"
    );
}
