//! A task as one C function: the first variant whose condition holds, then the plain loop for the points that it marked.

use mcr_runtime::engine::float::{GridFloat, scale_samples, weights};
use mcr_runtime::grid::Line;
use mcr_runtime::grid::index::sample_index;
use mcr_runtime::number::Supplied;
use mcr_symbolic::plan::float::{Blocks, Fact, Level, Mirror, Plan, Value, ValueId, Variant};
use mcr_symbolic::syntax::{self, NumberType};

use super::nest::Nest;
use super::store::Store;
use super::value::{Writer, double};
use super::{Text, check_no_calls, identifier, whole_file};
use crate::Axis;
use crate::formula::error::shortened;
use crate::formula::task::{Loops, axes, reading};
use crate::formula::{FormulaError, Result, Task};

/// What the code knows of the grid.
pub(super) struct Grid<'a> {
    pub(super) writer: Writer<'a>,
    pub(super) shape: Vec<usize>,
    lines: Vec<Line>,
    store: Store,
    /// The value of each parameter, or the name of its argument.
    parameters: Vec<String>,
}

impl Task {
    /// One self-contained C99 function, `int mcr_NAME(double *out, double p_a, …)`, that keeps the macro's promises of accuracy.
    ///
    /// It fills `out` in row-major order, and returns 0, or −1 if it cannot allocate its tables. Its arguments are the
    /// parameters that have no value yet, in the order of [`parameters`](Self::parameters). The axes are fixed in the code.
    /// With `as f32` or `into`, `out` points to `float`, `unsigned char`, `unsigned short` or `short`.
    ///
    /// ```
    /// let task: mcr::formula::Task = "wave(t) = a*sin(t); t in 0..1 points 100".parse()?;
    /// assert!(task.to_c()?.contains("int mcr_wave("));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the type is not `f64` or `f32`, it calls a registered function, an axis reads a parameter that has no value, or the
    /// axes give no grid.
    pub fn to_c(&self) -> Result<String> {
        match self.source.syntax.number_type {
            NumberType::F64 => self.c_function::<f64>(),
            NumberType::F32 => self.c_function::<f32>(),
            other => Err(FormulaError::input(format!(
                "C code is for grids of `f64` and `f32`, and this one is of `{}`",
                other.name()
            ))),
        }
    }

    fn c_function<F: GridFloat>(&self) -> Result<String> {
        let (syntax, loops): (&syntax::Task, &Loops) = (&self.source.syntax, self.source.loops());
        if let Some(index) = syntax
            .axes
            .iter()
            .flat_map(|axis| axis.parameters(&syntax.graph))
            .find(|&index| self.values[index].is_none())
        {
            let name: String = shortened(&syntax.names.parameters[index]);
            return Err(FormulaError::input(format!(
                "the axes are fixed in the C code, so the parameter `{name}` needs a value"
            )));
        }
        check_no_calls(&loops.plan.flow, &loops.plan.plain)?;
        let readings: Vec<Option<Supplied>> =
            self.values.iter().map(|value| value.as_ref().map(reading)).collect();
        let axes: Vec<Axis<F>> = axes(
            &self.source,
            &Vec::from_iter(
                readings.iter().map(|reading| reading.unwrap_or(Supplied { value: 0.0, epsilon: 0.0 })),
            ),
        )?;
        let shape: Vec<usize> = axes.iter().map(Axis::len).collect();
        let entries: usize =
            (shape.iter().try_fold(syntax.components.len(), |entries, &len| entries.checked_mul(len)))
                .filter(|&entries| (entries as u64) < 1 << 56)
                .ok_or_else(|| {
                    FormulaError::input(format!("a grid of shape {shape:?} is too large for any memory"))
                })?;
        let argument = |index: usize| match &syntax.names.parameters[index] {
            name if name.is_ascii() => format!("p_{name}"),
            name => format!("p{index}_{}", identifier(name)),
        };
        let parameters = readings
            .iter()
            .enumerate()
            .map(|(index, reading)| reading.map_or_else(|| argument(index), |reading| double(reading.value)));
        let writer: Writer<'_> = Writer { flow: &loops.plan.flow };
        let grid: Grid<'_> = Grid {
            writer,
            store: Store::new(writer.real(), syntax.narrow_type),
            shape,
            lines: axes.iter().map(Line::of).collect(),
            parameters: parameters.collect(),
        };
        let arguments: Vec<String> = self
            .source
            .used
            .iter()
            .filter(|&&index| readings[index].is_none())
            .map(|&index| argument(index))
            .collect();

