//! The plain loop: a loop for each axis, with each value in the outermost loop that it allows. What
//! depends on the last axis alone goes into tables.

use std::collections::BTreeSet;

use mcr_symbolic::plan::float::{Level, Value, ValueId};
use proc_macro2::{Ident, TokenStream};

use super::Emitter;

impl Emitter<'_> {
    /// The number of tables that the loop takes, and the loop as a closure.
    pub(super) fn plain_loop(&self, results: &[ValueId]) -> (usize, TokenStream) {
        let Self { flow, runtime, float, .. } = self;
        let last: usize = flow.rank - 1;
        let values: Vec<ValueId> = flow.values().reachable(results);
        let is_column = |value: &ValueId| flow.level(*value) == flow.axis_level(last);
        let is_point = |value: &ValueId| matches!(flow[*value], Value::Point(..));
        // With one axis there is one row, and nothing to hoist.
        let (hoisted, in_loops): (Vec<ValueId>, Vec<ValueId>) =
            values.iter().partition(|value| is_column(value) && (last > 0 || is_point(value)));
        let used = in_loops.iter().flat_map(|&value| flow.operands(value)).chain(results);
        let used: BTreeSet<&ValueId> = used.collect();
        let tables: Vec<ValueId> = hoisted.iter().copied().filter(|value| used.contains(value)).collect();
        let points: Option<ValueId> = hoisted.iter().copied().find(is_point);
        let stored: Vec<ValueId> = tables.iter().copied().filter(|value| !is_point(value)).collect();

        let in_loop_over = |axis: usize| -> Vec<ValueId> {
            let later: Level = (axis + 1..=last).fold(0, |level, later| level | flow.axis_level(later));
            let belongs = |value: &ValueId| {
                flow.level(*value) & flow.axis_level(axis) != 0 && flow.level(*value) & later == 0
            };
            in_loops.iter().copied().filter(belongs).collect()
        };
        let mut nest: TokenStream = self.row(&tables, &in_loop_over(last), results);
        for axis in (0..last).rev() {
            let own: Vec<ValueId> = in_loop_over(axis);
            let point: TokenStream =
                own.iter().find(|value| is_point(value)).map_or(code!(_), |&point| self.operand(point));
            let lets: TokenStream = self.scalar_lets(&own);
            nest = code!(for #point in strip.points(#axis) { #lets #nest });
        }
        let columns: Option<TokenStream> = points.map(|points| self.column_tables(points, &hoisted, &stored));
        (
            stored.len() + usize::from(points.is_some()),
            code!(move |mut strip: #runtime::Strip<'_, #float>| { #columns #nest }),
        )
    }

    fn column_tables(&self, points: ValueId, hoisted: &[ValueId], stored: &[ValueId]) -> TokenStream {
        let (point, columns): (Ident, Ident) = (self.name(points), self.table_name(points));
        let tables: Vec<Ident> = self.tables(stored);
        let numbers = stored.iter().map(|&value| self.as_number(value));
        let lets: TokenStream = self.scalar_lets(hoisted);
        let fill: Option<TokenStream> = (!stored.is_empty()).then(|| {
            each_column(
                &code!(#columns),
                &code! {
                    let #point = #columns[column];
                    #lets
                    #(#tables[column] = #numbers;)*
                },
            )
        });
        code! {
            let #columns = strip.columns();
            #(let #tables = strip.table();)*
            #fill
        }
    }

    fn row(&self, tables: &[ValueId], values: &[ValueId], results: &[ValueId]) -> TokenStream {
        let (names, truths, tables) = (self.names(tables), self.restore_truths(tables), self.tables(tables));
        let (lets, components): (TokenStream, usize) = (self.scalar_lets(values), results.len());
        let results = results.iter().map(|&result| self.operand(result));
        let columns: TokenStream = each_column(
            &code!(row),
            &code! {
                #(let #names = #tables[column];)*
                #truths
                #lets
                row[column] = [#(#results),*];
            },
        );
        code!(let row = strip.row::<#components>(); #columns)
    }
}

/// Runs `body` for each `column` of `table`. In an unoptimised build, a `for` would make several calls at each.
fn each_column(table: &TokenStream, body: &TokenStream) -> TokenStream {
    code! {
        let (mut column, len) = (0, #table.len());
        while column < len {
            #body
            column += 1;
        }
    }
}
