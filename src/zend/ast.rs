//! Editing a file's syntax tree, between parsing and compiling.

use std::ptr::null_mut;

use super::{Str, Zval, ffi};

const STATEMENTS: u16 = ffi::_zend_ast_kind_ZEND_AST_STMT_LIST as u16;
const NAMESPACE: u16 = ffi::_zend_ast_kind_ZEND_AST_NAMESPACE as u16;
const CLASS: u16 = ffi::_zend_ast_kind_ZEND_AST_CLASS as u16;
const CALL: u16 = ffi::_zend_ast_kind_ZEND_AST_CALL as u16;
const ARGUMENTS: u16 = ffi::_zend_ast_kind_ZEND_AST_ARG_LIST as u16;
const IF: u16 = ffi::_zend_ast_kind_ZEND_AST_IF as u16;
const BRANCH: u16 = ffi::_zend_ast_kind_ZEND_AST_IF_ELEM as u16;

/// Makes each top-level class or interface that `is_chosen(namespace, name)` conditional on its name being free.
///
/// It is not simply removed, because opcache may hand the compiled file to a process that does need it.
///
/// # Safety
/// `root` is the tree that the compiler is about to compile.
pub(super) unsafe fn declare_only_if_absent(mut root: *mut ffi::zend_ast, is_chosen: fn(&[u8], &[u8]) -> bool) {
    // SAFETY: the caller's promise. The root is a list of statements, which `visit` does not replace.
    unsafe { visit(&raw mut root, &mut &b""[..], is_chosen) };
}

unsafe fn visit(place: *mut *mut ffi::zend_ast, namespace: &mut &[u8], is_chosen: fn(&[u8], &[u8]) -> bool) {
    // SAFETY: the place holds null or a statement, whose kind tells its layout. The names last as long as the tree.
    unsafe {
        let node = *place;
        if node.is_null() {
            return;
        }
        match (*node).kind {
            STATEMENTS => {
                let list = node.cast::<ffi::zend_ast_list>();
                let children = (&raw mut (*list).child).cast::<*mut ffi::zend_ast>();
                for index in 0..(*list).children as usize {
                    visit(children.add(index), namespace, is_chosen);
                }
            }
            // The children are the name, unless it is the global namespace, and the block, if it has braces.
            NAMESPACE => {
                let children = (&raw mut (*node).child).cast::<*mut ffi::zend_ast>();
                let name = (*children).cast::<ffi::zend_ast_zval>().as_ref();
                *namespace = name.and_then(|name| Zval::from_raw(&raw const name.val).as_bytes()).unwrap_or_default();
                visit(children.add(1), namespace, is_chosen);
            }
            CLASS => {
                let class = &*node.cast::<ffi::zend_ast_decl>();
                let name = (*class.name.cast::<Str>()).bytes();
                if class.flags & (ffi::ZEND_ACC_TRAIT | ffi::ZEND_ACC_ENUM) == 0 && is_chosen(namespace, name) {
                    let is_interface = class.flags & ffi::ZEND_ACC_INTERFACE != 0;
                    let test = if is_interface { "interface_exists" } else { "class_exists" };
                    *place = unless(test, Zval::joined(&[namespace, b"\\", name]), node, class.start_lineno);
                }
            }
            _ => {}
        }
    }
}

/// `if (\test(name, false)); else statement`
unsafe fn unless(test: &str, name: Zval, statement: *mut ffi::zend_ast, line: u32) -> *mut ffi::zend_ast {
    // SAFETY: these are the nodes that the parser makes of that code. Each takes over its value and its children.
    unsafe {
        let literal =
            |value: Zval| ffi::zend_ast_create_zval_with_lineno(std::mem::ManuallyDrop::new(value).as_raw_mut(), line);
        let arguments = ffi::zend_ast_create_list_2(ARGUMENTS, literal(name), literal(false.into()));
        let exists = ffi::zend_ast_create_2(CALL, literal(test.into()), arguments);
        let nothing = ffi::zend_ast_create_2(BRANCH, exists, null_mut());
        ffi::zend_ast_create_list_2(IF, nothing, ffi::zend_ast_create_2(BRANCH, null_mut(), statement))
    }
}
