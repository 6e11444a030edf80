//! How a system shapes, selects and indexes arrays.

#[derive(Debug)]
pub struct StructureRules {
    pub most_elements: usize,
}
