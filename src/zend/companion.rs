//! A second module in this library, with functions, constants and settings of its own. Programs find it by its name.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::catch_unwind;

use super::signature::{function_table, keep};
use super::{Method, ffi, globals, module};

/// Tells our entry from that of another library with the same name.
static DEPENDENCY: &CStr = c"zm_cache";

pub struct Companion<'a> {
    /// In lower case.
    pub name: &'a str,
    pub version: &'a str,
    pub functions: &'a [Method],
    pub constants: &'a [(&'a str, i64)],
    /// Names, defaults and uses.
    pub settings: &'a [(&'a str, Option<&'a str>, Use)],
}

/// What a setting does.
#[derive(Clone, Copy)]
pub enum Use {
    /// It is only there to be read.
    Nothing,
    /// As the extension's own settings.
    AtStartUp,
    /// A switch. The function hears of each value that it gets, the first included.
    Switch(fn(bool)),
    /// As `Switch`, and `ini_set()` can change it.
    RuntimeSwitch(fn(bool)),
}

impl Companion<'_> {
    /// For start-up only. What `declare_classes` declares is the new module's.
    /// False, with nothing declared, if the name of the module or of a function is taken.
    pub fn start(&self, declare_classes: fn()) -> bool {
        if loaded(self.name).is_some() || self.functions.iter().any(is_declared) {
            return false;
        }
        // SAFETY: the extension is starting, so it is the current module. The tables are kept for good.
        unsafe {
            let extension = (*globals::executor()).current_module;
            let entry = keep(vec![self.entry((*extension).type_)]).cast_mut();
            #[cfg(php84)]
            let entry = ffi::zend_register_module_ex(entry, (*extension).type_.into());
            #[cfg(not(php84))]
            let entry = ffi::zend_register_module_ex(entry);
            if !entry.is_null() {
                (*globals::executor()).current_module = entry;
                (*entry).module_started = 1;
                self.declare_settings((*entry).module_number);
                self.declare_constants((*entry).module_number);
                declare_classes();
            }
            (*globals::executor()).current_module = extension;
            !entry.is_null()
        }
    }

    fn entry(&self, module_type: u8) -> ffi::zend_module_entry {
        // SAFETY: zeros mean "none" in a dependency, and end the list.
        let none: ffi::zend_module_dep = unsafe { std::mem::zeroed() };
        let extension = ffi::zend_module_dep { name: DEPENDENCY.as_ptr(), type_: ffi::MODULE_DEP_REQUIRED, ..none };
        ffi::zend_module_entry {
            deps: keep(vec![extension, none]),
            functions: function_table(self.functions),
            module_shutdown_func: Some(stop),
            info_func: Some(info),
            type_: module_type,
            // SAFETY: no preconditions.
            module_number: unsafe { ffi::zend_next_free_module() },
            ..module::named_entry(self.name, self.version)
        }
    }

    fn declare_settings(&self, module_number: c_int) {
        let definition = |&(name, default, usage): &(&str, Option<&str>, Use)| {
            let plain = module::setting_definition(name, default);
            let switch = |listener: fn(bool), modifiable: u32| ffi::zend_ini_entry_def {
                on_modify: Some(tell_listener),
                mh_arg1: listener as *mut c_void,
                modifiable: modifiable as u8,
                ..plain
            };
            match usage {
                Use::Nothing => ffi::zend_ini_entry_def { on_modify: None, ..plain },
                Use::AtStartUp => plain,
                Use::Switch(listener) => switch(listener, ffi::PHP_INI_SYSTEM),
                Use::RuntimeSwitch(listener) => switch(listener, ffi::PHP_INI_ALL),
            }
        };
        module::declare_settings(self.settings.iter().map(definition), module_number);
    }

    fn declare_constants(&self, module_number: c_int) {
        for (name, value) in self.constants {
            let text = name.as_ptr().cast::<c_char>();
            let flags = ffi::CONST_PERSISTENT.cast_signed();
            // SAFETY: the engine copies the name.
            unsafe { ffi::zend_register_long_constant(text, name.len(), *value, flags, module_number) };
        }
    }
}

/// Whether the module of that name is loaded, and is a companion of ours.
pub fn is_started(name: &str) -> bool {
    // SAFETY: a loaded module's entry is valid, and so is its list of dependencies if it has one.
    unsafe { loaded(name).and_then(|entry| (*entry).deps.as_ref()) }
        .is_some_and(|first| first.name == DEPENDENCY.as_ptr())
}

/// Keeps opcache from taking a companion's presence in one FPM pool for a fact in all of them.
/// Not before the first request: the engine unloads a temporary module through tables that only a request sets up.
pub fn mark_as_temporary(name: &str) {
    if let Some(entry) = loaded(name).filter(|_| is_started(name)) {
        // SAFETY: the entry is valid and ours, and an FPM worker has no other thread that runs PHP.
        unsafe { (*entry.cast_mut()).type_ = ffi::MODULE_TEMPORARY as u8 };
    }
}

fn loaded(name: &str) -> Option<*const ffi::zend_module_entry> {
    // SAFETY: the registry is valid from the engine's start, and holds modules.
    let entry =
        unsafe { ffi::zend_hash_str_find_ptr_lc(&raw const ffi::module_registry, name.as_ptr().cast(), name.len()) };
    (!entry.is_null()).then_some(entry.cast_const().cast())
}

fn is_declared(function: &Method) -> bool {
    let name = function.signature.split('(').next().unwrap_or_default();
    // SAFETY: the function table is valid from the engine's start.
    !unsafe { ffi::zend_hash_str_find_ptr_lc((*globals::compiler()).function_table, name.as_ptr().cast(), name.len()) }
        .is_null()
}

unsafe extern "C" fn tell_listener(
    _: *mut ffi::zend_ini_entry,
    value: *mut ffi::zend_string,
    listener: *mut c_void,
    _: *mut c_void,
    _: *mut c_void,
    _: c_int,
) -> c_int {
    // SAFETY: the value is valid or null, and the argument is what `declare_settings` made of the listener.
    let (listener, is_on) = unsafe {
        (std::mem::transmute::<*mut c_void, fn(bool)>(listener), !value.is_null() && ffi::zend_ini_parse_bool(value))
    };
    let _ = catch_unwind(|| listener(is_on));
    ffi::SUCCESS
}

extern "C" fn stop(_type: c_int, module_number: c_int) -> c_int {
    // SAFETY: the number is this module's.
    unsafe { ffi::zend_unregister_ini_entries(module_number) };
    ffi::SUCCESS
}

unsafe extern "C" fn info(entry: *mut ffi::zend_module_entry) {
    // SAFETY: the engine passes the module, whose version is a C string.
    unsafe {
        let version = CStr::from_ptr((*entry).version).to_string_lossy().into_owned();
        module::print_info(
            entry,
            vec![("Provided by", DEPENDENCY.to_string_lossy().into_owned()), ("Version", version)],
        );
    }
}
