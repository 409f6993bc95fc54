use std::ops::Range;

/// A run of tokens, by their indices.
pub type Tokens = Range<usize>;

/// A token. Brackets are tokens of their own, and balance.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// An identifier or a keyword.
    Name {
        /// How it is spelled.
        text: String,
        /// Tells apart names of one spelling that mean different things to the host.
        context: String,
    },
    /// A numeric literal as written, with its suffix.
    Number(String),
    /// One character of an operator.
    Punct {
        /// The character.
        symbol: char,
        /// Whether the next character follows with no space.
        joint: bool,
    },
    /// An opening bracket.
    Open(Bracket),
    /// A closing bracket.
    Close(Bracket),
    /// Anything else, such as a string.
    Other(String),
}

/// A kind of bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bracket {
    /// `( )`
    Round,
    /// `[ ]`
    Square,
    /// `{ }`
    Curly,
    /// What `macro_rules!` puts around a fragment that it passes on.
    Invisible,
}

impl Bracket {
    /// The opening and the closing character.
    pub(super) fn symbols(self) -> [&'static str; 2] {
        match self {
            Self::Round | Self::Invisible => ["(", ")"],
            Self::Square => ["[", "]"],
            Self::Curly => ["{", "}"],
        }
    }
}

impl Token {
    pub(super) fn text(&self) -> String {
        match self {
            Self::Name { text, .. } | Self::Number(text) | Self::Other(text) => text.clone(),
            Self::Punct { symbol, .. } => symbol.to_string(),
            Self::Open(bracket) => bracket.symbols()[0].into(),
            Self::Close(bracket) => bracket.symbols()[1].into(),
        }
    }
}

/// What is wrong with a task, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The tokens at fault. It is empty only when there are none.
    pub tokens: Tokens,
    /// The cause.
    pub message: String,
    /// What to write.
    pub hint: String,
}

impl SyntaxError {
    /// An error on `tokens`.
    pub fn new(tokens: Tokens, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { tokens, message: message.into(), hint: hint.into() }
    }
}
