//! Runs the examples in the README and the manual.
//!
//! A `console` block is a shell session, in which each block with a file name after its language exists as a file. A program that is
//! followed by an `output` block must print that output.

use std::path::PathBuf;

use crate::common::{Folder, files, ntlang, project, read};

/// The language and text of each fenced block.
fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

fn pages() -> Vec<PathBuf> {
    [files("docs", &["md"]), vec![project("README.md")]].concat()
}

fn file_name(language: &str) -> Option<&'static str> {
    [("ntlang", "example.ntl"), ("let", "example.let"), ("cell", "example.cell"), ("java", "Main.java")]
        .into_iter()
        .find_map(|(fence, file)| (fence == language).then_some(file))
}

#[test]
fn shell_sessions_print_what_is_shown() {
    for page in pages() {
        let text = read(&page);
        let named = blocks(&text).into_iter().filter_map(|(fence, text)| Some((fence.split_once(' ')?.1, text)));
        let folder = named.fold(Folder::new(), |folder, (name, text)| folder.with(name, text));
        folder.shell(&format!("cp -R '{}' .", project("examples").display())).ok();
        for (_, session) in blocks(&text).into_iter().filter(|(language, _)| *language == "console") {
            for step in format!("\n{session}").split("\n$ ").skip(1) {
                let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                let printed = folder.shell(&format!("exec 2>&1; {command}")).out;
                assert_eq!(printed.trim_end(), shown.trim_end(), "{}: {command}", page.display());
            }
        }
    }
}

#[test]
fn programs_print_what_is_shown() {
    for page in pages().into_iter().filter(|page| !page.ends_with("errors.md")) {
        let text = read(&page);
        let blocks = blocks(&text);
        for (index, (language, source)) in blocks.iter().enumerate() {
            let Some(file) = file_name(language) else { continue };
            let shown =
                blocks.get(index + 1).filter(|(language, _)| *language == "output").map_or("", |(_, output)| output);
            assert_eq!(Folder::new().with(file, source).ntlang(&[file]).ok(), shown, "{}: {source}", page.display());
        }
    }
}

#[test]
fn every_error_code_has_a_failing_example_and_a_fixed_one() {
    let page = read(project("docs/errors.md"));
    let sections: Vec<&str> = page.split("\n## ").skip(1).collect();
    for section in &sections {
        let code = &section[..5];
        let [(language, wrong), (_, fixed)] = blocks(section)[..] else { panic!("{code} needs two examples") };
        let run = |example: &str| match file_name(language) {
            Some(file) => Folder::new().with(file, example).shell(&format!("ntlang {file} && ntlang check {file}")),
            None => Folder::new().shell(example),
        };
        // The Rust examples run as doctests instead.
        if language != "rust" {
            let diagnostic = run(wrong).err;
            assert!(diagnostic.contains(&format!("[{code}]")), "{code}: {diagnostic}");
            run(fixed).ok();
        }
        let explained = ntlang(&["explain", &code.to_lowercase()]).ok();
        assert!(wrong.lines().chain(fixed.lines()).all(|line| explained.contains(line)), "{explained}");
    }
    let titles: Vec<&str> = sections.iter().filter_map(|section| section.lines().next()).collect();
    assert_eq!(ntlang(&["explain"]).ok().lines().collect::<Vec<_>>(), titles);
}

#[test]
fn the_examples_in_the_table_of_builtins_hold() {
    let page = read(project("docs/builtins.md"));
    let examples: Vec<_> =
        page.lines().filter_map(|row| row.strip_suffix("` |")?.rsplit_once("| `")?.1.split_once("` is `")).collect();
    assert!(examples.len() > 40);
    for (expression, value) in examples {
        let printed = |source: &str| ntlang(&["-e", &format!("[{source}]")]).ok();
        assert_eq!(printed(expression), printed(value), "{expression}");
    }
}

#[test]
fn the_picture_in_the_readme_is_current() {
    assert_eq!(
        ntlang(&["inspect", "--format", "svg", "examples/let/choose.let"]).ok(),
        read(project("docs/choose.svg"))
    );
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &str) -> Vec<String> {
    let headings = page.split("```").step_by(2).flat_map(str::lines).filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let kept =
            heading.trim_start_matches(['#', ' ']).chars().filter(|&it| it.is_alphanumeric() || " -_".contains(it));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    headings.map(anchor).collect()
}

#[test]
fn no_link_is_broken() {
    for page in pages() {
        let text = read(&page);
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').map_or((link, None), |(file, anchor)| (file, Some(anchor)));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || anchor.is_none_or(|anchor| anchors(&read(&target)).iter().any(|known| known == anchor));
            assert!(target.exists() && has_anchor(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_man_page_lists_the_options_and_the_commands() {
    let page = ntlang(&["man"]).ok();
    assert!([".TH ntlang 1", "max\\-memory", "ntlang\\-fmt"].iter().all(|part| page.contains(part)), "{page}");
}
