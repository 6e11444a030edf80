//! The shared-variable functions.

use super::unknown;
use crate::array::Value;
use crate::dialect::vocabulary::Service;
use crate::error::Result;
use crate::machine::Machine;

impl Machine {
    pub(super) fn share(
        &mut self,
        service: Service,
        _: Option<&Value>,
        _: &Value,
    ) -> Result<Value> {
        Err(unknown(service))
    }
}
