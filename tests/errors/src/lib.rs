//! Programs that are compiled one by one.

#[test]
fn bad_input_gets_one_error_on_its_tokens_and_what_is_large_builds() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("ui/*.rs");
    cases.pass("large/*.rs");
}
