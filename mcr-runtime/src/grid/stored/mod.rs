//! Grids in `serde`'s formats. `docs/interop.md` gives the format, which every later release must read.

mod numbers;

use std::marker::PhantomData;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Axis, Fractions, Grid, Line};
use crate::grid::Element;
use numbers::Exactly;
pub(crate) use numbers::Storable;

/// Version 2 adds the marks of a float's axis. A grid that has none is written as version 1, which every release reads.
const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
#[serde(
    rename = "Grid",
    bound(
        serialize = "Mark: Serialize, Values: Serialize",
        deserialize = "Mark: Deserialize<'de>, Values: Deserialize<'de>"
    )
)]
struct StoredGrid<T: Element<Number: Storable>, Mark, Values> {
    // These two are checked as they are read, before a field that they explain can fail.
    #[serde(deserialize_with = "known_version")]
    version: u32,
    #[serde(deserialize_with = "name_of::<T::__Component, _>")]
    number: String,
    components: usize,
    axes: Vec<StoredAxis<Mark>>,
    values: Values,
    #[serde(skip)]
    element: PhantomData<T>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Axis")]
struct StoredAxis<Stored> {
    name: String,
    first: usize,
    len: usize,
    intervals: Option<usize>,
    start: Exactly,
    step: Exactly,
    end: Exactly,
    marks: Vec<Stored>,
}

/// A mark as it is written. A float's stored form reads the second kind too.
#[derive(Serialize)]
#[serde(untagged)]
enum Mark<Stored> {
    Own(Stored),
    OfFractions(Exactly),
}

fn known_version<'de, R: Deserializer<'de>>(reader: R) -> Result<u32, R::Error> {
    match u32::deserialize(reader)? {
        known @ 1..=VERSION => Ok(known),
        other => Err(Error::custom(format!(
            "the grid has format version {other}, and this release reads versions 1 to {VERSION}"
        ))),
    }
}

fn name_of<'de, S: Storable, R: Deserializer<'de>>(reader: R) -> Result<String, R::Error> {
    match String::deserialize(reader)? {
        name if name == S::NAME => Ok(name),
        other => Err(Error::custom(format!("the grid holds `{other}`, not `{}`", S::NAME))),
    }
}

/// Writes numbers one at a time, so that no second copy of the grid is made.
struct Each<'a, S>(&'a [S]);

impl<S: Storable> Serialize for Each<'_, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_seq(self.0.iter().map(S::store))
    }
}

fn components<T: Element>() -> usize {
    size_of::<T>() / size_of::<T::__Component>()
}

impl<T: Element<Number: Storable>, const N: usize> Serialize for Grid<T, N> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let store = |Axis { name, line, marks }: &Axis<T::Number>| StoredAxis {
            name: name.to_string(),
            first: line.first,
            len: line.len,
            intervals: Some(line.intervals).filter(|&intervals| intervals != usize::MAX),
            start: Exactly(line.start),
            step: Exactly(line.step),
            end: Exactly(line.end),
            marks: match line.fractions {
                Some(Fractions { start, step, divisor }) => {
                    [start, step, divisor].map(|whole| Mark::OfFractions(Exactly(whole))).into()
                }
                None => marks.iter().map(|mark| Mark::Own(mark.store())).collect(),
            },
        };
        let (number, values) = (<T::__Component as Storable>::NAME.into(), Each(T::components(&self.values)));
        StoredGrid::<T, _, _> {
            element: PhantomData,
            version: if self.axes.iter().any(|axis| axis.line.fractions.is_some()) { VERSION } else { 1 },
            number,
            components: components::<T>(),
            axes: self.axes.iter().map(store).collect(),
            values,
        }
        .serialize(serializer)
    }
}

impl<'de, T: Element<Number = S>, S: Storable, const N: usize> Deserialize<'de> for Grid<T, N> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        restore(StoredGrid::deserialize(deserializer)?).map_err(R::Error::custom)
    }
}

fn restore<T: Element<Number = S>, S: Storable, const N: usize>(
    stored: StoredGrid<T, S::Stored, Vec<<T::__Component as Storable>::Stored>>,
) -> Result<Grid<T, N>, String> {
    let kind = |rank: usize, components: usize| format!("rank {rank} and point size {components}");
    let (found, expected): (String, String) =
        (kind(stored.axes.len(), stored.components), kind(N, components::<T>()));
    let axes: Vec<Axis<S>> =
        stored.axes.into_iter().map(|axis| restore_axis(axis, stored.version)).collect::<Result<_, _>>()?;
    let axes: [Axis<S>; N] = axes
        .try_into()
        .ok()
        .filter(|_| found == expected)
        .ok_or(format!("the grid has {found}, not {expected}"))?;
    let shape: [usize; N] = axes.each_ref().map(Axis::len);
    let points: usize = shape.into_iter().fold(1, usize::saturating_mul);
    if points.checked_mul(stored.components) != Some(stored.values.len()) {
        return Err(format!(
            "the grid has {} values, which do not fill the shape {shape:?}",
            stored.values.len()
        ));
    }
    let mut values: Vec<T> = T::try_zeros(points).ok_or("cannot allocate the grid")?;
    for (cell, value) in T::components_mut(&mut values).iter_mut().zip(stored.values) {
        *cell = Storable::restore(value)?;
    }
    Ok(Grid { axes, values })
}

fn restore_axis<S: Storable>(stored: StoredAxis<S::Stored>, version: u32) -> Result<Axis<S>, String> {
    let StoredAxis { name, first, len, intervals, start, step, end, mut marks } = stored;
    let fractions: Option<Fractions> = match Vec::from_iter(marks.iter().map(S::as_double))[..] {
        [Some(start), Some(step), Some(divisor)]
            if version > 1 && (start + step).is_finite() && (1.0..f64::MAX).contains(&divisor) =>
        {
            marks.clear();
            Some(Fractions { start, step, divisor })
        }
        _ => None,
    };
    let past_last: u64 = (first as u64).saturating_add(len as u64);
    let most: u64 = intervals.map_or(1 << 53, |intervals| (intervals as u64).min(1 << 53) + 1);
    let has_its_marks: bool = match (marks.len(), intervals) {
        (0, _) => !S::HAS_MARKS,
        (4, Some(_)) | (2 | 5, None) => S::HAS_MARKS,
        _ => false,
    };
    if past_last > most || !has_its_marks || ![start.0, step.0, end.0].iter().all(|number| number.is_finite())
    {
        return Err(format!("axis `{name}` is damaged"));
    }
    let line: Line = Line {
        start: start.0,
        step: step.0,
        end: end.0,
        intervals: intervals.unwrap_or(usize::MAX),
        first,
        len,
        fractions,
    };
    Ok(Axis::new(name.into(), line, marks.into_iter().map(S::restore).collect::<Result<_, _>>()?))
}
