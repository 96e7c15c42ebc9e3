//! Results that a function leaves in an argument passed by reference.

use super::unwinding::{check, guarded};
use super::{PhpResult, Zval, ffi};

impl Zval {
    /// As `$argument = $flag`, which a typed property may refuse. Does nothing unless this is a PHP reference.
    #[inline(always)]
    pub fn assign_flag(&self, flag: bool) -> PhpResult<()> {
        if self.assign_flag_quickly(flag) { Ok(()) } else { self.assign_flag_slowly(flag) }
    }

    /// False, with nothing done, where the assignment could throw or run a destructor.
    #[inline(always)]
    fn assign_flag_quickly(&self, flag: bool) -> bool {
        // SAFETY: this value keeps the reference alive. What is overwritten is not counted, and no type is to be honoured.
        self.reference().is_some_and(|reference| unsafe {
            let slot = &raw mut (*reference).val;
            let is_simple = (*reference).sources.ptr.is_null() && Self::from_raw(slot).reference_count().is_none();
            if is_simple {
                Self::from(flag).move_to(slot);
            }
            is_simple
        })
    }

    #[cold]
    fn assign_flag_slowly(&self, flag: bool) -> PhpResult<()> {
        let Some(reference) = self.reference() else { return Ok(()) };
        // SAFETY: this value keeps the reference alive, and the engine checks the types of one that has them.
        guarded(|| unsafe {
            if (*reference).sources.ptr.is_null() {
                drop(Self::from(flag).swap_into(&raw mut (*reference).val));
            } else {
                ffi::zend_try_assign_typed_ref_bool(reference, flag);
            }
        })?;
        check()
    }

    #[inline(always)]
    fn reference(&self) -> Option<*mut ffi::zend_reference> {
        (self.type_code() == ffi::IS_REFERENCE).then_some(self.payload() as *mut _)
    }
}
