//! Thousands of statements, built with debug information, as a plain `cargo run` does.

#[mcr::differentiate]
fn chain(x: &[f64; 500]) -> f64 {
    x.windows(2).map(|pair| (pair[0] * pair[1]).sin() + pair[0].powi(3)).sum()
}

fn main() {
    assert_eq!(chain::gradient(&[0.0; 500]), [0.0; 500]);
    assert_eq!(mcr::Differentiate::hessians_at(&chain::new(), &[0.0; 500])[1], 1.0);

    let v: [f64; 64] = std::array::from_fn(|place| f64::from(place / 8 == place % 8));
    let sign = mcr::exact_sign!(det([
        [v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]],
        [v[8], v[9], v[10], v[11], v[12], v[13], v[14], v[15]],
        [v[16], v[17], v[18], v[19], v[20], v[21], v[22], v[23]],
        [v[24], v[25], v[26], v[27], v[28], v[29], v[30], v[31]],
        [v[32], v[33], v[34], v[35], v[36], v[37], v[38], v[39]],
        [v[40], v[41], v[42], v[43], v[44], v[45], v[46], v[47]],
        [v[48], v[49], v[50], v[51], v[52], v[53], v[54], v[55]],
        [v[56], v[57], v[58], v[59], v[60], v[61], v[62], v[63]]
    ]));
    assert!(sign.is_positive());
}
