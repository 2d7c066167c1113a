//! The command-line arguments. clap shows the doc comments here as `--help`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint};

use crate::arithmetic::Integers;
use crate::host::FileAccess;
use crate::inspect::{Format, Section};
use crate::languages::Language;
use crate::parse::precedence::Precedence;
use crate::runtime::{Radix, Signedness};
use crate::session::{Options, Word};

const EXAMPLES: &str = "\
Examples:
  ntlang -e '2 + 3 * 4'                 prints 14
  ntlang -b 16 -e '~0x0F'               prints 0xFFFFFFF0
  ntlang --word big -e '1 << 100'       exact integers; u8 to u64 are words too
  ntlang --bits -w 8 -e '-8 >- 2'       shows every base, under a ruler
  ntlang crc32.ntl data.bin             runs a script with an argument
  ntlang Sort.java                      .let, .cell and .java pick those languages
  ntlang                                starts the REPL
  ntlang check *.ntl                    finds mistakes without running
  ntlang check --fix Sort.java          fixes the errors whose fix is certain
  ntlang fmt scripts                    formats the scripts in a folder
  ntlang test                           runs the tests below this folder
  ntlang inspect --format svg tree.let  draws the tree with its environments
  ntlang explain E0305                  explains an error code";

/// A calculator for bases and bits that grows into a scripting language.
/// It also runs Let, Cell and MiniJava.
#[derive(Parser)]
#[command(name = "ntlang", version, after_help = EXAMPLES)]
#[command(override_usage = "ntlang [OPTIONS] [-e TEXT | FILE [ARG]...]\n       ntlang [OPTIONS] COMMAND")]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// Run TEXT, and print its value
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "script")]
    pub eval: Option<OsString>,

    /// Answer each entry of standard input at once, as the REPL does, with no prompt
    #[arg(short, long, conflicts_with_all = ["eval", "script"])]
    pub interactive: bool,

    /// Start the REPL without its init.ntl
    #[arg(long)]
    pub no_init: bool,

    /// A script, or - for standard input, and the arguments for it
    #[arg(value_name = "FILE", trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub script: Vec<OsString>,

    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors and warnings without running
    Check {
        /// The programs or .pest grammars to check
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Check TEXT
        #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "files")]
        eval: Option<OsString>,
        /// Apply the fixes that are sure, and report the rest
        #[arg(long)]
        fix: bool,
        /// Print those fixes as a patch, and write nothing
        #[arg(long)]
        diff: bool,
    },
    /// Put NTLang scripts in the standard style
    Fmt {
        /// The scripts or folders to format, or - for standard input
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// Write nothing; print the changes, and fail if there are any
        #[arg(long)]
        check: bool,
    },
    /// Run the test blocks in scripts, and compare programs with their .out files
    Test {
        /// The programs or folders to test
        #[arg(value_name = "FILE", default_value = ".")]
        files: Vec<PathBuf>,
        /// Run only the tests whose names contain TEXT
        #[arg(short = 'k', long, value_name = "TEXT", default_value = "", hide_default_value = true)]
        filter: String,
    },
    /// Show a program's tokens, tree, value and environments
    Inspect {
        /// The sections to print [default: all but pairs]
        #[arg(long, value_name = "SECTIONS", value_delimiter = ',', value_parser = one_of(Section::ALL.map(|section| (section.name(), section))))]
        show: Vec<Section>,
        /// A picture shows the last tree among the sections
        #[arg(long, default_value = "text", value_parser = one_of([("text", Format::Text), ("json", Format::Json), ("dot", Format::Dot), ("svg", Format::Svg)]))]
        format: Format,
        #[command(flatten)]
        subject: Subject,
    },
    /// Print each statement as it runs, with the variables that it changed
    Trace {
        /// Also print the value of each node
        #[arg(long)]
        expressions: bool,
        #[command(flatten)]
        subject: Subject,
    },
    /// Serve an editor, as a language server on standard input and output
    Lsp {
        /// Accepted, since some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        /// Accepted, since some editors pass it. The server ends when its input does
        #[arg(long = "clientProcessId", hide = true)]
        client_process_id: Option<u64>,
    },
    /// Explain an error code, or list them all
    Explain {
        /// For instance E0305
        code: Option<String>,
    },
    /// Print the built-in grammar
    Grammar,
    /// Print the manual page, for `man -l -`
    Man,
    /// Print a shell's completion script
    Completions {
        /// The shell to print it for
        shell: clap_complete::Shell,
    },
}

/// The program that a view is of.
#[derive(Args)]
pub struct Subject {
    /// Use TEXT as the program
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "script")]
    pub eval: Option<OsString>,

    /// A script, or - for standard input, and the arguments for it (after -- if they start with -)
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub script: Vec<OsString>,
}