        let mut text: Text = Text::default();
        let sizes: String =
            grid.shape.iter().copied().chain(self.vector_len()).map(|len| format!("[{len}]")).collect();
        text.line(format!(
            "// Fills out{sizes}, which has {entries} entries. Returns 0, or -1 if memory runs out."
        ));
        for axis in &axes {
            let (name, line): (String, Line) = (identifier(axis.name()), Line::of(axis));
            text.line(format!(
                "// {name}: {} points from {:?} in steps of {:?}",
                axis.len(),
                line.start(),
                line.step()
            ));
        }
        let heading: String = std::mem::take(&mut text.text);
        let list: String = arguments.iter().flat_map(|name| [", double ", name]).collect();
        text.line(format!("int mcr_{}({} *out{list}) {{", identifier(self.name()), grid.store.name()));
        text.line(
            arguments.iter().fold("(void)out;".into(), |line: String, name| format!("{line} (void){name};")),
        );
        if entries > 0 {
            grid.body(&mut text, loops);
        }
        text.line("return 0;");
        text.line("}");
        Ok(whole_file(&heading, &text.text))
    }
}

impl Grid<'_> {
    fn body(&self, text: &mut Text, Loops { plan, .. }: &Loops) {
        let points: usize = self.shape.iter().product();
        let variants: &[Variant] = if points >= plan.tuned_from { &plan.variants } else { &[] };
        let nests: Vec<Nest<'_>> =
            variants.iter().map(|variant| Nest::new(self, variant.blocks, &variant.roots())).collect();
        let plain: Nest<'_> = Nest::new(self, Blocks::Whole, &plan.plain);
        let room: usize = nests.iter().fold(plain.room, |room, nest| room.max(nest.room));
        self.writer.tables(text, &plan.flow.values().reachable(&plan.plain));
        if room > 0 {
            let real = self.writer.real();
            text.line(format!("{real} *const tables = ({real} *)malloc({room}u * sizeof *tables);"));
            text.line("if (!tables) return -1;");
        }
        if !variants.is_empty() {
            text.line("int is_filled = 0, has_doubts = 0;");
            self.scale(text, plan, if plan.needs_scale() { scale_samples(points) } else { 0 });
        }
        for (variant, nest) in variants.iter().zip(&nests) {
            text.line("if (!is_filled) {");
            nest.constants(text);
            let [condition, fits] = [variant.condition, variant.fits]
                .map(|check| check.map_or("1".into(), |check| nest.read(check)));
            text.line(format!("if ({condition} && {fits}) {{"));
            let sure: Option<String> = variant.sure.map(|sure| nest.read(sure));
            let mut stores: Vec<String> = self.stores(nest, &variant.results, sure.as_deref());
            stores.extend(sure.map(|sure| format!("has_doubts |= !{sure};")));
            nest.loops(text, None, &stores);
            variant.mirrors.iter().for_each(|&mirror| self.mirror(text, mirror, variant.results.len()));
            ["is_filled = 1;", "}", "}"].into_iter().for_each(|line| text.line(line));
        }
        text.line(if variants.is_empty() { "{" } else { "if (!is_filled || has_doubts) {" });
        plain.constants(text);
        let entry: String = format!("out[{}]", slot(&plain, plan.plain.len(), 0));
        let skip: String = format!("if (is_filled && {}) continue;", self.store.is_unmarked(&entry));
        plain.loops(text, (!variants.is_empty()).then_some(&skip), &self.stores(&plain, &plan.plain, None));
        text.line("}");
        if !variants.is_empty() && self.shape.len() == 1 {
            self.ends(text, plan);
        }
        if room > 0 {
            text.line("free(tables);");
        }
    }

    /// Copies the first half of a symmetric axis over the second. An integer has no exact negative, so there an odd formula stays as computed.
    fn mirror(&self, text: &mut Text, Mirror { axis, odd }: Mirror, components: usize) {
        let Some(sum) =
            self.lines[axis].mirror_sum().filter(|_| odd == 0 || matches!(self.store, Store::Float(_)))
        else {
            return;
        };
        let [outer, inner]: [usize; 2] =
            [&self.shape[..axis], &self.shape[axis + 1..]].map(|sides| sides.iter().product());
        let len: usize = self.shape[axis];
        text.line(format!("for (long long outer = 0; outer < {outer}; outer++) {{"));
        text.line(format!("for (long long i = {}; i < {len}; i++) {{", sum / 2 + 1));
        text.line(format!("for (long long inner = 0; inner < {inner}; inner++) {{"));
        for component in 0..components {
            let entry = |index: &str| {
                format!("out[((outer * {len} + {index}) * {inner} + inner) * {components} + {component}]")
            };
            text.line(format!(
                "{} = {}{};",
                entry("i"),
                if odd >> component & 1 == 1 { "-" } else { "" },
                entry(&format!("{sum} - i"))
            ));
        }
        (0..2).for_each(|_| text.line("}"));
        // An odd formula's middle goes to the plain loop, since a chain may miss its zero.
        if odd != 0 && sum % 2 == 0 {
            let first: String =
                format!("out[((outer * {len} + {}) * {inner} + inner) * {components}]", sum / 2);
            text.line(format!(
                "for (long long inner = 0; inner < {inner}; inner++) {first} = {};",
                self.store.mark()
            ));
            text.line("has_doubts = 1;");
        }
        text.line("}");
    }

    fn stores(&self, nest: &Nest<'_>, results: &[ValueId], sure: Option<&str>) -> Vec<String> {
        let store = |(component, &result): (usize, &ValueId)| {
            let mut value: String = self.store.rounded(&nest.read(result), self.writer.real());
            if let Some(sure) = sure {
                value = format!("{sure} ? {value} : {}", self.store.mark());
            }
            format!("out[{}] = {value};", slot(nest, results.len(), component))
        };
        results.iter().enumerate().map(store).collect()
    }

    /// The ends of a single axis take the plain loop's values.
    fn ends(&self, text: &mut Text, plan: &Plan) {
        let ends: Vec<String> = self.lines[0].ends().map(|end| format!("{end}LL")).collect();
        text.line(format!("for (int side = 0; side < {}; side++) {{", ends.len()));
        text.line(format!("static const long long ends[] = {{{}}};", ends.join(", ")));
        text.line("const long long end = ends[side];");
        self.plain_at(text, plan, &|_| "end".into());
        for (component, &result) in plan.plain.iter().enumerate() {
            let value: String = self.store.rounded(&self.writer.name(result), self.writer.real());
            text.line(format!("out[end * {} + {component}] = {value};", plan.plain.len()));
        }
        text.line("}");
    }

    /// Defines the plain loop's values at the point with this `index` on each axis.
    fn plain_at(&self, text: &mut Text, plan: &Plan, index: &dyn Fn(usize) -> String) {
        let leaf = |leaf: &Value| self.leaf(leaf, Blocks::Whole, &|axis, _| index(axis));
        for value in plan.flow.values().reachable(&plan.plain) {
            self.writer.define(text, value, &|operand| self.writer.name(operand), &leaf);
        }
    }

    /// The largest finite magnitude of each component at the runtime's own sample points.
    fn scale(&self, text: &mut Text, plan: &Plan, samples: usize) {
        if samples == 0 {
            return;
        }
        text.line(format!("{} scale[{}] = {{0}};", self.writer.real(), plan.plain.len()));
        text.line(format!("static const long long samples[][{samples}] = {{"));
        for (axis, &len) in self.shape.iter().enumerate() {
            text.line(format!(
                "{{{}}},",
                Vec::from_iter((0..samples).map(|sample| sample_index(sample, axis, len).to_string()))
                    .join(", ")
            ));
        }
        ["};", "(void)samples;", &format!("for (int sample = 0; sample < {samples}; sample++) {{")]
            .into_iter()
            .for_each(|line| text.line(line));
        self.plain_at(text, plan, &|axis| format!("samples[{axis}][sample]"));
        for (component, &result) in plan.plain.iter().enumerate() {
            let value: String = self.writer.name(result);
            text.line(format!("if (isfinite({value}) && fabs({value}) > scale[{component}]) scale[{component}] = fabs({value});"));
        }
        text.line("}");
    }

    /// The code of a value with no operands. `index` gives the index on an axis that the dimensions of a level stand for.
    pub(super) fn leaf(
        &self,
        leaf: &Value,
        blocks: Blocks,
        index: &dyn Fn(usize, Level) -> String,
    ) -> String {
        let chain_axis: usize = self.writer.flow.chain_axis;
        let len: usize = self.shape[chain_axis];
        self.writer.literal(match *leaf {
            Value::Parameter(parameter) => return self.parameters[parameter].clone(),
            Value::Point(axis, level) => return point(&self.lines[axis], &index(axis, level)),
            Value::Steps(level) => return index(chain_axis, level),
            Value::Fact(Fact::Scale(component)) => return format!("scale[{component}]"),
            Value::Fact(Fact::Start(axis)) => self.lines[axis].start(),
            Value::Fact(Fact::Step(axis)) => self.lines[axis].step(),
            Value::Fact(Fact::Reach(axis)) => self.lines[axis].reach(),
            Value::Fact(Fact::Scatter(axis)) if self.writer.real() == "float" => {
                self.lines[axis].scatter::<f32>()
            }
            Value::Fact(Fact::Scatter(axis)) => self.lines[axis].scatter::<f64>(),
            Value::Fact(Fact::Looseness(_)) => 1.0,
            Value::Fact(Fact::AxisSteps) => len as f64,
            Value::Fact(Fact::BlockSteps) => weights(blocks, len)[1].min(len) as f64,
            Value::Number(_) | Value::Always | Value::Flag(_) | Value::Apply(..) => {
                unreachable!("text has no flags, and the rest are no leaves")
            }
        })
    }
}

