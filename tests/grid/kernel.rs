//! Every way of evaluating a kernel gives the same bits.

use mcr::{GridError, Kernel, Plan, mcr_kernel};

use crate::assert_near_plain;

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

#[track_caller]
fn assert_one_result<const N: usize>(
    kernel: Kernel<f64, N, impl Plan<f64, N> + Sync>,
    plain: impl Fn([f64; N]) -> f64,
) {
    let grid = kernel.to_grid();
    assert!(assert_near_plain(&grid, plain) > 0, "only the plain loop ran");
    for threads in [1, 2, 7] {
        let mut buffer = vec![0.0; kernel.len()];
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| kernel.par_fill(&mut buffer))
            .unwrap();
        assert!(bits(&buffer) == bits(grid.as_slice()), "{threads} threads");
    }
    let mut streamed = Vec::new();
    kernel.for_each_row(|index, values| {
        assert!(std::ptr::eq(&grid[index], &grid.as_slice()[streamed.len()]));
        streamed.extend_from_slice(values);
    });
    assert!(bits(&streamed) == bits(grid.as_slice()));
    for (skipped, kept) in [(1, 3), (5, 9), (37, 4321)] {
        let ranges = kernel.shape().map(|len| skipped % len..(skipped % len + kept).min(len));
        kernel.window(ranges.clone()).unwrap().for_each_row(|index, values| {
            let first = &grid[std::array::from_fn(|axis| ranges[axis].start + index[axis])];
            let offset =
                (std::ptr::from_ref(first).addr() - grid.as_slice().as_ptr().addr()) / size_of::<f64>();
            assert_eq!(bits(values), bits(&grid.as_slice()[offset..][..values.len()]));
        });
    }
}

#[test]
fn one_long_axis() {
    let kernel = mcr_kernel! { f(t) = exp(-t/5)*sin(40*t) + cos(t^2); t in 0..10 points 150_001; };
    assert_one_result(kernel.unwrap(), |[t]| (-t / 5.0).exp() * (40.0 * t).sin() + (t * t).cos());
}

#[test]
fn a_chain_along_either_axis() {
    let kernel = mcr_kernel! { f(x, y) = sin(x*y); x in -9..9 points 3; y in -9..9 points 70_001; };
    assert_one_result(kernel.unwrap(), |[x, y]| (x * y).sin());
    let kernel = mcr_kernel! { f(x, y) = sin(x*y^3); x in -9..9 points 83; y in -2..2 points 2501; };
    assert_one_result(kernel.unwrap(), |[x, y]| (x * (y * y * y)).sin());
}

#[test]
fn tables_larger_than_a_tile_and_points_in_doubt() {
    let kernel = mcr_kernel! { f(x, y, z) = exp(x)*sin(y*z)*sqrt(1 - cos(x + y - z)); x in 0..1 points 3; y in 0..5 points 250; z in 0..5 points 250; };
    assert_one_result(kernel.unwrap(), |[x, y, z]| {
        x.exp() * (y * z).sin() * (1.0 - (x + y - z).cos()).sqrt()
    });
}

#[test]
fn a_window_on_a_grid_larger_than_memory() {
    let kernel = mcr_kernel! { f(x, y) = sin(x*y); x in 0..9 points 1e9; y in 0..9 points 1e9; }.unwrap();
    let far = kernel.window([900_000_000..900_000_020, 499_999_900..500_000_100]).unwrap();
    assert_eq!(far.axis(1).point(100), 4.5);
    assert_near_plain(&far.to_grid(), |[x, y]| (x * y).sin());
    assert_eq!(far.window([3..4, 7..8]).unwrap().to_grid()[[0, 0]], far.to_grid()[[3, 7]]);
}

#[test]
fn long_rows_are_streamed_in_pieces_of_fixed_size() {
    let mut pieces = Vec::new();
    mcr_kernel! { f(x, y) = [x, y]; x in 0..2 step 1; y in 0..40_000 step 1; }.unwrap().for_each_row(
        |index, values| {
            assert_eq!(values[0], index.map(|at| at as f64));
            pieces.push((index, values.len()));
        },
    );
    assert_eq!(pieces, [([0, 0], 32_768), ([0, 32_768], 7232), ([1, 0], 32_768), ([1, 32_768], 7232)]);
}

#[test]
fn a_wrong_buffer_or_window_is_an_error_and_changes_nothing() {
    let kernel = mcr_kernel! { f(x, y) = x + y; x in 0..300 step 1; y in 0..400 step 1; }.unwrap();
    let mut buffer = [7.0; 5];
    for result in [kernel.fill(&mut buffer), kernel.par_fill(&mut buffer)] {
        assert!(matches!(result, Err(GridError::BufferLength { expected: 120_000, found: 5, .. })));
    }
    assert_eq!(buffer, [7.0; 5]);
    assert_eq!(
        kernel.window([0..1, 9..401]).unwrap_err().to_string(),
        "the window 9..401 does not fit axis `y`, which has 400 points"
    );
    assert!(kernel.window([std::ops::Range { start: 2, end: 1 }, 0..1]).is_err());
    kernel.window([300..300, 0..9]).unwrap().for_each_row(|_, _| panic!("an empty window has no rows"));
}

#[test]
fn a_kernel_can_be_returned_and_sent() {
    fn double(x: f64) -> f64 {
        2.0 * x
    }
    fn ramp(slope: f64) -> Result<Kernel<f64, 1, impl Plan<f64, 1> + Clone + Send + 'static>, GridError> {
        mcr_kernel! { f(x) = slope*double(x); x in 0..3 step 1; }
    }
    let kernel = ramp(5.0).unwrap();
    let copy = kernel.clone();
    assert_eq!(std::thread::spawn(move || copy.to_grid()).join().unwrap(), kernel.to_grid());
    assert_eq!(kernel.to_grid().as_slice(), [0.0, 10.0, 20.0]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_large_grid_asks_for_huge_pages_and_is_an_ordinary_vec() {
    let mut values = mcr::mcr_grid! { f(x) = x; x in 0..1_000_000 step 1; }.into_vec();
    if std::path::Path::new("/sys/kernel/mm/transparent_hugepage").exists() {
        let middle = values[500_000..].as_ptr().addr();
        let holds_middle = |line: &str| {
            let (start, end) = line.split_once(' ')?.0.split_once('-')?;
            let [start, end] = [start, end].map(|address| usize::from_str_radix(address, 16).ok());
            Some((start?..end?).contains(&middle))
        };
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let mut mapping = maps.lines().skip_while(|line| holds_middle(line) != Some(true));
        let flags = mapping.find(|line| line.starts_with("VmFlags:")).unwrap();
        assert!(flags.contains(" hg"), "{flags}");
    }
    values.push(1e6);
    assert!(values.into_iter().eq((0..=1_000_000).map(f64::from)));
}
