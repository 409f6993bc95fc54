//! Kernels for doubles on registers that look up sixteen entries in one step, where a table shortens a polynomial by more than it costs.

use std::f64::consts::LN_2;

use super::exponential::{LN_2_LOW, or_vanished};
use super::logarithm::exponent;
use super::twofold::{EXP_TAIL, POWERS, entry, linear, look_up, sixteenths};
use crate::simd::Float;
use crate::simd::{Lanes, Mask, Register};

/// Sixteen equal steps of its bits lead to twice this, and 1 lies in the middle of one.
pub(super) const FIRST: f64 = 45.0 / 64.0;

/// A c for each step, with so few bits that z·c − 1 is exact for every z in it. That is then within 0.034 of zero.
pub(super) const INVERSES: [f64; 16] = [
    1.375, 1.34375, 1.28125, 1.21875, 1.1875, 1.15625, 1.09375, 1.0625, 1.03125, 1.0, 0.9375, 0.890625,
    0.84375, 0.796875, 0.765625, 0.71875,
];

/// −ln c. The first parts, like that of [`LN_2_PARTS`], are multiples of 2⁻⁴².
#[rustfmt::skip]
const LOGARITHMS: [[f64; 16]; 2] = [
    [
        -0.31845373111855224, -0.2954642128938758, -0.2478361639045943, -0.19782574332998593,
        -0.17185025692674571, -0.14518200984457508, -0.08961215868976069, -0.06062462181648698,
        -0.03077165866670839, 0.0, 0.0645385211375924, 0.11583181552509814,
        0.16989903679541385, 0.22705745063535687, 0.2670627852489815, 0.33024168687052224,
    ],
    [
        1.7625431312172662e-14, 3.993416384387844e-14, 1.3029797173308663e-14, 6.604544877082384e-14,
        8.649239607212071e-14, 7.718001336828099e-14, 7.355770219435029e-14, 5.213620639136504e-14,
        -4.529814257790929e-14, 0.0, -2.1225608044809997e-14, 2.3568822182038756e-14,
        -1.6376276414097503e-14, -1.078736749871691e-14, 6.371947269815667e-14, 5.4612144489920215e-14,
    ],
];

#[allow(clippy::approx_constant, reason = "it is cut short")]
const LN_2_PARTS: [f64; 2] = [0.6931471805598903, 5.497923018708371e-14];

/// (ln(1 + r) − r + r²/2)/r³
const LN_TAIL: [f64; 9] = [
    0.3333333333333333,
    -0.24999999999999453,
    0.19999999999999496,
    -0.1666666667290854,
    0.1428571429147615,
    -0.12499980769394417,
    0.11111093359395766,
    -0.10021937651216659,
    0.09111159567432822,
];

/// (eʳ − 1)/r for |r| ≤ (ln 2)/32. It moves eʳ by under 0.053 ε.
const EXP_SLOPE: [f64; 6] = [
    1.0,
    0.5000000000000006,
    0.1666666666441693,
    0.04166666665965368,
    0.008333471951917117,
    0.001388912903877409,
];

/// The distance between the centres of the pieces of [`ERF_PIECES`], the first of which is 1.
const ERF_STEP: f64 = 11.0 / 32.0;

