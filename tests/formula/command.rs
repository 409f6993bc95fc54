//! The `mcr` command, as a user runs it.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};

const SQUARE: &str = "f(x, y) = sin(x*y); x in 0..3 points 203; y in 0..3 points 301";
const ENDLESS: &str = "f(x) = sin(x); x in 0..1 points 1e12";

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mcr"));
    command
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn run(folder: &Path, arguments: &[&str], input: &[u8]) -> Output {
    let mut child = command(folder, arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
pub fn answer(arguments: &[&str], input: &[u8]) -> String {
    let output = run(Path::new("."), arguments, input);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn refusal(arguments: &[&str], status: i32, cause: &str) {
    let folder = tempfile::tempdir().unwrap();
    let output = run(folder.path(), arguments, b"");
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(status) && message.contains(cause),
        "{arguments:?}: {:?} {message}",
        output.status
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn csv_has_the_axes_and_then_the_values() {
    let task = "g(x, y) = [a*x + y, b]; x in 0..=1 step 1; y in 0..1 points 2";
    assert_eq!(
        answer(&["grid", task, "--set", "a=1.5", "--set", "b = -pi"], b""),
        "x,y,g_0,g_1\n0.0,0.0,0.0,-P\n0.0,0.5,0.5,-P\n1.0,0.0,1.5,-P\n1.0,0.5,2.0,-P\n"
            .replace('P', "3.141592653589793")
    );
    assert_eq!(
        answer(&["grid", "f(x) = e*x; x in 1..=1 step 1; as BigRational", "--set", "e=0.1"], b""),
        "x,f\n1,1/10\n"
    );
    assert_eq!(
        answer(&["grid", "f(x) = c; x in 1..=1 step 1; as Complex<f64>", "--set", "c=2*I"], b""),
        "x_re,x_im,f_re,f_im\n1.0,0.0,0.0,2.0\n"
    );
}

#[test]
fn into_rounds_the_values_of_csv_and_not_its_coordinates() {
    let rows = |clauses: &str| answer(&["grid", &format!("f(x) = -x; x in 4/3..2 step 1; {clauses}")], b"");
    assert_eq!(rows("into f32"), "x,f\n1.3333333333333333,-1.3333334\n");
    assert_eq!(rows("into i16"), "x,f\n1.3333333333333333,-1\n");
    assert_eq!(rows("into u8"), "x,f\n1.3333333333333333,0\n");
    assert!(rows("as Complex<f64>; into f32").contains("f_im\n1.3333333333333333,0.0,-1.3333334,"));
    refusal(&["grid", "f(x) = x; x in 0..2 step 1; as i64; into u8"], 2, "this grid works in `i64`");
}

#[test]
fn a_task_reads_alike_in_any_encoding() {
    let text = "# é\r\nf(x) = −x²·π;\r\n\r\nx in 0..1 points 3\r\n";
    let marked = format!("\u{feff}{text}");
    let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let wide: Vec<u8> = marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
    let expected = answer(&["grid", "f(x) = -x^2*pi; x in 0..1 points 3;"], b"");
    for bytes in [text.as_bytes(), marked.as_bytes(), &little, &little[2..], &big, &big[2..], &wide] {
        assert_eq!(answer(&["grid"], bytes), expected);
    }
}

#[test]
fn shards_are_parts_of_the_whole() {
    let rows = |shard: &str| {
        answer(&["grid", SQUARE, "--shard", shard], b"").split_once('\n').unwrap().1.to_string()
    };
    assert!(["1/3", "2/3", "3/3"].map(rows).concat() == rows("1/1"));
}

#[test]
fn numpy_reads_the_arrays() {
    let folder = tempfile::tempdir().unwrap();
    for (task, name) in [
        (SQUARE, "a.npy"),
        ("f(x) = [x, -x]; x in 0..3 step 1; as i64", "b.npy"),
        ("f(x) = x*I; x in 1..3 step 1; as Complex<f64>", "c.npy"),
        ("f(x) = 0.1; x in 1..2 step 1; as Interval", "d.npy"),
        ("f(x) = x; x in 1..1 step 1; as f32", "e.NPY"),
        ("f(x) = [x, 1, x/2]; x in 0..200000 step 1; into u16", "f.npy"),
        ("f(x) = [x, 1, 2, 3, -x]; x in 0..70000 step 1; into f32", "g.npy"),
        ("f(x) = 200*x; x in -1..3 step 1; into u8", "h.npy"),
        ("f(x) = 2e4*x; x in -2..1 step 1; into i16", "i.npy"),
        ("f(x) = x + I; x in 1..3 step 1; as Complex<f64>; into Complex<f32>", "j.npy"),
    ] {
        assert!(run(folder.path(), &["grid", task, "-o", name], b"").status.success());
    }
    let script = "import numpy as n\n\
        a, b, c, d, e = map(n.load, ['a.npy', 'b.npy', 'c.npy', 'd.npy', 'e.NPY'])\n\
        assert abs(a - n.sin(n.outer(n.arange(203)*3/203, n.arange(301)*3/301))).max() < 1e-13\n\
        assert b.dtype == n.int64 and b.tolist() == [[0, 0], [1, -1], [2, -2]] and c.tolist() == [1j, 2j]\n\
        assert d.shape == (1, 2) and d[0, 0] < d[0, 1] == 0.1 and e.shape == (0,) and e.dtype == n.float32\n\
        f, g, h, i, j = arrays = [n.load(name + '.npy') for name in 'fghij']\n\
        assert [array.dtype for array in arrays] == [n.uint16, n.float32, n.uint8, n.int16, n.complex64]\n\
        assert (f == (n.arange(200000)[:, None]*[1, 0, 0.5] + [0, 1, 0]).round().clip(0, 65535)).all()\n\
        assert (g == n.arange(70000)[:, None]*[1, 0, 0, 0, -1] + [0, 1, 2, 3, 0]).all()\n\
        assert h.tolist() == [0, 0, 200, 255] and i.tolist() == [-32768, -20000, 0] and j.tolist() == [1 + 1j, 2 + 1j]";
    let python = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/python"))
        .args(["numpy", "--", "-c", script])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(python.status.success(), "{}", String::from_utf8_lossy(&python.stderr));
}

#[test]
fn pictures_show_their_values() {
    let folder = tempfile::tempdir().unwrap();
    let draw = |task: &str, options: &[&str]| {
        let output = run(folder.path(), &[&["grid", task, "--format", "png"], options].concat(), b"");
        assert!(output.status.success(), "{task}: {}", String::from_utf8_lossy(&output.stderr));
        let (mut reader, mut pixels) = (
            png::Decoder::new(std::io::Cursor::new(output.stdout)).read_info().unwrap(),
            vec![0; 900 * 700 * 3],
        );
        reader.next_frame(&mut pixels).unwrap();
        pixels
    };
    let steps = "f(x, y) = x + y; x in 0..9 step 1; y in 0..9 step 1";
    assert!(draw(&format!("{}; into u8", steps.replace('+', "+ 0.25 +")), &[]) == draw(steps, &[]));
    let redness = |pixels: &[u8], column: usize, row: usize| {
        i32::from(pixels[3 * (900 * row + column)]) - i32::from(pixels[3 * (900 * row + column) + 2])
    };
    let map = draw("f(x, y) = x*y; x in 1..=-1 points 9; y in -1..=1 points 9", &[]);
    assert!(redness(&map, 650, 100) > 30 && redness(&map, 650, 600) < -30 && redness(&map, 200, 100) < -30);
    let plane = |formula: &str| format!("f(x, y) = {formula}; x in -1..=1 points 9; y in -1..=1 points 9");
    assert!(draw(&plane("8*x*y"), &["--range", "-1..1"]) == draw(&plane("max(-1, min(1, 8*x*y))"), &[]));
    for (task, options) in [
        ("f(x) = if x == 5000 { 1 } else { 0 }; x in 0..99999 step 1", &[][..]),
        ("f(x) = [1e308*x, sqrt(-1), 1/x]; x in -1..=1 points 5", &[]),
        ("f(x, y) = 1; x in 0..=1 points 2; y in 0..=1 points 2", &["--surface"]),
        (
            "f(u, v) = [sin(u)*cos(v), sin(u)*sin(v), cos(u)]; u in 0..=pi points 9; v in 0..=2*pi points 9",
            &[],
        ),
    ] {
        let coloured = draw(task, options).chunks(3).filter(|pixel| pixel[0].abs_diff(pixel[2]) > 40).count();
        assert!(coloured > 1_500, "{task}: {coloured}");
    }
    let animation = run(
        folder.path(),
        &[
            "grid",
            "f(x, y, t) = x*t; x in 0..1 points 3; y in 0..1 points 3; t in 0..1 points 2",
            "--format",
            "gif",
        ],
        b"",
    );
    assert_eq!(gif::Decoder::new(&animation.stdout[..]).unwrap().into_iter().flatten().count(), 2);
}

#[test]
fn the_other_commands_answer() {
    assert_eq!(answer(&["diff", "-x^3*y", "x", "y"], b""), "-3*x^2\n");
    assert_eq!(answer(&["diff", "e"], b"[e^2, 1]"), "[2*e, 0]\n");
    assert_eq!(answer(&["diff", "-h*x", "x", "--vars", "h"], b""), "-h\n");
    assert!(answer(&["explain", "f(i) = a^(i^2); i in 0..9 step 1"], b"").contains("{1,*,a,*,a^2}_i"));
    let tone = "f(t) = sin(w*t + 8*sin(t)); t in 0..20 step 1/48000; into f32";
    assert!(
        answer(&["explain", tone, "--set", "w=900"], b"").contains("\nruns        variant 1 (chains), 0.0")
    );
    let open = answer(&["explain", tone], b"");
    assert!(open.contains("as f64 into f32") && !open.contains("\nruns"));
    assert!(
        answer(&["codegen", "-"], b"sin(x) = int*x; x in 0..1 points 2")
            .contains("int mcr_sin(double *out, double p_int)")
    );
    assert!(answer(&["completions", "bash"], b"").contains("--shard"));
    assert!(answer(&["grid", "--help"], b"").contains("Examples:"));
    if cfg!(feature = "mpfr") {
        assert_eq!(answer(&["sign", "-sqrt(2) - sqrt(3) + sqrt(5 + 2*sqrt(6))"], b""), "zero\n");
        assert_eq!(answer(&["digits", "-pi", "21"], b""), "-3.14159265358979323846\n");
        refusal(&["sign", "sin(pi)"], 1, "undecided");
        refusal(&["sign", "1/(0.1*10 - 1)"], 2, "zero");
    }
}

#[test]
fn faults_name_their_cause_and_leave_no_file() {
    refusal(
        &["grid", "f(x) = 2x; x in 0..1 points 2", "-o", "a.csv"],
        2,
        "  | f(x) = 2x; x in 0..1 points 2\n  |        ^^\nhelp: write `2*x`",
    );
    refusal(&["grid", "f(x) = a*x; x in 0..1 points 2"], 2, "--set");
    refusal(&["grid", SQUARE, "--set", "a=1"], 2, "no parameter `a`");
    refusal(&["grid", SQUARE, "-o", "a.jpg"], 2, "--format");
    refusal(&["grid", SQUARE, "-o", "a.gif"], 2, "three axes");
    refusal(&["grid", SQUARE, "--shard", "0/2"], 2, "K from 1");
    refusal(&["grid", SQUARE, "-o", "missing/a.csv"], 1, "cannot write");
    refusal(&["grid", "--file", "missing"], 2, "cannot read");
    refusal(&["grid"], 2, "missing");
    refusal(&["diff", "x^2"], 2, "taken as the variable");
    refusal(&["diff", "sinx", "x"], 2, "`sin(x)`");
    refusal(&["diff", "x^2", "X"], 2, "did you mean `X`");
    refusal(&["grid", SQUARE, "--range", "2..-2"], 2, "rising");
    refusal(&["solve", "[[1, 1], [1, e]]", "[[1, 0], [0, 1]]"], 2, "one column");
    refusal(&["lu", "[1 2; 3]"], 2, "ragged");
    refusal(&["grid", "Cargo.toml"], 2, "--file");
}

#[test]
fn a_failed_or_interrupted_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), "old").unwrap();
    let files = || fs::read_dir(&folder).unwrap().count();
    let overflow =
        run(folder.path(), &["grid", "f(i) = i^3; i in 0..1e9 step 7; as i64", "-o", "a.csv"], b"");
    assert!(String::from_utf8_lossy(&overflow.stderr).contains("overflows"));
    for ignoring in ["", "trap '' INT HUP;"].iter().filter(|_| cfg!(unix)) {
        let script = format!("{ignoring} exec \"$0\" grid \"$1\" -o a.csv");
        let mut child = Command::new("sh")
            .current_dir(&folder)
            .args(["-c", &script, env!("CARGO_BIN_EXE_mcr"), ENDLESS])
            .spawn()
            .unwrap();
        while files() < 2 {
            assert!(child.try_wait().unwrap().is_none());
        }
        assert!(Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap().success());
        assert!(!child.wait().unwrap().success());
    }
    assert_eq!((files(), fs::read_to_string(folder.path().join("a.csv")).unwrap()), (1, "old".into()));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for format in ["csv", "npy"] {
        let mut child = command(Path::new("."), &["grid", ENDLESS, "--format", format]).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty());
    }
}