/// Point `i` of an axis, with the bits that the runtime gives it.
fn point(line: &Line, i: &str) -> String {
    let (start, step): (String, String) = (double(line.start()), double(line.step()));
    if let Some(fractions) = line.fractions() {
        let [first, stride, divisor] = [fractions.start, fractions.step, fractions.divisor].map(double);
        let last: String = line.landing().map_or(String::new(), |(end, intervals)| {
            format!("{i} == {intervals} ? {} : ", double(end + 0.0))
        });
        return format!(
            "{i} == 0 ? {} : {last}({first} + {i} * {stride}) / {divisor}",
            double(line.start() + 0.0)
        );
    }
    let Some((end, intervals)) = line.landing() else { return format!("{start} + {i} * {step}") };
    let middle: String = match intervals > 0 && intervals % 2 == 0 {
        true => format!(
            "{i} == {} ? {} : ",
            intervals / 2,
            double(0.5 * line.start() + 0.5 * end + 0.0 * line.step())
        ),
        false => String::new(),
    };
    format!(
        "{i} < {} ? {start} + {i} * {step} : {middle}{} + ({i} - {intervals}) * {step}",
        intervals.div_ceil(2),
        double(end)
    )
}

fn slot(nest: &Nest<'_>, components: usize, component: usize) -> String {
    if components == 1 { nest.place() } else { format!("{} * {components} + {component}", nest.place()) }
}
