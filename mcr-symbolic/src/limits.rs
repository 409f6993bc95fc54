//! Every limit, each a count. `docs/limits.md` lists them for users.

/// Axes of a grid.
pub const AXES: usize = 6;

/// Components of a vector.
pub const COMPONENTS: usize = 64;

/// Tokens in a task.
pub const TOKENS: usize = 100_000;

/// Tokens of helpers, counted again at each call.
pub const HELPER_TOKENS: usize = 200_000;

/// Levels of brackets, signs, powers and branches within one another.
pub const NESTING: usize = 100;

/// Distinct operations and operands in a task.
pub const NODES: usize = 4_000;

/// Digits of a literal, and the size of its decimal exponent.
pub const LITERAL_DIGITS: usize = 1_000;

/// Bits of an exact constant that arithmetic on literals may produce. Past it, the operation is
/// left to run time.
pub const CONSTANT_BITS: u64 = 8_192;

/// The largest whole exponent that is multiplied out.
pub const WHOLE_POWER: u32 = 32;

/// Terms of a polynomial that the simplifier keeps expanded.
pub const TERMS: usize = 128;

/// Operations on terms, weighed by their length, after which the simplifier leaves the rest of a formula as written.
pub const SIMPLIFIER_STEPS: usize = 50_000;

/// The length of a chain.
pub const CHAIN_LENGTH: usize = 32;

/// Rules tried, after which the rest of a formula keeps the chains that it has.
pub const CHAIN_STEPS: usize = 20_000;

/// Operations in a formula that gets a tuned plan. A larger one runs as a plain loop.
pub const TUNED_OPERATIONS: usize = 400;

/// Real operations and operands of a complex formula that runs on floats. A larger one is interpreted.
pub const PAIRED_OPERATIONS: usize = 4_000;

/// Operations and operands of a precise variant. A formula that would need more has none.
pub const PRECISE_OPERATIONS: usize = 2_000;

/// Characters of one printed formula.
pub const PRINTED_CHARS: usize = 4_000;

/// Variables of a differentiated function, and its results.
pub const VARIABLES: usize = 1_024;

/// Distinct operations and operands of a differentiated function, once its loops are written out.
pub const ROUTINE_NODES: usize = 30_000;

/// Expressions and array elements that are evaluated to write it out.
pub const ROUTINE_STEPS: usize = 1_000_000;

/// Tokens between two `;` or `,` of it.
pub const EXPRESSION_TOKENS: usize = 10_000;

/// Rounds of a loop that is always written out.
pub const UNROLLED_ROUNDS: usize = 32;

/// Statements of a Hessian that is written out for every number type. A Jacobian may always have this many.
pub const GENERIC_STATEMENTS: usize = 1_500;

/// Statements of a Hessian that is written out for the function's own float, which compiles four times as fast. Past
/// these two, a matrix comes from directional derivatives.
pub const FLOAT_STATEMENTS: usize = 12_000;

/// Rows of a determinant.
pub const DETERMINANT_ORDER: usize = 8;

/// Distinct square roots of an exact sign.
pub const SQUARE_ROOTS: usize = 3;

/// The degree of an exact sign, once it has no division or root.
pub const SIGN_DEGREE: u64 = 1_024;

/// Its operations and operands then.
pub const RING_NODES: usize = 20_000;

/// Words of an integer in the stage that is written out.
pub const WORDS: usize = 8;

/// Steps and products of words in that stage.
pub const WORD_PRODUCTS: usize = 500;

/// Bytes of a text.
pub const TEXT_BYTES: usize = 16 << 20;

/// Tokens of a formula or a matrix that is given as text, and the operations and operands that it may add to its graph.
pub const TEXT_TOKENS: usize = 2_000_000;

/// The length of a formula that unveiling may produce.
pub const UNVEILED_LENGTH: u32 = 1_000_000;

/// Steps of an elimination: rows × columns × the lesser of the two.
pub const ELIMINATION_STEPS: usize = 300 * 300 * 300;

/// The linear systems that a formula remembers, to evaluate their answers by.
pub const REMEMBERED_SYSTEMS: usize = 64;

/// Parameters of an answer by cases.
pub const CASE_PARAMETERS: usize = 64;

/// Splits on the way to one case.
pub const CASE_DEPTH: usize = 1_000;

/// Words of one polynomial there.
pub const POLYNOMIAL_WORDS: u64 = 2_000_000;

/// Words of the entries that a search starts from, and of the solutions that it gives.
pub const HELD_WORDS: u64 = 20_000_000;

/// Equations of `mcr_solve!`, and its unknowns.
pub const SYSTEM_ORDER: usize = 16;

/// Cases that it writes code for. Past this and the next two, run-time elimination stands behind the generic path.
pub const WRITTEN_CASES: usize = 24;

/// The length of all their tests and solutions.
pub const WRITTEN_LENGTH: u32 = 2_000;

/// The work of finding them.
pub const WRITTEN_WORK: u64 = 5_000_000;
