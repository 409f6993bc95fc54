//! Other systems' names for functions and constants.

use super::Reading;
use super::items::{Item, Kind, trimmed};
use super::survey::EULERS;
use super::writer::Writer;
use crate::graph::Function;

const MODULES: [&str; 15] = [
    "np", "numpy", "math", "cmath", "Math", "sp", "sym", "sympy", "scipy", "special", "torch", "jnp", "mp",
    "mpmath", "linalg",
];

/// Names in lower case, the number of arguments, and the call in the formula language. `$0` is the first argument.
const FORMS: [(&[&str], usize, &str); 20] = [
    (&["power", "pow", "float_power"], 2, "(($0)^($1))"),
    (&["where", "if"], 3, "(if $0 { $1 } else { $2 })"),
    (&["log"], 2, "log($0, $1)"),
    (&["log1p"], 1, "ln1p($0)"),
    (&["sgn", "signum"], 1, "sign($0)"),
    (&["absolute", "fabs"], 1, "abs($0)"),
    (&["maximum", "fmax"], 2, "max($0, $1)"),
    (&["minimum", "fmin"], 2, "min($0, $1)"),
    (&["clip"], 3, "clamp($0, $1, $2)"),
    (&["ceiling"], 1, "ceil($0)"),
    (&["square"], 1, "(($0)^2)"),
    (&["reciprocal"], 1, "(1/($0))"),
    (&["rational"], 2, "(($0)/($1))"),
    (&["floor_divide"], 2, "floor(($0)/($1))"),
    (&["deg2rad"], 1, "radians($0)"),
    (&["rad2deg"], 1, "degrees($0)"),
    (&["arctan2", "arctan"], 2, "atan2($0, $1)"),
    (&["array", "asarray", "matrix", "tensor"], 1, "$0"),
    (&["pi"], 0, "pi"),
    (&["cuberoot"], 1, "cbrt($0)"),
];

/// The same for the special functions of SciPy, MATLAB and Mathematica. Many are common names of variables, so only a call tells.
const SPECIAL_FORMS: &[(&[&str], usize, &str)] = &[
    (&["gammaln", "lgamma", "loggamma"], 1, "ln_gamma($0)"),
    (&["psi"], 1, "digamma($0)"),
    (&["ndtr", "normcdf"], 1, "normal_cdf($0)"),
    (&["expit", "sigmoid"], 1, "logistic($0)"),
    (&["j0"], 1, "bessel_j(0, $0)"),
    (&["j1"], 1, "bessel_j(1, $0)"),
    (&["y0"], 1, "bessel_y(0, $0)"),
    (&["y1"], 1, "bessel_y(1, $0)"),
    (&["i0"], 1, "bessel_i(0, $0)"),
    (&["i1"], 1, "bessel_i(1, $0)"),
    (&["k0"], 1, "bessel_k(0, $0)"),
    (&["k1"], 1, "bessel_k(1, $0)"),
    (&["jv", "jn", "besselj"], 2, "bessel_j($0, $1)"),
    (&["yv", "yn", "bessely"], 2, "bessel_y($0, $1)"),
    (&["iv", "besseli"], 2, "bessel_i($0, $1)"),
    (&["kv", "kn", "besselk"], 2, "bessel_k($0, $1)"),
    (&["eval_legendre", "legendrep"], 2, "legendre($0, $1)"),
    (&["legendrep"], 3, "legendre($0, $1, $2)"),
    (&["lpmv"], 3, "legendre($1, $0, $2)"),
    (&["eval_chebyt", "chebyshevt"], 2, "chebyshev($0, $1)"),
    (&["eval_hermite", "hermiteh"], 2, "hermite($0, $1)"),
    (&["eval_laguerre", "laguerrel"], 2, "laguerre($0, $1)"),
    (&["eval_genlaguerre", "laguerrel"], 3, "laguerre($0, $1, $2)"),
    (&["real"], 1, "re($0)"),
    (&["imag"], 1, "im($0)"),
    (&["angle"], 1, "arg($0)"),
    (&["conjugate"], 1, "conj($0)"),
];

/// Halves go to the even neighbour.
const ROUND_TO_EVEN: &str = "{ let u = $0; if abs(fract(u)) == 0.5 { 2*round(u/2) } else { round(u) } }";

