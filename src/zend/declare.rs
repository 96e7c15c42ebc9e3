//! Declaring classes at start-up.

use std::ops::Deref;
use std::ptr::null_mut;

use super::{Class, Method, ModuleWide, Property, Zval, ffi, globals, runtime, signature};

static PROVIDED: ModuleWide<Vec<Class>> = ModuleWide::new(Vec::new());

impl Class {
    /// Counts an internal class among those that programs get from this module. For start-up only.
    pub fn provide(self) -> Self {
        if self.is_internal() {
            PROVIDED.with(|classes| classes.push(self));
        }
        self
    }

    pub(super) fn provided() -> impl Deref<Target = Vec<Self>> {
        PROVIDED.borrow()
    }

    pub(super) fn forget_provided() {
        PROVIDED.try_with(std::mem::take);
    }

    /// Frees a module's classes, children first. PHP 8.2 goes the other way, and reads the parents that it has freed.
    ///
    /// # Safety
    /// No PHP code runs any more, and the module is about to be unloaded.
    pub(super) unsafe fn free_provided(module_number: i32) {
        for class in PROVIDED.with(std::mem::take).into_iter().rev() {
            let key = class.name_bytes().to_ascii_lowercase();
            // SAFETY: the class is internal, so it has a module, and the caller promises that it has no users.
            unsafe {
                if (*(*class.raw()).info.internal.module).module_number == module_number {
                    ffi::zend_hash_str_del((*globals::compiler()).class_table, key.as_ptr().cast(), key.len());
                }
            }
        }
    }
}

/// Declares a class. For start-up only.
#[must_use]
pub struct ClassBuilder(pub(super) Class);

impl ClassBuilder {
    pub fn class(name: &str, parent: Option<Class>, methods: &[Method]) -> Self {
        let parent = parent.map_or(null_mut(), Class::raw);
        // SAFETY: the engine copies the template, and the parent is valid or null.
        Self(unsafe { Class::from_raw(ffi::zend_register_internal_class_ex(&mut template(name, methods), parent)) })
    }

    pub fn interface(name: &str, methods: &[Method]) -> Self {
        // SAFETY: the engine copies the template.
        Self(unsafe { Class::from_raw(ffi::zend_register_internal_interface(&mut template(name, methods))) })
    }

    /// For an interface: extends.
    pub fn implements(self, interface: Class) -> Self {
        // SAFETY: both classes are valid, and one interface follows the count.
        unsafe { ffi::zend_class_implements(self.0.raw(), 1, interface.raw()) };
        self
    }

    pub fn final_(self) -> Self {
        self.flag(ffi::ZEND_ACC_FINAL)
    }

    pub fn not_serializable(self) -> Self {
        self.flag(ffi::ZEND_ACC_NOT_SERIALIZABLE)
    }

    fn flag(self, flag: u32) -> Self {
        // SAFETY: nobody uses the class yet.
        unsafe { (*self.0.raw()).ce_flags |= flag };
        self
    }

    /// Properties are declared in the order of their positions. A `default` is a scalar, `[]` or `permanent` text.
    pub fn private(self, property: Property, default: impl Into<Zval>) -> Self {
        self.property(property, default.into(), ffi::ZEND_ACC_PRIVATE)
    }

    pub fn protected(self, property: Property, default: impl Into<Zval>) -> Self {
        self.property(property, default.into(), ffi::ZEND_ACC_PROTECTED)
    }

    pub fn public_static(self, name: &str, default: impl Into<Zval>) -> Self {
        self.declare(name, default.into(), ffi::ZEND_ACC_PUBLIC | ffi::ZEND_ACC_STATIC)
    }

    pub fn constant(self, name: &str, text: &str) -> Self {
        let name = Zval::permanent(name).payload() as *mut _;
        let flags = ffi::ZEND_ACC_PUBLIC.cast_signed();
        // SAFETY: the name and the value are interned for good.
        unsafe {
            ffi::zend_declare_class_constant_ex(
                self.0.raw(),
                name,
                Zval::permanent(text).as_raw_mut(),
                flags,
                null_mut(),
            )
        };
        self
    }

    pub fn finish(self) -> Class {
        self.0.provide()
    }

    fn property(self, property: Property, default: Zval, flags: u32) -> Self {
        // SAFETY: the class is valid.
        let declared = unsafe { (*self.0.raw()).default_properties_count };
        assert_eq!(declared.cast_unsigned() as usize, property.position, "position of ${}", property.name);
        self.declare(property.name, default, flags)
    }

    fn declare(self, name: &str, mut default: Zval, flags: u32) -> Self {
        assert!(default.reference_count().is_none(), "the default of ${name} must outlive requests");
        // SAFETY: the engine copies the name, and the default is not counted.
        unsafe {
            ffi::zend_declare_property(
                self.0.raw(),
                name.as_ptr().cast(),
                name.len(),
                default.as_raw_mut(),
                flags.cast_signed(),
            );
        };
        self
    }
}

/// Registering a name that is taken would free that class under its users, so ours then goes by another.
fn free_name(name: &str) -> String {
    if Class::declared(name).is_none() {
        return name.into();
    }
    runtime::warn_at_startup(&format!("{name} is declared already, and stays as it is; load the extension earlier"));
    format!("ZM\\Cache\\Internal\\Displaced\\{name}")
}

fn template(name: &str, methods: &[Method]) -> ffi::zend_class_entry {
    // SAFETY: as `INIT_CLASS_ENTRY`: zeros, a name, the methods, and where there is such a field, the standard handlers.
    unsafe {
        let mut entry: ffi::zend_class_entry = std::mem::zeroed();
        entry.name = Zval::permanent(&free_name(name)).payload() as *mut _;
        entry.info.internal.builtin_functions = signature::function_table(methods);
        #[cfg(php83)]
        {
            entry.default_object_handlers = &raw const ffi::std_object_handlers;
        }
        entry
    }
}

impl Zval {
    /// A string that outlives requests. For start-up only.
    pub fn permanent(text: &str) -> Self {
        // SAFETY: the engine sets the function before any module starts, and it returns a string that is either
        // interned or ours alone.
        unsafe {
            let intern = ffi::zend_string_init_interned.expect("the engine has started");
            let string = intern(text.as_ptr().cast(), text.len(), true);
            // Under `dl()`, opcache interns nothing new. The flags keep the string from being counted or freed.
            if (*string).gc.u.type_info & ffi::GC_IMMUTABLE == 0 {
                ffi::zend_string_hash_func(string);
                (*string).gc.u.type_info |= ffi::GC_IMMUTABLE | ffi::IS_STR_PERMANENT;
            }
            Self::from_string(string)
        }
    }
}
