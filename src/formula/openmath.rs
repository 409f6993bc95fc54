//! OpenMath XML, translated to the formula language. No entity is expanded and no reference is followed.

use mcr_symbolic::limits::{NESTING, TEXT_BYTES};
use mcr_symbolic::syntax::text::{TextError, name_fault};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{FormulaError, Result};

const HINT: &str = "the content dictionaries are arith1, transc1, nums1, alg1, minmax1, rounding1, integer1, relation1, logic1, piece1 and linalg2";

/// What an element stands for.
enum Object {
    /// An operand, in brackets if it needs them.
    Text(String),
    /// A symbol that takes arguments.
    Head(String),
    /// What only annotates.
    Nothing,
}

/// An element that is being read.
struct Open {
    name: String,
    at: usize,
    text: String,
    own: Option<Object>,
    children: Vec<Object>,
}

/// The text of the formula or matrix in `xml`, and its variables.
pub(super) fn translate(xml: &str) -> Result<(String, Vec<String>)> {
    let xml: &str = xml.trim_start_matches('\u{feff}');
    let fault = |at: usize, message: String| {
        let at: usize = (0..=at.min(xml.len())).rfind(|&at| xml.is_char_boundary(at)).unwrap_or(0);
        FormulaError::in_text(xml, TextError { span: at..at, message, hint: HINT.into() })
    };
    if xml.len() > TEXT_BYTES {
        return Err(fault(0, format!("the text is past the limit of {TEXT_BYTES} bytes")));
    }
    let (mut reader, mut variables): (Reader<&[u8]>, Vec<String>) = (Reader::from_str(xml), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let mut stack: Vec<Open> =
        vec![Open { name: "OMOBJ".into(), at: 0, text: String::new(), own: None, children: Vec::new() }];
    loop {
        let (at, depth): (usize, usize) = (reader.buffer_position() as usize, stack.len());
        let is_note: bool = stack.iter().any(|open| open.name == "OMATP");
        match reader.read_event().map_err(|error| fault(at, format!("this is no XML: {error}")))? {
            // The object itself and the leaves add no level.
            Event::Start(_) if depth > NESTING + 2 => {
                return Err(fault(at, format!("the formula is nested past the limit of {NESTING} levels")));
            }
            Event::Start(tag) => {
                let name: String = String::from_utf8_lossy(tag.local_name().as_ref()).into();
                let own: Option<Object> = if is_note {
                    Some(Object::Nothing)
                } else {
                    leaf(&name, &tag, &mut variables).map_err(|message| fault(at, message))?
                };
                stack.push(Open { name, at, text: String::new(), own, children: Vec::new() });
            }
            Event::Text(text) => stack[depth - 1].text += &String::from_utf8_lossy(&text),
            Event::GeneralRef(_) | Event::CData(_) if !is_note => {
                return Err(fault(at, "entities are not expanded".into()));
            }
            Event::Eof if depth > 1 => {
                return Err(fault(stack[depth - 1].at, "this element is not closed".into()));
            }
            Event::End(_) | Event::Eof => {
                let Some(open) = stack.pop() else { continue };
                let at: usize = open.at;
                match (close(open).map_err(|message| fault(at, message))?, stack.last_mut()) {
                    (Object::Nothing, Some(_)) => {}
                    (object, Some(parent)) => parent.children.push(object),
                    (Object::Text(text), None) => return Ok((text, variables)),
                    (_, None) => return Err(fault(0, "the object is no formula".into())),
                }
            }
            _ => {}
        }
    }
}

/// The object of an element that its attributes decide.
fn leaf(element: &str, tag: &BytesStart<'_>, variables: &mut Vec<String>) -> Result<Option<Object>, String> {
    let attribute = |key: &str| -> Result<String, String> {
        let found = tag.try_get_attribute(key).map_err(|error| format!("this is no XML: {error}"))?;
        found
            .map(|found| String::from_utf8_lossy(&found.value).trim().into())
            .ok_or_else(|| format!("`{element}` lacks the attribute `{key}`"))
    };
    Ok(Some(match element {
        "OMV" => {
            let name: String = attribute("name")?;
            if let Some(fault) = name_fault(&name) {
                return Err(format!("`{name}` cannot be a variable: {fault}"));
            }
            variables.push(name.clone());
            Object::Text(name)
        }
        "OMF" => {
            let from_bits = |hex: String| {
                u64::from_str_radix(&hex, 16).ok().filter(|_| hex.len() == 16).map(f64::from_bits)
            };
            let value: Option<f64> = attribute("dec")
                .map(|text| text.parse().ok())
                .or_else(|error| attribute("hex").map(from_bits).or(Err(error)))?;
            Object::Text(format!(
                "({:?}f64)",
                value.filter(|value| value.is_finite()).ok_or("this is no finite float")?
            ))
        }
        "OMS" => match format!("{}.{}", attribute("cd")?, attribute("name")?).as_str() {
            "nums1.pi" => Object::Text("pi".into()),
            "nums1.e" => Object::Text("exp(1)".into()),
            "alg1.zero" => Object::Text("0".into()),
            "alg1.one" => Object::Text("1".into()),
            symbol => Object::Head(symbol.into()),
        },
        "OMATP" => Object::Nothing,
        "OMOBJ" | "OMA" | "OMI" | "OMATTR" => return Ok(None),
        _ => return Err(format!("the element `{element}` is no part of a formula")),
    }))
}

fn close(Open { name, text, own, mut children, .. }: Open) -> Result<Object, String> {
    match (name.as_str(), own) {
        (_, Some(own)) => Ok(own),
        ("OMI", _) => integer(&text).map(Object::Text).ok_or_else(|| "this is no integer".into()),
        _ if !text.trim().is_empty() => Err("this element holds stray text".into()),
        ("OMA", _) => match children.split_first() {
            Some((Object::Head(symbol), arguments)) => application(symbol, arguments),
            _ => Err("an application must start with the symbol of a function".into()),
        },
        _ if children.len() == 1 => Ok(children.swap_remove(0)),
        _ => Err(format!("expected one object, found {}", children.len())),
    }
}

fn integer(text: &str) -> Option<String> {
    let text: String = text.split_whitespace().collect();
    let (sign, size): (&str, &str) = text.split_at(usize::from(text.starts_with('-')));
    let (prefix, digits, radix): (&str, &str, u32) =
        size.strip_prefix('x').map_or(("", size, 10), |digits| ("0x", digits, 16));
    (!digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)))
        .then(|| format!("({sign}{prefix}{digits})"))
}

