//! The index of the chain's axis, written as (span, block, offset).

use super::Blocks;

/// A block is a whole number of the vectors that a macro's arithmetic runs on.
const WIDTH: usize = 16;

/// The points in one span, in one block and in one offset.
pub type Weights = [usize; 3];

/// A range of each digit, as its start and its extent.
pub(super) type Digits = [(usize, usize); 3];

/// The weights of the digits on a whole axis of `len` points.
pub fn weights(blocks: Blocks, len: usize) -> Weights {
    match blocks {
        Blocks::Whole => [len, len, 1],
        Blocks::Linear => [len, block_len(len), 1],
        Blocks::Quadratic => [2048, 64, 1],
    }
}

/// A row takes a seed for each block and a step for each offset, so blocks of about √len points
/// cost least. A block also restarts the inner loop, and a last short block repeats its steps.
fn block_len(len: usize) -> usize {
    const BLOCK_COST: usize = 3;
    const SHORT_BLOCK_COST: usize = 16;
    const LONGEST: usize = 512;
    let ideal: usize =
        (((BLOCK_COST * len.min(LONGEST * LONGEST)) as f32).sqrt() as usize).min(LONGEST) / WIDTH;
    let cost = |block: &usize| -> usize {
        let short: usize = if len.is_multiple_of(*block) { 0 } else { len % block + SHORT_BLOCK_COST };
        block + BLOCK_COST * (len / block) + short
    };
    (ideal.saturating_sub(2).max(1)..=ideal + 2)
        .map(|vectors| vectors * WIDTH)
        .min_by_key(cost)
        .unwrap_or(WIDTH)
}

/// The longest run of indices from `index`, and before `end`, that is a box in the digits, and its length.
pub(super) fn next_box([span, block, _]: Weights, index: usize, end: usize) -> (Digits, usize) {
    if index == 0 && end <= block.min(span) {
        return ([(0, 1), (0, 1), (0, end)], end);
    }
    let in_span: usize = index % span;
    let (span_digit, block_digit, offset): (usize, usize, usize) =
        (index / span, in_span / block, in_span % block);
    let left: usize = end - index;
    if offset > 0 || left < block {
        let len: usize = left.min(block - offset);
        ([(span_digit, 1), (block_digit, 1), (offset, len)], len)
    } else if block_digit > 0 || left < 2 * span {
        let blocks: usize = left.min(span - in_span) / block;
        ([(span_digit, 1), (block_digit, blocks), (0, block)], blocks * block)
    } else {
        ([(span_digit, left / span), (0, span / block), (0, block)], left / span * span)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_cover_any_range_once_and_in_order() {
        for blocks in [Blocks::Whole, Blocks::Linear, Blocks::Quadratic] {
            for (len, first, end) in
                [(1, 0, 1), (7, 2, 6), (1000, 0, 1000), (5003, 37, 4999), (9000, 1024, 8192)]
            {
                let weights = weights(blocks, len);
                let mut seen = Vec::new();
                while first + seen.len() < end {
                    let (digits, count) = next_box(weights, first + seen.len(), end);
                    let [spans, blocks, offsets] = digits.map(|(start, extent)| start..start + extent);
                    assert_eq!(count, spans.len() * blocks.len() * offsets.len());
                    for span in spans {
                        for block in blocks.clone() {
                            seen.extend(
                                offsets.clone().map(|offset| span * weights[0] + block * weights[1] + offset),
                            );
                        }
                    }
                }
                assert_eq!(seen, (first..end).collect::<Vec<_>>());
            }
        }
    }
}
