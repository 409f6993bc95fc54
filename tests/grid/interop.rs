//! `ndarray` and `serde`.

#[test]
#[cfg(feature = "ndarray")]
fn an_array_takes_the_grids_memory() {
    let grid = mcr::mcr_grid! { f(x, y) = 10*x + y; x in 0..2 step 1; y in 0..3 step 1; };
    let address = grid.as_slice().as_ptr();
    assert_eq!(ndarray::ArrayView2::from(&grid).as_ptr(), address);
    let array: ndarray::Array2<f64> = grid.into();
    assert_eq!((array.as_ptr(), array), (address, ndarray::array![[0.0, 1.0, 2.0], [10.0, 11.0, 12.0]]));
}

#[test]
#[cfg(feature = "ndarray")]
fn a_rounded_grid_is_an_array_of_its_own_type() {
    let array: ndarray::Array1<u8> = mcr::mcr_grid! { f(x) = 200*x; x in 0..3 step 1; into u8; }.into();
    assert_eq!(array, ndarray::array![0, 200, 255]);
}

#[cfg(feature = "serde")]
mod stored {
    use mcr::{BigRational, Grid, Interval, mcr_grid, mcr_kernel};

    /// Compared as text, so that NaN equals itself.
    macro_rules! assert_round_trip {
        ($($task:tt)*) => {{
            let grid = mcr_kernel! { $($task)* }.unwrap().window([1..4]).unwrap().to_grid();
            let mut copies = [grid.clone(), grid.clone()];
            copies[0] = serde_json::from_str(&serde_json::to_string(&grid).unwrap()).unwrap();
            copies[1] = postcard::from_bytes(&postcard::to_allocvec(&grid).unwrap()).unwrap();
            for copy in copies {
                assert!(format!("{copy:?}") == format!("{grid:?}") && copy.axis(0).points().eq(grid.axis(0).points()));
                assert_eq!(serde_json::to_string(&copy).unwrap(), serde_json::to_string(&grid).unwrap());
            }
        }};
    }

    #[test]
    fn every_type_comes_back_whole() {
        assert_round_trip!(f(x) = ln(x); x in -0.2..=0.3 step 0.1);
        assert_round_trip!(f(x) = [1/x, -x]; x in -2..=2 points 5; as f32);
        assert_round_trip!(f(x) = exp(x); x in 0..I points 7; as Complex<f64>);
        assert_round_trip!(f(x) = x^3; x in 0..9 step 1; as i64);
        assert_round_trip!(f(x) = 2^x; x in 99..109 step 1; as i128);
        assert_round_trip!(f(x) = 2^x; x in 999..1009 step 1; as BigInt);
        assert_round_trip!(f(x) = 1/x; x in 1..9 step 2/7; as BigRational);
        assert_round_trip!(f(x) = 1/sqrt(x); x in -0.2..=0.2 step 0.1; as Interval);
        assert_round_trip!(f(x) = 1/x; x in -0.2..=0.3 step 0.1; into f32);
        assert_round_trip!(f(x) = [999*x, 7]; x in -0.2..=0.3 step 0.1; into u8);
        assert_round_trip!(f(x) = 1/x; x in -0.2..=0.3 step 0.1; into u16);
        assert_round_trip!(f(x) = 1/x; x in -0.2..=0.3 step 0.1; into i16);
        assert_round_trip!(f(x) = exp(x); x in 0..I points 7; as Complex<f64>; into Complex<f32>);
        #[cfg(feature = "mpfr")]
        {
            assert_round_trip!(f(x) = ln(x); x in -0.2..=0.2 step 0.1; as BigFloat(100));
            assert_round_trip!(f(x) = ln(x); x in -0.2..=0.2 step 0.1; as BigInterval(100));
        }
    }

    const VERSION_1: &str = r#"{"version":1,"number":"f64","components":1,"axes":[{"name":"x","first":0,"len":3,"intervals":2,"start":"0.0","step":"0.5","end":"1.0","marks":[]}],"values":["inf",2.0,1.0]}"#;

    #[test]
    fn version_1_is_written_and_read() {
        let grid = mcr_grid! { f(x) = 1/x; x in 0..=1 step 0.5; };
        assert_eq!(serde_json::to_string(&grid).unwrap(), VERSION_1);
        assert_eq!(serde_json::from_str::<Grid<f64, 1>>(VERSION_1).unwrap(), grid);
        let fractions = r#"{"version":1,"number":"BigRational","components":1,"axes":[{"name":"x","first":1,"len":1,"intervals":null,"start":"0.0","step":"0.5","end":"1.0","marks":["0","1/2"]}],"values":["-1/3"]}"#;
        let grid: Grid<BigRational, 1> = serde_json::from_str(fractions).unwrap();
        assert_eq!(format!("{} {}", grid.axis(0).point(0), grid[[0]]), "1/2 -1/3");
    }

