//! Output is never lost silently, whether a write fails or a signal arrives.
#![cfg(target_os = "linux")]

use crate::common::Folder;

/// Runs `ntlang CALL` with its output in a file, and sends it `signal` once `ready` is true. Returns its status and
/// output.
fn signalled(call: &str, ready: &str, signal: &str) -> String {
    let script = format!(
        "env --default-signal ntlang {call} > out & until {ready}; do sleep 0.02; done; kill -{signal} $!; wait $!; echo $?; cat out"
    );
    Folder::new().shell(&script).out
}

#[test]
fn a_failed_write_is_reported_however_the_run_ends() {
    for call in ["-e 'print(1); exit(0)'", "-e 'write(1); exit(3)'", "trace -e 'exit(0)'", "inspect -e 'exit(0)'"] {
        Folder::new().shell(&format!("ntlang {call} > /dev/full")).failed(1, "E0003");
    }
    assert!(Folder::new().shell("ntlang -e 'print(1); 1 / 0' > /dev/full").failed(1, "E0305").contains("E0003"));
    Folder::new().shell("ntlang -e 1 1< /dev/null").failed(1, "E0003");
    Folder::new().shell("ulimit -f 1; ntlang -e 'while true { print(1) }' > out").failed(1, "E0003");
}

#[test]
fn output_arrives_while_a_script_is_busy_or_waiting() {
    for work in ["while true { }", "x = repeat(1, 200000); while true { sort(map(x, abs)) }"] {
        assert_eq!(signalled(&format!("-e 'write(7); {work}'"), "test -s out", "KILL"), "137\n7");
    }
}

#[test]
fn a_signal_keeps_the_output_and_gives_the_usual_status() {
    // Opening the pipe shows that the script has got past its `print`.
    let (call, ready) = ("-e 'print(7); read_text(\"pipe\"); while true { }'", ": > pipe");
    for (signal, status) in [("INT", 130), ("TERM", 143), ("HUP", 129)] {
        let with_pipe = |command: &str| format!("$(mkfifo pipe) {command} {call}");
        let ready = format!("test -p pipe && {ready}");
        assert_eq!(signalled(&with_pipe(""), &ready, signal), format!("{status}\n7\n"));
        assert_eq!(signalled(&with_pipe("inspect --show value"), &ready, signal), format!("{status}\n7\n"));
    }
}

#[test]
fn a_signal_ends_a_run_whose_output_is_not_being_read() {
    let script = "mkfifo pipe; ntlang -e 'while true { print(1) }' > pipe & exec 3< pipe; read line <&3
        until grep -q 'State:.S' /proc/$!/status; do sleep 0.02; done; kill $!; wait $!";
    let run = Folder::new().shell(script);
    assert!(run.status == 143 && run.err.contains("some output was lost"), "{run:?}");
}
