//! Writes the source that compiles each random formula through the real macro.

#[path = "src/formula.rs"]
mod formula;
#[path = "src/programs.rs"]
mod programs;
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
    // Text has the macro's plan, and costs nothing to build.
    let compiled: u64 = setting("MCR_COMPILED", 48);
    let (mut floats, mut generic) = (String::new(), String::new());
    for seed in first..first + count {
        let task = random::task(seed);
        writeln!(floats, "#[test] fn seed_{seed}_as_text() {{ crate::interpreter::check_text({seed}); }}")
            .unwrap();
        if seed >= first + compiled {
            continue;
        }
        writeln!(floats, "#[test] fn seed_{seed}() {{ check_seed!({seed}, draw, {}); }}", task.text())
            .unwrap();
        let rounded = random::Task { single: false, by_step: false, tolerance: None, ..task };
        for (kind, task) in [("rounded", rounded), ("exact", random::exact_task(seed))] {
            // An order insists on chains.
            let mut order = formula::AXES[..task.rank].to_vec();
            order.rotate_left(seed as usize / 4 % task.rank);
            let order =
                if seed.is_multiple_of(4) { String::new() } else { format!("order {};", order.join(", ")) };
            if !task.text().contains("step_at_one") {
                writeln!(
                    generic,
                    "#[test] fn seed_{seed}_{kind}() {{ check_{kind}!({seed}, draw, [{order}], {}); }}",
                    task.text()
                )
                .unwrap();
            }
        }
    }
    let program = |seed: u64| {
        let [body, big_body] = [false, true].map(|is_big| programs::body(seed, is_big));
        format!(
            "#[test] fn seed_{seed}() {{ check_program!({seed}, |p, data, stamps| {{ {body} }}, {{ {big_body} }}); }}\n"
        )
    };
    let programs: String = (first..first + count / 4).map(program).collect();
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    std::fs::write(folder.join("seeds.rs"), floats).unwrap();
    std::fs::write(folder.join("programs.rs"), programs).unwrap();
    std::fs::write(folder.join("generic.rs"), generic).unwrap();
}