/// For each power of the distance from a centre, its coefficient in each piece.
#[rustfmt::skip]
const ERF_PIECES: [[f64; 16]; 13] = [
    [
        0.8427007929497149, 0.9426127272442784, 0.982989716601978, 0.995929182294753,
        0.9992170617821089, 0.9998793950076307, 0.9999851585892071, 0.9999985438768699,
        0.9999998862727434, 0.9999999929377165, 0.9999999996516503, 0.9999999999863626,
        0.9999999999995766, 0.9999999999999896, 0.9999999999999998, 1.0,
    ],
    [
        0.4151074974205947, 0.18546634817174812, 0.06542348334839115, 0.018220748170203773,
        0.004006477861670218, 0.0006955418854785976, 9.533400290437277e-5, 1.0316594683789892e-5,
        8.81432191231823e-7, 5.945733592534223e-8, 3.1665473319492986e-9, 1.3314673504221559e-10,
        4.42017086927768e-12, 1.1585414972032213e-13, 2.397442112270286e-15, 3.916955742516813e-17,
    ],
    [
        -0.4151074974205947, -0.24922040535578655, -0.11040212815041006, -0.03701089472072641,
        -0.009515384921466771, -0.0018910045011449395, -0.0002919603838946413, -3.514090064165889e-5,
        -3.305370717119279e-6, -2.434034689443976e-7, -1.4051553785537434e-8, -6.366078269229882e-10,
        -2.2653375705329813e-11, -6.335773813053174e-13, -1.3935132278815842e-14, -2.4113758794896174e-16,
    ],
    [
        0.13836916580686345, 0.16143783040734605, 0.10239456638640476, 0.04404533721090439,
        0.013730533505101403, 0.0031955983631681076, 0.0005643077828166158, 7.636026364550294e-5,
        7.969616062341228e-6, 6.444695220354685e-7, 4.0513664178859914e-8, 1.984805204638608e-9,
        7.592564351859908e-11, 2.271299497216573e-12, 5.319949079694025e-14, 9.766123539008348e-16,
    ],
    [
        0.06918458290358949, -0.02539257385299023, -0.04959470600507311, -0.032396580697924136,
        -0.013133213563481452, -0.003713681691214059, -0.0007667761644735382, -0.00011833744047452712,
        -1.3841239877903111e-5, -1.2380140632341037e-6, -8.520584112090545e-8, -4.532722330719845e-9,
        -1.8700833597503582e-10, -5.999392078275442e-12, -1.4996597470743268e-13, -2.925755652556697e-15,
    ],
    [
        -0.06918458291220993, -0.03478284069068441, 0.0027580566412567674, 0.013108620658281311,
        0.008357392832821971, 0.0030799493292823924, 0.0007700084666952114, 0.00013832668368485125,
        1.8370975016478263e-5, 1.8339071654224344e-6, 1.3908626585438672e-7, 8.073389368336878e-9,
        3.605893370059967e-10, 1.244227592793511e-11, 3.3271081170616346e-13, 6.91168068704223e-15,
    ],
    [
        0.004612305815834029, 0.022351167083538417, 0.011673848078498451, -0.00023654038288870092,
        -0.0031140790436720326, -0.0018008889625988442, -0.0005815766657346437, -0.0001255017711849083,
        -1.927272146030499e-5, -2.1723820783148173e-6, -1.8301021404667435e-7, -1.1658238975253154e-8,
        -5.661379653315248e-10, -2.108139974729089e-11, -6.046365709843003e-13, -1.3403155172404838e-14,
    ],
    [
        0.015154712144978199, -0.0002996208238558091, -0.006285143160864564, -0.00298382290426757,
        0.00012326976677721238, 0.0006655836892889877, 0.0003255442246416392, 8.920517285509754e-5,
        1.6275300102476685e-5, 2.1042675579868826e-6, 1.9891544575724722e-7, 1.4003827865353053e-8,
        7.431416125174651e-10, 2.997787564619942e-11, 9.249453114545075e-13, 2.1930841621497732e-14,
    ],
    [
        -0.0047769485962092075, -0.004688881690995439, 0.00015000532065887387, 0.0015659096562537975,
        0.0005941113861768704, -6.648408183373806e-5, -0.00012462124623263796, -4.907055559633834e-5,
        -1.1128225510301362e-5, -1.6880749005006397e-6, -1.81455005767993e-7, -1.4240696609584003e-8,
        -8.308282938225873e-10, -3.646743234234085e-11, -1.2144690946752355e-12, -3.087976608812016e-14,
    ],
    [
        -0.0018859321244161856, 0.0014582754625662737, 0.0011658945218318035, -0.00012660411228623128,
        -0.0003375368993998374, -8.926065895599156e-5, 2.1511980113433987e-5, 1.979947824377529e-5,
        6.109052584883281e-6, 1.12645474613999e-6, 1.402296168654623e-7, 1.240279363060996e-8,
        8.011673632555633e-10, 3.8447532778140277e-11, 1.386644623699881e-12, 3.789677679461982e-14,
    ],
    [
        0.0012306897905130867, 0.00044166078355269015, -0.0004201223772114195, -0.0002269463546406555,
        5.470098143992965e-5, 6.0352564727077676e-5, 8.980049819344747e-6, -4.76415102760645e-6,
        -2.6034347888249257e-6, -6.222342281813035e-7, -9.221144712160489e-8, -9.331208267977939e-9,
        -6.737841308092323e-10, -3.5590321027757675e-11, -1.3972006582198546e-12, -4.121438718016062e-14,
    ],
    [
        6.937018347315444e-5, -0.0003424316637743781, -6.29445999795285e-5, 0.00010325914129401091,
        3.188281570625342e-5, -1.4954045142994699e-5, -8.537359747051758e-6, -3.268210927588153e-7,
        7.701977760433825e-7, 2.8065734721476275e-7, 5.226902925575981e-8, 6.232125781772889e-9,
        5.13420388436689e-10, 3.0345980113587514e-11, 1.3157490519142336e-12, 4.246428434500571e-14,
    ],
    [
        -0.0001681496118818694, 9.788782630489053e-6, 8.037588087874092e-5, -6.259052483178441e-7,
        -2.0651629966416525e-5, -2.323465516678981e-6, 2.961146109317491e-6, 8.938994075531489e-7,
        -8.636824975767198e-8, -9.591137808913587e-8, -2.431537572059648e-8, -3.494527416839903e-9,
        -3.3056362483501186e-10, -2.1848961370375915e-11, -1.0416409064532547e-12, -3.652831121942255e-14,
    ],
];