#[test]
fn lu_prints_its_factors() {
    let json: serde_json::Value =
        serde_json::from_str(&answer(&["lu", "--json", "[[a, b, 1], [c, d, 1], [p, q, r], [1, 2, 3]]"], b""))
            .unwrap();
    assert!(
        json["rank"] == 3
            && json["L"][0][0] == "1"
            && json["U"][3][2] == "0"
            && json["labels"]["K1"].is_string(),
        "{json}"
    );
    assert!(answer(&["lu"], b"[[a, b], [c, d]]").contains("[0, d - c/a*b]"));
    refusal(&["lu", "[[a, b], [c]]"], 2, "ragged");
    refusal(&["lu", "[]"], 2, "empty");
    refusal(&["lu", "[[sqrt(x)^2 - x]]"], 1, "undecided");
}

#[test]
fn rank_and_solve_list_their_cases() {
    assert_eq!(
        answer(&["rank", "--json", "[[1, 1], [1, a]]"], b""),
        "[{\"equal\":[\"a - 1\"],\"different\":[],\"value\":1},{\"equal\":[],\"different\":[\"a - 1\"],\"value\":2}]\n"
    );
    let json: serde_json::Value =
        serde_json::from_str(&answer(&["solve", "[0, -t]", "--json"], b"[[1, 1], [1, 1]]")).unwrap();
    assert!(json[0]["value"]["basis"][0][0] == "-1" && json[1]["value"].is_null(), "{json}");
    assert_eq!(
        answer(&["rank", "[[e, 2]]", "--vars", "e", "--modulo", "2", "--tree"], b""),
        "e = 0: 0\ne != 0: 1\n"
    );
    assert_eq!(answer(&["rank", "[[e]]"], b""), "0 if e = 0\n1 if e != 0\n");
    refusal(&["solve", "[[a, b]]", "[1, 2]"], 2, "one column of length 1");
}

