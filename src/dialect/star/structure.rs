use crate::dialect::{EmptyReshape, Interval, Items, Limit, StructureRules, apl360};
use crate::error::ErrorKind;

pub const RULES: StructureRules = StructureRules {
    items: Items::Lists,
    elements: Limit::new(65_535, ErrorKind::Nonce),
    rank: Limit::new(127, ErrorKind::Rank),
    mirrored_axes: true,
    scalar_has_axis: true,
    single_rank: 1,
    catenate_extends_vector: true,
    unit_axis_extends: true,
    interval: Interval::Single(ErrorKind::Length),
    empty_reshape: EmptyReshape::Fails {
        scalar: ErrorKind::Domain,
        array: ErrorKind::Domain,
    },
    ..apl360::structure::AS_PUBLISHED
};
