//! MiniJava against the results of real `javac` and `java`, which `tests/java/regenerate.sh` records.

use super::cases::{files, project, read, sections};
use super::{MODES, evaluate, options_for};
use crate::Language::MiniJava;

#[test]
fn valid_programs_do_what_java_does() {
    for path in files("tests/java/valid", &["java"]) {
        for mode in MODES {
            let (mut output, diagnostics) = evaluate(&options_for(MiniJava), &read(&path), mode);
            output.extend(diagnostics.iter().map(|diagnostic| match diagnostic.code() {
                "E0301" => "ArrayStoreException\n",
                "E0305" => "ArithmeticException\n",
                "E0309" => "ArrayIndexOutOfBoundsException\n",
                "E0312" => "NegativeArraySizeException\n",
                "E0319" => "ClassCastException\n",
                "E0313" => "NullPointerException\n",
                _ => panic!("{}: {diagnostic}", path.display()),
            }));
            assert_eq!(output, read(path.with_extension("out")), "{}", path.display());
        }
    }
}

#[test]
fn fields_beyond_the_packed_operand_range_work() {
    let fields: String = (0..200).map(|n| format!("int f{n} = {n}; int[] a{n} = {{{n}, 1}}; ")).collect();
    let method = "int f() { for (int i = 1; i < f199; i += 99) f198 += a199[i % 2] + f197 * 2; return f198; }";
    let main = "public static void main(String[] a) { System.out.println(new A().f()); }";
    for mode in MODES {
        assert_eq!(
            evaluate(&options_for(MiniJava), &format!("class A {{ {fields} {method} {main} }}"), mode).0,
            "1186\n"
        );
    }
}

#[test]
fn what_javac_rejects_gets_one_error_on_the_same_line() {
    let (programs, verdicts) =
        (sections(&project("tests/java/rejected.txt")), read(project("tests/java/rejected.javac")));
    assert_eq!(programs.len(), verdicts.lines().count());
    let wrong = programs.iter().zip(verdicts.lines()).filter_map(|((heading, source), verdict)| {
        let (_, diagnostics) = evaluate(&options_for(MiniJava), source, MODES[0]);
        let found: Vec<_> =
            diagnostics.iter().map(|diagnostic| (diagnostic.code(), diagnostic.position().unwrap().line)).collect();
        let line = verdict.strip_prefix(&heading[0]).unwrap().split(' ').nth(1).unwrap().parse().unwrap();
        (found != [(heading[1].as_str(), line)]).then(|| format!("{verdict}\n{diagnostics:?}\n"))
    });
    assert_eq!(wrong.collect::<String>(), "");
}

#[test]
fn java_outside_the_subset_is_named() {
    let cases = [
        ("", "interface I { void f(); }", "interfaces"),
        ("", "abstract class A { }", "`abstract`"),
        ("", "class A { class B { } }", "nested classes"),
        ("", "class A { @Override public int hashCode() { return 1; } }", "annotations"),
        ("", "class A { int f() { return super.hashCode(); } }", "`hashCode`"),
        ("Main m = new Main(); boolean same = m.equals(m);", "", "`equals`"),
        ("if (args instanceof Main m) { }", "", "patterns"),
        ("String a = \"\"; String b = a + 1;", "class A { A(String s) { } A(int n) { this(\"\"); } }", "`String`"),
        (
            "new A(1).f(2);",
            "class A extends Exception { A(int n) { super(\"\"); getMessage(); } void f(int n) { } }",
            "`Exception`",
        ),
        ("", "record Point(int x, int y) { }", "records"),
        ("", "class Box<T> { T item; T get() { return item; } }", "generics"),
        ("", "class A { void f(A g) { f((a, b) -> a); } }", "lambdas"),
        ("java.util.Random dice = null;", "", "packages"),
        ("Main m = null; boolean b = Main.class == null;", "", "class literals"),
        ("System.out.printf(\"\");", "", "`System.out.printf`"),
        ("System.out.println(\"a\" + new int[1]);", "", "printing an object"),
        ("", "class A { static { } }", "initializer blocks"),
        ("List<Integer> xs = null;", "", "generics"),
        ("String s = \"a\";", "", "`String`"),
        ("long n = 1;", "", "`long`"),
        ("double d = 1f;", "", "`float`"),
        ("switch (1) { case 1: break; }", "", "`switch`"),
        ("try { } catch (Exception e) { }", "", "exceptions"),
        ("System.out.println('c');", "", "`char`"),
        ("System.out.println(new Main());", "", "printing an object"),
        ("double d = Math.sqrt(2);", "", "`Math.sqrt`"),
    ];
    for (statements, classes, feature) in cases {
        let source = format!("class Main {{ public static void main(String[] args) {{ {statements} }} }}\n{classes}");
        let (_, diagnostics) = evaluate(&options_for(MiniJava), &source, MODES[0]);
        assert!(
            diagnostics.len() == 1 && diagnostics[0].code() == "E0401" && diagnostics[0].message().contains(feature),
            "{source}\n{diagnostics:?}"
        );
    }
}
