//! `ntlang fmt`.

use crate::common::{Folder, ntlang, piped, project, read};

fn formatted(source: &str) -> String {
    piped(&["fmt", "-"], source).ok()
}

#[test]
fn spaces_follow_the_grammar() {
    for (written, wanted) in [
        ("x=-1+f (a,-b) [0] . c", "x = -1 + f(a, -b)[0].c"),
        ("fn  f( a,b=2 ,c ... ){return(a)}", "fn f(a, b = 2, c...) { return (a) }"),
        ("x [ 7 : 4 ]<<=1 ;m=[ : ] ;n=[1 :2, ]", "x[7:4] <<= 1; m = [:]; n = [1: 2,]"),
        ("for i in 0 .. n+1{xs[ 1 .. ]=xs[ .. -1]}", "for i in 0..n + 1 { xs[1..] = xs[..-1] }"),
        ("if!a{}else if~b>- -c{f(k :\"{ 1+1 }\")}", "if !a { } else if ~b >- -c { f(k: \"{ 1+1 }\") }"),
        ("match x{- 1 .. 2,3=>a,_=>- -b}", "match x { -1..2, 3 => a, _ => - -b }"),
        ("bits R:8{a:signed[7 : 4]<<1;b:[0]as M}", "bits R: 8 { a: signed [7:4] << 1; b: [0] as M }"),
        ("test\"it\"{1 KiB/*one*/+2}#two  ", "test \"it\" { 1 KiB /*one*/ + 2 }  #two"),
    ] {
        assert_eq!(formatted(written), format!("{wanted}\n"));
    }
}

#[test]
fn lines_are_indented_and_aligned() {
    let wanted = "\
layout Chunk be {
    length: u32 = len(data)  # of the data alone
    data:   u8[length]       # any bytes

    crc: u32
}
fn f(a) {
    if a > 1 &&
        a < 9 {
        # a comment
        print(map([
            1,
        ], fn(x) {
            x
        }))
    } else {
        a
            # a step
            .b(
                1 +
                    2
            )
    }
}
";
    let flattened = wanted.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + " \n");
    assert_eq!(formatted(&format!("\n\n{}", String::from_iter(flattened).replace("\n \n", "\n\n\n\n"))), wanted);
    assert_eq!(formatted(wanted), wanted);
}

#[test]
fn a_comment_of_several_lines_keeps_its_shape() {
    assert_eq!(formatted("{\n  /* a\n   * b */\n1\n}"), "{\n  /* a\n   * b */\n    1\n}\n");
}

#[test]
fn an_overlays_signs_are_spaced_by_their_tiers() {
    let grammars = ["pipe", "choose", "factorial"].map(|name| project(&format!("examples/extensions/{name}.pest")));
    let heading = String::from_iter(grammars.iter().map(|path| format!("syntax {path:?}\n")));
    assert_eq!(formatted(&format!("{heading}x=3!|>abs>1?  1 :2")), format!("{heading}x = 3! |> abs > 1 ? 1 : 2\n"));
}

#[test]
fn a_file_keeps_its_encoding_line_ends_and_permissions() {
    let folder = Folder::new().with("a.ntl", b"if true {\r\nx=\"caf\xE9\"\r\n}");
    let run = folder.shell(
        "chmod 750 a.ntl; ntlang fmt --check . > patch; echo $?; ntlang fmt .; ntlang fmt --check a.ntl; ls -l a.ntl",
    );
    assert!(run.ok().starts_with("1\n-rwxr-x---"));
    assert_eq!(std::fs::read(folder.0.path().join("a.ntl")).unwrap(), b"if true {\r\n    x = \"caf\xE9\"\r\n}\r\n");
}

#[test]
fn a_file_that_does_not_parse_is_left_alone() {
    let folder = Folder::new().with("a.ntl", "x=(1").with("b.ntl", "y=2").with("c.let", "1");
    folder.ntlang(&["fmt", "a.ntl", "b.ntl"]).failed(1, "E0102");
    assert_eq!(["a.ntl", "b.ntl"].map(|name| read(folder.0.path().join(name))), ["x=(1", "y = 2\n"]);
    folder.ntlang(&["fmt", "c.let"]).failed(1, "E0004");
}

#[test]
fn a_script_may_have_the_name_of_the_command() {
    assert_eq!(Folder::new().with("fmt", "print(args())").ntlang(&["fmt", "x"]).ok(), "[\"x\"]\n");
}

#[test]
fn the_examples_are_formatted() {
    assert_eq!(ntlang(&["fmt", "--check", "examples"]).ok(), "");
}