/// The options of every command.
#[derive(Args, Clone)]
pub struct Shared {
    /// The base of printed integers [default: 10]
    #[arg(short, long, global = true, value_parser = one_of(BASES))]
    base: Option<Radix>,

    /// How many bits are printed: 4, 8, 16, 32, 64 or the word size, or any number in the word big [default: the word size]
    #[arg(short, long, global = true, value_name = "BITS")]
    pub width: Option<u32>,

    /// Print base 10 unsigned
    #[arg(short, long, global = true)]
    unsigned: bool,

    /// The integers: i8 to i64, u8 to u64, or big for exact ones [default: i32, or i64 with -w 64]
    #[arg(long, global = true)]
    pub word: Option<Integers>,

    /// Give binary operators no precedence: 2 + 3 * 4 is 20
    #[arg(long, global = true)]
    left_to_right: bool,

    /// Print an integer in every base, with a ruler of bit positions
    #[arg(long, global = true)]
    pub bits: bool,

    /// The language, whatever the file is called
    #[arg(long, global = true, ignore_case = true, value_parser = one_of(Language::ALL.iter().map(|&language| (language.name(), language))))]
    pub lang: Option<Language>,

    /// A grammar to lay over NTLang's; later ones lie over earlier ones
    #[arg(long, global = true, value_name = "FILE")]
    pub grammar: Vec<PathBuf>,

    /// Show a language's library and templates in diagnostics and views, for the author of its grammar
    #[arg(long, global = true)]
    pub show_library: bool,

    /// Deny the script files, imports, other programs and the environment
    #[arg(long, global = true)]
    no_files: bool,

    /// When to use colour; auto also obeys NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,

    /// The form of diagnostics
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub error_format: ErrorFormat,

    /// The limit on calls in progress
    #[arg(long, global = true, value_name = "N", default_value_t = Options::default().max_depth)]
    max_depth: usize,

    /// A limit on loop turns plus calls
    #[arg(long, global = true, value_name = "N")]
    max_steps: Option<u64>,

    /// The limit on memory held by the program
    #[arg(long, global = true, value_name = "MIB", default_value_t = Options::default().max_memory)]
    max_memory: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ErrorFormat {
    Human,
    Short,
    Json,
}

const BASES: [(&str, Radix); 4] =
    [("2", Radix::Binary), ("8", Radix::Octal), ("10", Radix::Decimal), ("16", Radix::Hexadecimal)];

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(move |word| {
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&word));
        chosen.map(|&(_, value)| value).ok_or("not one of the choices")
    })
}

impl CommandLine {
    /// Reads the process's arguments. A request for help is an error too, as clap has it.
    pub fn read() -> Result<Self, clap::Error> {
        // clap prints its help and its errors before it has parsed `--color`, so find that option first.
        let words: Vec<OsString> = std::env::args_os().collect();
        let color =
            words.iter().enumerate().find_map(|(index, word)| match word.to_str()?.strip_prefix("--color")? {
                "" => words.get(index + 1)?.to_str()?.parse().ok(),
                joined => joined.strip_prefix('=')?.parse().ok(),
            });
        let mut command = Self::command().color(color.unwrap_or_default());
        // If a script has the name of one of the newer subcommands, it must keep running, so the subcommand is renamed.
        for name in ["lsp", "fmt", "test", "man"] {
            if words.iter().any(|word| word == name) && Path::new(name).metadata().is_ok_and(|file| !file.is_dir()) {
                let other = if name == "lsp" { "language-server".to_owned() } else { format!("{name}-command") };
                command = command.mut_subcommand(name, |subcommand| subcommand.name(other));
            }
        }
        Self::from_arg_matches(&command.try_get_matches_from(words)?)
    }
}

impl Shared {
    /// The interpreter options that the flags choose. `language` applies if `--lang` was not given.
    pub fn options(&self, language: Language) -> Options {
        Options {
            language: self.lang.unwrap_or(language),
            word: if self.width == Some(64) { Word::Bits64 } else { Word::Bits32 },
            integers: self.word,
            radix: self.base,
            width_in_bits: self.width,
            signedness: if self.unsigned { Signedness::Unsigned } else { Signedness::Signed },
            precedence: if self.left_to_right { Precedence::LeftToRight } else { Precedence::Tiers },
            files: if self.no_files { FileAccess::Denied } else { FileAccess::ReadAndWrite },
            environment: !self.no_files,
            processes: !self.no_files,
            max_depth: self.max_depth,
            max_steps: self.max_steps,
            max_memory: self.max_memory,
            ..Options::default()
        }
    }
}