/// Whether `R` can run these kernels.
pub(super) const fn suits<R: Register>() -> bool {
    R::LOOKS_UP && !R::Number::IS_SINGLE
}

/// ln x in two parts, for normal positive x = 2ᵏz. It is k·ln 2 − ln c + ln(1 + r), where r = z·c − 1.
///
/// All is exact as far as r²/2. The rest is under 2⁻¹¹ of the whole and errs by 2 ε, so a power whose logarithm reaches 708 loses under 0.7 ε.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn ln<R: Register>(x: Lanes<R>) -> [Lanes<R>; 2] {
    let [count, scale, moved] = exponent(x, FIRST);
    let index: Lanes<R> = moved.shift_right(48);
    let r: Lanes<R> = x.add_bits(Lanes::of(1.0)).sub_bits(scale).mul_add(look_up(&INVERSES, index), -1.0);
    let [table, table_low] = entry(&LOGARITHMS, index);
    let [first, first_low] = count.mul_add(LN_2_PARTS[0], table).ordered_sum(r);
    let [second, second_low] = linear(first, r * -0.5, r);
    let small: Lanes<R> = count.mul_add(LN_2_PARTS[1], table_low) + first_low + second_low;
    second.ordered_sum((r * r * r).mul_add(r.polynomial(LN_TAIL), small))
}

/// eˣ, and where that is right. The table errs by 0.37 ε, the last sum by 0.5 ε and the rest by 0.09 ε.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn exp<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    // Below this it has vanished. A NaN fails the last test.
    let held: Lanes<R> = x.greater(-800.0);
    let [shifted, count] = sixteenths(held, 0.0);
    let r: Lanes<R> = count.mul_add(-LN_2_LOW, count.mul_add(-LN_2, held));
    let table: Lanes<R> = look_up(&POWERS[0], shifted);
    ((table * r).mul_add(r.polynomial(EXP_SLOPE), table).scaled(count), x.at_most(709.0))
}

/// bʸ, from ln b in two parts. Before the last sum it has erred by under ε/20, so a power that is a float comes out exactly.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn power<R: Register>(y: Lanes<R>, [high, low]: [Lanes<R>; 2]) -> (Lanes<R>, Mask<R>) {
    let [natural, lost] = y.exact_product(high);
    let [shifted, count] = sixteenths(natural, 0.0);
    let r: Lanes<R> = count.mul_add(-LN_2, natural) + count.mul_add(-LN_2_LOW, y.mul_add(low, lost));
    let [table, table_low] = entry(&POWERS, shifted);
    let value: Lanes<R> = table + table.mul_add((r * r).mul_add(r.polynomial(EXP_TAIL), r), table_low);
    or_vanished(natural, value.scaled(count))
}

/// erf x for 1 ≤ x ≤ 6. The distance from a centre is exact, and all terms but the first are under a twentieth of the whole.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn far_erf<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (beyond, rounder): (Lanes<R>, f64) = (x - 1.0, Lanes::<R>::ROUNDER);
    let index: Lanes<R> = beyond.mul_add(1.0 / ERF_STEP, rounder);
    let distance: Lanes<R> = (index - rounder).mul_add(-ERF_STEP, beyond);
    // Neighbours on a grid mostly lie in one piece, which spares the look-ups.
    let first: R::Number = index.numbers()[0];
    if index.equals(Lanes::splat(first)).everywhere() {
        let piece: usize = first.bits() as usize % 16;
        return distance.polynomial::<13>(std::array::from_fn(|power| ERF_PIECES[power][piece])).lesser(1.0);
    }
    let mut value: Lanes<R> = look_up(&ERF_PIECES[12], index);
    for coefficients in ERF_PIECES[..12].iter().rev() {
        value = value.mul_add(distance, look_up(coefficients, index));
    }
    value.lesser(1.0)
}
