//! The stable code of every diagnostic. A code is never renumbered or reused.

/// `ntlang explain` prints sections of the manual, so the two cannot drift apart.
const EXPLANATIONS: &str = include_str!("../../docs/errors.md");

/// Whether a diagnostic stops the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program cannot run, or cannot go on.
    Error,
    /// The program runs, but probably not as meant.
    Warning,
}

macro_rules! codes {
    ($($name:ident = $id:literal,)*) => {
        /// The kind of a diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $(#[doc = $id] $name,)*
        }

        impl Code {
            /// Every code, in order.
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            /// The code as users see it.
            pub fn id(self) -> &'static str {
                match self {
                    $(Code::$name => $id,)*
                }
            }
        }
    };
}

codes! {
    UnreadableFile = "E0001",
    NotText = "E0002",
    OutputFailed = "E0003",
    WrongCall = "E0004",

    UnexpectedToken = "E0101",
    UnclosedBracket = "E0102",
    UnclosedString = "E0103",
    StrayBracket = "E0104",
    ForeignSyntax = "E0105",
    StrayCharacter = "E0106",
    BadNumber = "E0107",
    LiteralTooLarge = "E0108",
    BadEscape = "E0109",
    BadTarget = "E0110",
    ChainedComparison = "E0111",
    MisplacedJump = "E0112",
    DuplicateName = "E0113",
    BadWord = "E0114",
    BadFormat = "E0115",
    BadPattern = "E0116",
    BadImport = "E0117",
    BadLayout = "E0118",
    RefusedByCheck = "E0119",

    UndefinedName = "E0201",
    UndeclaredAssignment = "E0202",
    UnknownMember = "E0203",
    MisplacedThis = "E0204",

    WrongType = "E0301",
    NotABool = "E0302",
    NotCallable = "E0303",
    ArgumentCount = "E0304",
    DivisionByZero = "E0305",
    NegativeShift = "E0306",
    BadBase = "E0307",
    BadWidth = "E0308",
    IndexOutOfRange = "E0309",
    MissingKey = "E0310",
    BadBitField = "E0311",
    BadValue = "E0312",
    NullAccess = "E0313",
    Failed = "E0314",
    InputFailed = "E0315",
    WriteFailed = "E0316",
    Denied = "E0317",
    NoArm = "E0318",
    BadCast = "E0319",
    BadArgumentName = "E0320",
    PatternMismatch = "E0321",
    BadData = "E0322",
    BadRegex = "E0323",
    ProgramFailed = "E0324",
    DataMismatch = "E0325",
    CannotPack = "E0326",

    OutsideSubset = "E0401",
    TypeMismatch = "E0402",
    UnknownClass = "E0403",
    BadOverride = "E0404",
    InheritanceCycle = "E0405",
    MissingReturn = "E0406",
    Unassigned = "E0407",
    UnreachableStatement = "E0408",
    NoMain = "E0409",
    PrivateMember = "E0410",
    NotAStatement = "E0411",
    AmbiguousCall = "E0412",
    FinalChanged = "E0413",
    BadConstructorCall = "E0414",

    SourceLimit = "E0501",
    NestingLimit = "E0502",
    DepthLimit = "E0503",
    MemoryLimit = "E0504",
    StepLimit = "E0505",
    IntegerLimit = "E0506",
    ExpansionLimit = "E0507",
    Stopped = "E0508",

    BrokenGrammar = "E0601",
    UnknownRule = "E0602",
    BadDirective = "E0603",

    UnusedVariable = "W0001",
    NeverRuns = "W0002",
    RightGrouping = "W0003",
    CopyInLoop = "W0004",
    DefaultWordOverflow = "W0005",
    LeadingZero = "W0006",
    DroppedValue = "W0007",
    HiddenArm = "W0008",
    SuspiciousGrammar = "W0009",
    BracesInString = "W0010",
    ValueAsBase = "W0011",
    NeverEqual = "W0012",
    EarlyTruncation = "W0013",
    UnsignedNegation = "W0014",
    MethodsOwnThis = "W0015",
    OverlappingBits = "W0016",
    EmptyRange = "W0017",
    SharedItem = "W0018",
    WarnedByCheck = "W0019",
    MisreadOperator = "W0020",
}

impl Code {
    /// Finds a code by its id, in any letter case.
    pub fn from_id(id: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.id().eq_ignore_ascii_case(id))
    }

    /// Whether diagnostics with this code are errors or warnings.
    pub fn severity(self) -> Severity {
        if self.id().starts_with('W') { Severity::Warning } else { Severity::Error }
    }

    /// Whether it is about how tokens are put together, and not about one of them.
    pub(crate) fn is_syntax_error(self) -> bool {
        use Code::*;
        matches!(
            self,
            UnexpectedToken
                | UnclosedBracket
                | UnclosedString
                | StrayBracket
                | ForeignSyntax
                | StrayCharacter
                | BadTarget
                | ChainedComparison
        )
    }

    /// Whether a mistake in some other place can be the whole cause of it.
    pub(crate) fn may_cascade(self) -> bool {
        matches!(self, Code::UndefinedName | Code::UnknownMember | Code::TypeMismatch | Code::ArgumentCount)
    }

    /// Whether it warns of a program that runs without complaint, and gives an answer that nobody wanted.
    pub(crate) fn is_silent_mistake(self) -> bool {
        use Code::*;
        matches!(
            self,
            BracesInString
                | ValueAsBase
                | NeverEqual
                | EarlyTruncation
                | UnsignedNegation
                | MethodsOwnThis
                | EmptyRange
                | SharedItem
                | MisreadOperator
        )
    }

    /// Whether it is about a grammar file, and not about a script.
    pub(crate) fn is_about_grammar(self) -> bool {
        matches!(self, Code::BrokenGrammar | Code::UnknownRule | Code::BadDirective | Code::SuspiciousGrammar)
    }

    /// Whether `try` can catch it. A script must not get past a limit that way, or hide that its output was lost.
    pub(crate) fn can_be_caught(self) -> bool {
        self != Code::OutputFailed && !self.is_about_grammar() && !self.id().starts_with("E05")
    }

    /// This code's section of the manual, in Markdown, starting with its id and title.
    pub fn explanation(self) -> &'static str {
        let mut sections = EXPLANATIONS.split("\n## ");
        sections.find(|section| section.starts_with(self.id())).unwrap_or(self.id()).trim_end()
    }
}
