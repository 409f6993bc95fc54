//! Writes the source that compiles each random formula through the real macro.

#[path = "src/formula.rs"]
mod formula;
#[path = "src/random.rs"]
mod random;

use std::fmt::Write;

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

fn main() {
    let (first, count) = (setting("MCR_FIRST_SEED", 0), setting("MCR_FORMULAS", 160));
    let mut source = String::new();
    for seed in first..first + count {
        let task = random::task(seed);
        let text = task.text();
        writeln!(source, "#[test] fn seed_{seed}() {{ check_seed!({seed}, draw, {text}); }}").unwrap();
    }
    std::fs::write(std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("seeds.rs"), source)
        .unwrap();
}