fn application(symbol: &str, arguments: &[Object]) -> Result<Object, String> {
    let mut texts: Vec<&str> = Vec::new();
    for argument in arguments {
        match argument {
            Object::Text(text) => texts.push(text),
            Object::Head(symbol) => return Err(format!("`{symbol}` is no real number")),
            Object::Nothing => {}
        }
    }
    let (dictionary, name): (&str, &str) = symbol.split_once('.').unwrap_or_default();
    let joined = |operator: &str| format!("({})", texts.join(operator));
    Ok(Object::Text(match (symbol, &texts[..]) {
        ("arith1.plus" | "arith2.plus", [_, ..]) => joined(" + "),
        ("arith1.times" | "arith2.times", [_, ..]) => joined("*"),
        ("arith1.minus", [_, _]) => joined(" - "),
        ("arith1.divide" | "nums1.rational", [_, _]) => joined("/"),
        ("arith1.power", ["exp(1)", exponent]) => format!("exp({exponent})"),
        ("arith1.power", [_, _]) => joined("^"),
        ("arith1.unary_minus", [a]) => format!("(-{a})"),
        ("arith1.root", [a, "(2)"]) => format!("sqrt({a})"),
        ("arith1.root", [a, degree])
            if a.bytes().all(|byte| byte.is_ascii_digit() || b"()".contains(&byte)) =>
        {
            format!("root({a}, {degree})")
        }
        // It is the principal root, which for a negative number is not real. No variable can have these two names.
        ("arith1.root", [a, degree]) => {
            format!(
                "{{ let det = {a}; let diff = {degree}; if det < 0 {{ det^(1/diff) }} else {{ root(det, diff) }} }}"
            )
        }
        ("arith1.abs" | "rounding1.floor" | "integer1.factorial", [a]) => format!("{name}({a})"),
        ("rounding1.ceiling", [a]) => format!("ceil({a})"),
        ("transc1.log", [base, a]) => format!("(ln({a})/ln({base}))"),
        (_, [a]) if dictionary == "transc1" => {
            transcendental(name, a).ok_or_else(|| format!("`{symbol}` of one argument is unknown"))?
        }
        ("minmax1.min" | "minmax1.max", [first, ..]) => {
            let items: Vec<&str> = first
                .strip_prefix(SET)
                .filter(|_| texts.len() == 1)
                .map_or(texts.clone(), |items| items.split(SET).collect());
            format!("(({}))", items.join(&format!(").{name}(")))
        }
        ("set1.set", [_, ..]) => format!("{SET}{}", texts.join(SET)),
        ("relation1.lt", [_, _]) => joined(" < "),
        ("relation1.leq", [_, _]) => joined(" <= "),
        ("relation1.gt", [_, _]) => joined(" > "),
        ("relation1.geq", [_, _]) => joined(" >= "),
        ("relation1.eq", [_, _]) => joined(" == "),
        ("relation1.neq", [_, _]) => joined(" != "),
        ("logic1.and", [_, ..]) => joined(" && "),
        ("logic1.or", [_, ..]) => joined(" || "),
        ("logic1.not", [a]) => format!("(!{a})"),
        ("piece1.piece", [value, condition]) => format!("if {condition} {{ {value} }} else "),
        ("piece1.otherwise", [value]) => format!("{{ {value} }}"),
        // Where no piece applies, the function is undefined.
        ("piece1.piecewise", [.., last]) => {
            format!("({}{})", texts.concat(), if last.ends_with("else ") { "{ 0/0 }" } else { "" })
        }
        ("linalg2.vector" | "linalg2.matrix" | "linalg2.matrixrow", _) => format!("[{}]", texts.join(", ")),
        _ => return Err(format!("`{symbol}` of {} arguments is unknown", texts.len())),
    }))
}

/// Stands before each item of a set. The lexer refuses it, so a set is an error anywhere but in `min` and `max`.
const SET: &str = "∈";

fn transcendental(name: &str, argument: &str) -> Option<String> {
    let (is_inverse, plain): (bool, &str) =
        name.strip_prefix("arc").map_or((false, name), |plain| (true, plain));
    let reciprocal_of = |plain: &str| {
        [("cot", "tan"), ("sec", "cos"), ("csc", "sin"), ("coth", "tanh"), ("sech", "cosh"), ("csch", "sinh")]
            .into_iter()
            .find(|pair| pair.0 == plain)
    };
    Some(match (is_inverse, plain, reciprocal_of(plain)) {
        (
            false,
            "exp" | "ln" | "sin" | "cos" | "tan" | "cot" | "sec" | "csc" | "sinh" | "cosh" | "tanh",
            _,
        ) => format!("{name}({argument})"),
        (true, "sin" | "cos" | "tan" | "sinh" | "cosh" | "tanh", _) => format!("a{plain}({argument})"),
        (false, _, Some((_, other))) => format!("(1/{other}({argument}))"),
        (true, _, Some((_, other))) => format!("a{other}(1/{argument})"),
        _ => return None,
    })
}