    /// Commit 73da67b wrote each line of the file: a grid as JSON, its bytes from `postcard`, and the points that it had.
    #[test]
    fn a_grid_of_version_1_keeps_its_points() {
        macro_rules! check {
            ($number:ty, $json:expr, $bytes:expr, $points:expr) => {{
                let grids: [Grid<$number, 1>; 2] =
                    [serde_json::from_str($json).unwrap(), postcard::from_bytes($bytes).unwrap()];
                for grid in grids {
                    assert_eq!(format!("{:?}", Vec::from_iter(grid.axis(0).points())), $points);
                    assert_eq!(serde_json::to_string(&grid).unwrap(), $json);
                }
            }};
        }
        for line in include_str!("version_1.tsv").lines() {
            let [json, hex, points] = Vec::from_iter(line.split('\t'))[..] else { panic!("{line}") };
            let bytes = Vec::from_iter(
                (0..hex.len() / 2).map(|at| u8::from_str_radix(&hex[2 * at..][..2], 16).unwrap()),
            );
            match json.split('"').nth(5).unwrap() {
                "f64" => check!(f64, json, &bytes, points),
                "f32" => check!(f32, json, &bytes, points),
                "Complex<f64>" => check!(mcr::Complex<f64>, json, &bytes, points),
                "i64" => check!(i64, json, &bytes, points),
                "i128" => check!(i128, json, &bytes, points),
                "BigInt" => check!(mcr::BigInt, json, &bytes, points),
                "BigRational" => check!(BigRational, json, &bytes, points),
                "Interval" => check!(Interval, json, &bytes, points),
                #[cfg(feature = "mpfr")]
                "BigFloat" => check!(mcr::BigFloat, json, &bytes, points),
                #[cfg(feature = "mpfr")]
                "BigInterval" => check!(mcr::BigInterval, json, &bytes, points),
                other => assert!(cfg!(not(feature = "mpfr")) && other.starts_with("Big")),
            }
        }
    }

    #[test]
    fn version_2_holds_the_fractions_of_an_axis() {
        let text = r#"{"version":2,"number":"f64","components":1,"axes":[{"name":"x","first":0,"len":4,"intervals":null,"start":"0.0","step":"0.1","end":"0.35","marks":["0.0","1.0","10.0"]}],"values":[0.0,0.1,0.2,0.3]}"#;
        let grid = mcr_grid! { f(x) = x; x in 0..0.35 step 0.1; };
        assert_eq!(serde_json::to_string(&grid).unwrap(), text);
        assert_eq!(serde_json::from_str::<Grid<f64, 1>>(text).unwrap().axis(0).point(3), 0.3);
        for (from, to) in [("\"10.0\"", "\"0.0\""), (",\"10.0\"", ""), ("\"version\":2", "\"version\":1")] {
            assert!(
                serde_json::from_str::<Grid<f64, 1>>(&text.replace(from, to))
                    .unwrap_err()
                    .to_string()
                    .contains("damaged")
            );
        }
    }

    #[test]
    fn generic_code_stores_integers_over_axes_of_doubles() {
        fn store<T: mcr::Element<Number = f64>>(grid: &Grid<T, 1>) -> String {
            serde_json::to_string(grid).unwrap()
        }
        let text = store(&mcr_grid! { f(x) = 1/x; x in 0..=1 step 0.5; into u8; });
        assert_eq!(text, VERSION_1.replace("f64", "u8").replace(r#""inf",2.0,1.0"#, "255,2,1"));
        assert!(serde_json::from_str::<Grid<u8, 1>>(&text.replace("255", "256")).is_err());
        assert!(serde_json::from_str::<Grid<f64, 1>>(&text).unwrap_err().to_string().contains("holds `u8`"));
    }

    #[test]
    fn damaged_or_mistaken_data_is_an_error() {
        let read = |from, to| {
            serde_json::from_str::<Grid<f64, 1>>(&VERSION_1.replace(from, to)).unwrap_err().to_string()
        };
        assert!(read("\"version\":1", "\"version\":3").contains("format version 3"));
        assert!(read("f64", "f32").contains("holds `f32`, not `f64`"));
        assert!(read(",2.0", "").contains("2 values, which do not fill the shape [3]"));
        assert!(read("\"first\":0", "\"first\":18446744073709551615").contains("axis `x` is damaged"));
        assert!(
            serde_json::from_str::<Grid<f64, 2>>(VERSION_1).is_err()
                && serde_json::from_str::<Grid<Interval, 1>>(VERSION_1)
                    .unwrap_err()
                    .to_string()
                    .contains("holds `f64`")
        );
    }
}
