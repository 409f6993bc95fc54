//! The folders of each crate import one way.

use std::path::Path;

/// Each may name only those before it.
const LAYERS: [(&str, &str); 4] = [
    ("mcr-core", "bareiss known function program plan"),
    (
        "mcr-runtime",
        "error simd enclosure number function real sign linear derivative math solve grid engine",
    ),
    (
        "mcr-symbolic",
        "limits arena graph program simplify derivative routine syntax signature lu cases chains plan explain sign",
    ),
    ("mcr-macros", "source function emit expand attribute"),
];

/// The code of each Rust file at or under `path`, without its comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    Vec::from_iter(text.lines().map(|line| line.split("//").next().unwrap())).join("\n")
}

#[test]
fn no_folder_names_one_above_it() {
    for (name, layers) in LAYERS {
        let layers = Vec::from_iter(layers.split(' '));
        for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src").read_dir().unwrap() {
            let path = entry.unwrap().path();
            let own = path.file_stem().unwrap().to_str().unwrap();
            if ["lib", "snapshots"].contains(&own) {
                continue;
            }
            let (place, code) = (
                layers.iter().position(|&layer| layer == own).unwrap_or_else(|| panic!("{own} has no layer")),
                code(&path),
            );
            for rest in code.split("crate::").skip(1) {
                let named =
                    rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap();
                assert!(
                    !named.is_empty() && !layers[place + 1..].contains(&named),
                    "{name}: {own} imports `{named}`"
                );
            }
        }
    }
}
