//! Keeping this module's classes from breaking the code that PHP compiles and that opcache keeps.
//!
//! A program may include its own file for one of our names, as Symfony's container does with the PSR interfaces. That
//! declaration is skipped, just as an autoloader would never have been asked for it. It is made conditional on the name
//! being free, so the compiled file also suits a process without the extension.
//!
//! A module that is loaded late, by `dl()` or an FPM pool file, has its classes at addresses of one process or one
//! request. Opcache takes every internal class for permanent, so it is kept from storing a class linked to ours.

use std::panic::catch_unwind;

use super::{Class, ModuleWide, ast, ffi, globals};

type Entry = *mut ffi::zend_class_entry;
type CacheLinked = unsafe extern "C" fn(Entry, Entry, Entry, *mut Entry, *mut ffi::HashTable) -> Entry;

/// What was there before ours.
#[derive(Clone, Copy)]
struct Hooks {
    process_tree: ffi::zend_ast_process_t,
    /// Replaced only after a late load.
    cache_linked: Option<CacheLinked>,
    is_late: bool,
}

static PREVIOUS: ModuleWide<Option<Hooks>> = ModuleWide::new(None);

/// For start-up, once every class is declared.
pub fn install_hooks() {
    let is_late = super::module::is_loaded_late();
    let names = Class::provided().iter().map(|class| class.name()).collect::<Vec<_>>().join(" ");
    // SAFETY: no request is running on another thread, and `remove_hooks` runs before the library is unloaded.
    unsafe {
        // Opcache's file cache then keeps apart what was compiled without these names. Ignored after a late load.
        ffi::zend_add_system_entropy(
            c"zm_cache".as_ptr(),
            c"zend_ast_process".as_ptr(),
            names.as_ptr().cast(),
            names.len(),
        );
        let cache_linked = if is_late { ffi::zend_inheritance_cache_add } else { None };
        PREVIOUS
            .with(|previous| *previous = Some(Hooks { process_tree: ffi::zend_ast_process, cache_linked, is_late }));
        ffi::zend_ast_process = Some(process_tree);
        if cache_linked.is_some() {
            ffi::zend_inheritance_cache_add = Some(cache_unless_ours);
        }
    }
}

/// Modules stop in reverse order, so those that hooked in after us have gone.
pub fn remove_hooks() {
    let Some(previous) = PREVIOUS.try_with(Option::take).flatten() else { return };
    // SAFETY: as in `install_hooks`.
    unsafe {
        ffi::zend_ast_process = previous.process_tree;
        if previous.cache_linked.is_some() {
            ffi::zend_inheritance_cache_add = previous.cache_linked;
        }
    }
}

unsafe extern "C" fn process_tree(root: *mut ffi::zend_ast) {
    let Some(previous) = *PREVIOUS.borrow() else { return };
    // SAFETY: the compiler passes its tree. Only opcache delays binding, and it restores the options after each file.
    unsafe {
        if let Some(process) = previous.process_tree {
            process(root);
        }
        let _ = catch_unwind(|| ast::declare_only_if_absent(root, is_provided));
        if previous.is_late && (*globals::compiler()).compiler_options & ffi::ZEND_COMPILE_DELAYED_BINDING != 0 {
            (*globals::compiler()).compiler_options |= ffi::ZEND_COMPILE_IGNORE_INTERNAL_CLASSES;
        }
    }
}

fn is_provided(namespace: &[u8], name: &[u8]) -> bool {
    Class::provided().iter().any(|class| class.is_named(namespace, name))
}

/// Null tells the engine that the class was not cached.
unsafe extern "C" fn cache_unless_ours(
    class: Entry,
    unlinked: Entry,
    parent: Entry,
    traits_and_interfaces: *mut Entry,
    dependencies: *mut ffi::HashTable,
) -> Entry {
    // SAFETY: the engine passes a linked class, and the arguments go on unchanged.
    unsafe {
        let is_ours = Class::provided().iter().any(|ours| ffi::instanceof_function_slow(class, ours.raw()));
        let cache = PREVIOUS.borrow().and_then(|previous| previous.cache_linked).filter(|_| !is_ours);
        cache.map_or(std::ptr::null_mut(), |cache| cache(class, unlinked, parent, traits_and_interfaces, dependencies))
    }
}