#[test]
fn a_name_that_may_be_a_slip_gets_a_warning() {
    let warning = |arguments: &[&str]| {
        let output = run(Path::new("."), arguments, b"");
        assert!(output.status.success(), "{arguments:?}");
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(warning(&["diff", "a^2", "y"]).contains("has no `y`"));
    assert!(warning(&["lu", "[[a, e]]"]).contains("--vars e"));
    assert_eq!(answer(&["diff", "a^2", "y", "--vars", "y"], b""), "0\n");
    assert_eq!(answer(&["diff", "sqrt(x₁)", "x₁"], b""), "1/(2*sqrt(x₁))\n");
    assert!(answer(&["lu", "[[e₁, e^x]]"], b"").contains("rank = 1"));
}

#[test]
fn a_warning_names_the_flag_of_the_other_reading() {
    for (arguments, kept, flag, chosen) in [
        (&["diff", "x^2 // 2", "x"][..], "2*x\n", "--floor-division", "0\n"),
        (&["diff", "x² + eˣ", "x"], "2*x\n", "--raised-letters", "exp(x) + 2*x\n"),
        (&["rank", "[[1 -1 -1], [2 -2 -3]]"], "1 always\n", "--spaced-entries", "2 always\n"),
        (&["rank", "1\t-1\n-2\t-3"], "1 always\n", "--spaced-entries", "2 always\n"),
        (
            &["rank", "[[1, I],[I, -1]]"],
            "1 if I^2 + 1 = 0\n2 if I^2 + 1 != 0\n",
            "--imaginary-unit",
            "1 always\n",
        ),
        (&["diff", "E**x", "x"], "E^x*ln(E)\n", "--euler-number", "exp(x)\n"),
        (
            &["grid", "f(x) = LOG(x); x in 100..=100 step 1"],
            "x,f\n100.0,4.605170185988092\n",
            "--spreadsheet",
            "x,f\n100.0,2.0\n",
        ),
    ] {
        let output = run(Path::new("."), arguments, b"");
        let warning = String::from_utf8(output.stderr).unwrap();
        assert!(warning.starts_with("warning: line 1") && warning.contains(flag), "{warning}");
        assert_eq!(String::from_utf8(output.stdout).unwrap(), kept);
        assert_eq!(answer(&[arguments, &[flag]].concat(), b""), chosen);
    }
    assert_eq!(answer(&["diff", "E*I*x", "x", "--vars", "E,I"], b""), "E*I\n");
    assert_eq!(answer(&["solve", "1,2,3\r\n0,1,0\r\n0,0,1\r\n", "6,1,1"], b""), "[1, 1, 1] always\n");
}

#[test]
fn what_would_be_enormous_is_refused_before_it_is_built() {
    let row = format!("[[{}1]]", "7, ".repeat(19_999));
    refusal(&["solve", &row, "[1]"], 2, "limit");
    let mut rng = fastrand::Rng::with_seed(1);
    let dense = crate::table(100, 100, |_, _| rng.i8(..).to_string());
    assert_eq!(answer(&["rank", "-"], dense.as_bytes()), "100 always\n");
    let (matrix, closure) =
        (dense.parse::<mcr::formula::Matrix>().unwrap(), mcr::cases::Closure::rationals().budget(20_000_000));
    assert!(
        closure.rank(&matrix).is_ok()
            && closure
                .solve(
                    &matrix,
                    &matrix.scope().parse_matrix(&crate::table(100, 1, |_, _| "1".into())).unwrap()
                )
                .is_err()
    );
    for power in ["(a + 1)^100000", "(a + b + c)^3000", "a^100000000", "(2*a)^4000000000"] {
        refusal(&["rank", power], 2, "limit");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupt_cleans_up_where_hang_ups_are_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = Command::new("env")
        .args([
            "--ignore-signal=HUP",
            "--default-signal=INT",
            env!("CARGO_BIN_EXE_mcr"),
            "grid",
            ENDLESS,
            "-o",
            "a.csv",
        ])
        .current_dir(&folder)
        .spawn()
        .unwrap();
    let files = || fs::read_dir(&folder).unwrap().count();
    while files() == 0 {
        assert!(child.try_wait().unwrap().is_none());
    }
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert_eq!((child.wait().unwrap().code(), files()), (Some(130), 0));
}

#[test]
fn the_flags_of_a_picture_have_their_effects() {
    let folder = tempfile::tempdir().unwrap();
    let output = |formula: &str, flags: &str| {
        let task = format!("f(x, y) = {formula}; x in -2..=2 points 201; y in -1..=1 points 101");
        run(
            folder.path(),
            &[
                &["grid", &task, "--format", "png", "--size", "600x400", "--title", ""][..],
                &Vec::from_iter(flags.split_whitespace()),
            ]
            .concat(),
            b"",
        )
    };
    let draw = |formula: &str, flags: &str| {
        let mut pixels = vec![0; 600 * 400 * 3];
        png::Decoder::new(std::io::Cursor::new(output(formula, flags).stdout))
            .read_info()
            .unwrap()
            .next_frame(&mut pixels)
            .unwrap();
        pixels
    };
    // The width and the height of what has this colour, left of the bar.
    let extent = |pixels: &[u8], is_it: &dyn Fn(&[u8]) -> bool| {
        let hits = Vec::from_iter(
            pixels
                .chunks(3)
                .enumerate()
                .filter(|(at, pixel)| at % 600 < 420 && is_it(pixel))
                .map(|(at, _)| [at % 600, at / 600]),
        );
        [0, 1].map(|side| {
            hits.iter().map(|hit| hit[side]).max().unwrap() - hits.iter().map(|hit| hit[side]).min().unwrap()
        })
    };
    let is_yellow = |pixel: &[u8]| pixel[0] > 240 && pixel[1] > 220 && pixel[2] < 60;
    let [width, height] = extent(&draw("hypot(x, y) < 0.75", ""), &is_yellow);
    assert!(width > 100 && width.abs_diff(height) <= 2, "{width} × {height}");
    assert!(extent(&draw("hypot(x, y) < 0.75", "--aspect fill"), &is_yellow)[1] > height + 30);
    // The same range gives the bar the same labels, and so the picture the same scale.
    let [plain, lined] =
        ["--range 0..1", "--range 0..1 --levels 0.5625"].map(|flags| draw("x^2 + y^2", flags));
    let changed = Vec::from_iter(plain.iter().zip(&lined).map(|(a, b)| a.abs_diff(*b)));
    assert!(extent(&changed, &|pixel| pixel[1] > 40)[1].abs_diff(height) <= 4);
    let middle_row = |pixels: Vec<u8>| pixels[3 * (600 * 190 + 200)..3 * (600 * 190 + 400)].to_vec();
    let (logarithmic, linear) = (
        middle_row(draw("10^(x + 2)", "--log --colormap grey")),
        middle_row(draw("x + 2", "--colormap grey")),
    );
    assert!(logarithmic.iter().zip(linear).all(|(a, b)| a.abs_diff(b) < 12));
    let is_red = |pixel: &[u8]| pixel[0] > 170 && pixel[1] < 100 && pixel[1].abs_diff(pixel[2]) < 10;
    assert!(extent(&draw("x + I*y; as Complex<f64>", ""), &is_red)[1] < 20);
    for (formula, flags, message) in [
        ("x", "--log --range 0..1", "above zero"),
        ("x", "--parametric", "one axis"),
        ("I*x; as Complex<f64>", "--surface", "into f64"),
    ] {
        assert!(String::from_utf8_lossy(&output(formula, flags).stderr).contains(message), "{flags}");
    }
}
