use crate::dialect::{EmptyReshape, Grades, Interval, Items, Limit, StructureRules, apl360};
use crate::error::ErrorKind;

pub const RULES: StructureRules = StructureRules {
    items: Items::Nested,
    rank: Limit::new(15, ErrorKind::Limit),
    scalar_has_axis: true,
    axis_lists: true,
    catenate_extends_vector: true,
    short_left_arguments: true,
    counts: true,
    unit_axis_extends: true,
    interval: Interval::Shape,
    empty_reshape: EmptyReshape::Fills,
    grades: Grades::Cells,
    ..apl360::structure::AS_PUBLISHED
};