/// What NumPy and its kin mean by names that mean something else here or elsewhere.
const NUMPY_FORMS: &[(&[&str], usize, &str)] = &[
    (&["sinc"], 1, "sinc(pi*($0))"),
    (&["round", "rint", "around"], 1, ROUND_TO_EVEN),
    (&["remainder"], 2, "mod($0, $1)"),
    (&["fix"], 1, "trunc($0)"),
];

const NUMPY_MODULES: [&str; 6] = ["np", "numpy", "jnp", "torch", "scipy", "special"];

/// Whether other systems write `name` before their functions.
pub(crate) fn is_module(name: &str) -> bool {
    MODULES.contains(&name)
}

/// Whether some system has a function of this name.
pub(super) fn is_function(name: &str) -> bool {
    let lower: String = name.to_lowercase();
    lower != "pi" && FORMS.iter().any(|(names, ..)| names.contains(&lower.as_str()))
        || own_name(&lower).is_some()
        || ["det", "diff"].contains(&lower.as_str())
}

/// The language's name for `sin` or `arcsin`.
fn own_name(lower: &str) -> Option<&'static str> {
    let short: String = lower.strip_prefix("arc").map_or(lower.into(), |rest| format!("a{rest}"));
    Function::named(&short).map(Function::name)
}

/// How many of the first `items` are modules and their dots.
pub(super) fn module_len(items: &[Item<'_>]) -> Option<usize> {
    let is_module = |step: &[Item<'_>]| {
        step[0].name().is_some_and(|name| MODULES.contains(&name))
            && step[1].is(".")
            && step[2].kind == Kind::Name
    };
    Some(2 * items.windows(3).step_by(2).take_while(|step| is_module(step)).count()).filter(|&len| len > 0)
}

impl<'a> Writer<'a> {
    /// Writes the name that starts `items`, with its modules and its arguments. Returns how many items those are.
    pub(super) fn named(&mut self, items: &[Item<'a>], is_member: bool) -> usize {
        let skipped: usize = module_len(items)
            .filter(|_| self.translates && !is_member && !self.knows(items[0].text))
            .unwrap_or(0);
        let name: &Item<'a> = &items[skipped];
        let gap: usize = usize::from(
            items.get(skipped + 1).is_some_and(|next| next.kind == Kind::Gap) && is_function(name.text),
        );
        let arguments: Option<&Item<'a>> = items.get(skipped + gap + 1).filter(|next| match next.kind {
            Kind::Group('[') => {
                self.translates
                    && name.text.starts_with(char::is_uppercase)
                    && name.text.len() > 1
                    && !self.survey.binds(name.text)
            }
            kind => kind == Kind::Group('('),
        });
        if let Some(arguments) = arguments.filter(|_| !is_member)
            && self.call(name, arguments, &items[..skipped])
        {
            return skipped + gap + 2;
        }
        let constant: Option<&str> = match name.text {
            _ if is_member || arguments.is_some() => None,
            "nan" | "NaN" | "inf" | "Inf" | "NA" | "None" if self.translates && !self.knows(name.text) => {
                self.refuse(
                    name.span(),
                    format!("`{}` is no number", name.text),
                    "every value must be finite",
                );
                None
            }
            _ if skipped == 0 => self.constant(name.text),
            "pi" | "PI" => Some("pi"),
            "tau" => Some("(2*pi)"),
            "e" | "E" => Some(self.euler()),
            "I" => Some("1j"),
            _ => {
                self.refuse(
                    items[0].at..name.span().end,
                    format!("there is no constant `{}`", name.text),
                    "the constants are `pi`, `tau` and `e`",
                );
                None
            }
        };
        if constant.is_none() && !is_member && arguments.is_none() && !self.knows(name.text) {
            self.doubt_variable(name);
        }
        self.put(constant.unwrap_or(name.text), items[0].at..name.span().end);
        skipped + 1
    }

    fn doubt_variable(&mut self, name: &Item<'a>) {
        // A run of letters, as in a general 3 × 3 matrix, has no constants.
        let is_in_run = |letters: [&str; 2]| letters.iter().all(|letter| self.survey.has(letter));
        let (reading, meaning, hint): (Reading, &str, &str) = match name.text {
            "E" if is_in_run(["C", "D"]) => return,
            text if EULERS.contains(&text) => (Reading::EulerNumber, "Euler's number", "write `e` for that"),
            text if self.survey.unit() == Some(text)
                && !is_in_run(["G", "H"])
                && !is_in_run(["g", "h"])
                && !is_in_run(["j", "k"]) =>
            {
                (Reading::ImaginaryUnit, "the imaginary unit", "write `1j` for that")
            }
            _ => return,
        };
        self.doubt(
            reading,
            name.span(),
            Some(name.text),
            [&format!("`{}` is a variable, and not {meaning}", name.text), hint],
        );
    }

    /// Writes the call if it is foreign.
    fn call(&mut self, name: &Item<'a>, group: &Item<'a>, modules: &[Item<'a>]) -> bool {
        let (has_module, is_numpy): (bool, bool) =
            (!modules.is_empty(), modules.iter().any(|module| NUMPY_MODULES.contains(&module.text)));
        let is_square: bool = group.kind == Kind::Group('[');
        let is_named = |argument: &&[Item<'a>]| argument.first().and_then(Item::name) == Some("dtype");
        let parts = group
            .inside
            .split(|item| item.is(",") || self.takes(Reading::Spreadsheet) && item.is(";"))
            .map(trimmed);
        let arguments: Vec<&[Item<'a>]> =
            parts.filter(|argument| !argument.is_empty() && !is_named(argument)).collect();
        if self.translates
            && group.text.contains('.')
            && ["dtype=int", "dtype=np.int"].iter().any(|cast| group.text.contains(cast))
        {
            self.refuse(
                name.span(),
                "this `dtype` would cut off the fractions",
                "write the whole numbers themselves",
            );
        }
        let lower: String = name.text.to_lowercase();
        let upper: String = name.text.to_uppercase();
        let spelling: &str = if self.takes(Reading::Spreadsheet) && !has_module { &upper } else { name.text };
        let by_spreadsheet: Option<(&str, [&str; 2])> = match (spelling, arguments.len()) {
            ("LOG", 1) => Some((
                "log10($0)",
                [
                    "`LOG` is the natural logarithm, and not a spreadsheet's, to the base 10",
                    "write `ln` or `log10`",
                ],
            )),
            ("ATAN2", 2) => Some((
                "atan2($1, $0)",
                ["`ATAN2` takes y first, and not x as a spreadsheet's does", "write `atan2(y, x)`"],
            )),
            _ => None,
        };
        let is_special: bool = has_module || name.text.len() > 3;
        let general: Option<&str> = (FORMS
            .iter()
            .chain(SPECIAL_FORMS.iter().filter(|_| is_special))
            .chain(NUMPY_FORMS.iter().filter(|_| is_numpy)))
        .find(|(names, count, _)| *count == arguments.len() && names.contains(&lower.as_str()))
        .map(|form| form.2);
        let form: String = match (by_spreadsheet, lower.as_str(), arguments.len()) {
            _ if !has_module && self.knows(name.text) && !is_square => return false,
            (Some((form, _)), ..) if self.takes(Reading::Spreadsheet) => form.into(),
            (Some((_, texts)), ..) => {
                self.doubt(Reading::Spreadsheet, name.span(), None, texts);
                return false;
            }
            _ if !self.translates || name.text == "if" => return false,
            // Mathematica has these in the other order.
            (_, "log", 2) if is_square => "log($1, $0)".into(),
            (_, "round", 1) if is_square => ROUND_TO_EVEN.into(),
            (_, "arctan", 2) if is_square => "atan2($1, $0)".into(),
            _ if general.is_some() => general.unwrap_or_default().into(),
            (.., count) if is_square || lower.starts_with("arc") && own_name(&lower).is_some() => {
                let blanks: Vec<String> = (0..count.min(10)).map(|place| format!("${place}")).collect();
                format!(
                    "{}({})",
                    own_name(&lower).unwrap_or(if lower == "det" { "det" } else { name.text }),
                    blanks.join(", ")
                )
            }
            _ => return false,
        };
        for (place, part) in form.split('$').enumerate() {
            let argument: Option<usize> =
                part.get(..1).and_then(|digit| digit.parse().ok()).filter(|_| place > 0);
            if let Some(argument) = argument {
                let outer: bool =
                    std::mem::replace(&mut self.is_in_condition, argument == 0 && form.starts_with("(if"));
                self.sequence(arguments[argument]);
                self.is_in_condition = outer;
            }
            self.put(part[usize::from(argument.is_some())..].to_string(), name.span());
        }
        true
    }
}
