//! The memory that a kernel needs beyond its output. This is a program of its own, since it counts every allocation.

use mcr::mcr_kernel;

#[test]
fn rounding_at_the_store_needs_under_a_megabyte() {
    let kernel = mcr_kernel! {
        f(x, y) = [exp(-x*y)*sin(40*y), sin(y^2 + x)]; x in 0..1 points 5; y in 0..10 points 400_000; into i16;
    }
    .unwrap();
    let mut out = vec![[0; 2]; kernel.len()];
    let used = allocation_counter::measure(|| {
        kernel.fill(&mut out).unwrap();
        kernel.for_each_row(|_, _| {});
    });
    assert!(used.bytes_max < 1_000_000, "{}", used.bytes_max);
}
