//! What the runtime needs to choose among the variants.

use mcr_symbolic::plan::float::Plan;
use mcr_symbolic::plan::float::cost::{self, Cost};
use mcr_symbolic::syntax::NumberType;
use proc_macro2::TokenStream;

use super::Emitter;
use crate::emit::data;
use crate::emit::literal::float_literal;

impl Emitter<'_> {
    pub(super) fn profile(&self, plan: &Plan, plain_tables: usize) -> TokenStream {
        let runtime: &TokenStream = &self.runtime;
        let variants = plan.all_variants().map(|(flow, variant)| {
            let method: TokenStream = data::variant(variant.method());
            let cost: TokenStream = list(&cost::of_variant(flow, variant));
            code!((#runtime::Method::#method, #cost))
        });
        let break_even: TokenStream = match plan.tuned_from {
            usize::MAX => code!(::core::primitive::usize::MAX),
            points => code!(#points),
        };
        let (plain, budget) =
            (list(&cost::of_plain(self.flow, &plan.plain)), float_literal(NumberType::F64, plan.budget));
        let (needs_scale, needs_looseness): (bool, bool) = (plan.needs_scale(), plan.needs_looseness());
        code!(#runtime::Profile {
            plain_tables: #plain_tables,
            plain: #plain,
            break_even: #break_even,
            needs_scale: #needs_scale,
            needs_looseness: #needs_looseness,
            variants: &[#(#variants),*],
            budget: #budget,
        })
    }
}

fn list(cost: &Cost) -> TokenStream {
    let entries = cost.iter().map(|&(axes, time)| {
        let time: TokenStream = float_literal(NumberType::F32, time.into());
        code!((#axes, #time))
    });
    code!(&[#(#entries),*])
}
