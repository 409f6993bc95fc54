//! The marks that show which system a text is from.

use std::collections::HashSet;

use super::calls::{is_function, module_len};
use super::items::{Item, Kind};
use super::lists::{is_curly_list, openings};

/// Other systems' names for Euler's number, and for the imaginary unit from the likeliest.
pub(super) const EULERS: [&str; 4] = ["E", "ℯ", "ⅇ", "𝑒"];
pub(super) const UNITS: [&str; 5] = ["ⅈ", "im", "I", "i", "j"];

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// Whether it names a module, as in `np.sin`.
    pub(super) is_python: bool,
    /// Whether it has a call such as `Sin[x]`, or a list in braces.
    pub(super) is_mathematica: bool,
    /// Whether `2 x` is therefore a product. In a task it would be too much else.
    pub(super) has_bare_products: bool,
    /// Whether only blanks part two entries of some list, or `;` its rows.
    pub(super) has_spaced_entries: bool,
    names: HashSet<&'a str>,
    /// The axes, and what `let` defines.
    bound: HashSet<&'a str>,
}

impl<'a> Survey<'a> {
    pub(super) fn add(&mut self, items: &[Item<'a>]) {
        let mut last: Option<&Item<'a>> = None;
        for (place, item) in items.iter().enumerate().filter(|(_, item)| !item.is_blank()) {
            let (name, before): (Option<&'a str>, Option<&'a str>) = (item.name(), last.and_then(Item::name));
            self.names.extend(name);
            self.bound.extend(if before == Some("let") {
                name
            } else {
                before.filter(|_| name == Some("in"))
            });
            self.is_python |= module_len(&items[place..]).is_some();
            self.is_mathematica |= is_curly_list(item)
                || item.kind == Kind::Group('[')
                    && before.is_some_and(|name| name.starts_with(char::is_uppercase) && is_function(name));
            self.has_spaced_entries |= item.kind == Kind::Group('[')
                && openings(&item.inside).iter().any(|&next| !item.inside[next].is_plus_or_minus());
            self.add(&item.inside);
            last = Some(item);
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(super) fn binds(&self, name: &str) -> bool {
        self.bound.contains(name)
    }

    /// The name that is most likely the imaginary unit.
    pub(super) fn unit(&self) -> Option<&'static str> {
        UNITS
            .into_iter()
            .find(|name| self.has(name) && !self.binds(name))
            .filter(|&name| name != "I" || !self.has("Complex"))
    }
}
